import { join } from "node:path";
import h5wasm, { type Group } from "h5wasm/node";
import { folderWith } from "../support/folder.js";

type Data = Parameters<Group["create_dataset"]>[0]["data"];

function group(parent: Group, name: string, members: Record<string, Data>, encoding?: string, shape?: number[]): Group {
  const made = parent.create_group(name);
  for (const [member, data] of Object.entries(members)) made.create_dataset({ name: member, data });
  if (encoding) made.create_attribute("encoding-type", encoding);
  if (shape) made.create_attribute("shape", Int32Array.from(shape));
  return made;
}

/** Three cells by two genes. Every matrix of the two is [[1, 0], [0, 5], [2, 3]]. */
export async function writeAnnData(genes = ["A", "B"]): Promise<string> {
  await h5wasm.ready;
  const path = join(folderWith(), "cells.h5ad");
  const file = new h5wasm.File(path, "w");
  const int = (...values: number[]): Int32Array => Int32Array.from(values);
  const obs = group(file, "obs", { _index: ["c1", "c2", "c3"] });
  group(obs, "kind", { codes: Int8Array.of(1, -1, 0), categories: ["T", "B"] }, "categorical");
  group(obs, "count", { values: int(4, 9, 6), mask: Uint8Array.of(0, 1, 0) }, "nullable-integer");
  group(file, "var", { _index: genes, name: ["alpha", "beta"] });
  group(file, "uns", { title: "tiny" });
  file.create_dataset({ name: "X", data: Float32Array.of(1, 0, 0, 5, 2, 3), shape: [3, 2] });
  const layers = file.create_group("layers");
  group(
    layers,
    "csr",
    { data: int(1, 5, 3, 2), indices: int(0, 1, 1, 0), indptr: int(0, 1, 2, 4) },
    "csr_matrix",
    [3, 2],
  );
  group(layers, "csc", { data: int(1, 2, 5, 3), indices: int(0, 2, 1, 2), indptr: int(0, 2, 4) }, "csc_matrix", [3, 2]);
  const obsp = file.create_group("obsp");
  group(obsp, "csr", { data: int(7), indices: int(2), indptr: int(0, 1, 1, 1) }, "csr_matrix", [3, 3]);
  group(obsp, "csc", { data: int(7), indices: int(0), indptr: int(0, 0, 0, 1) }, "csc_matrix", [3, 3]);
  file.close();
  return path;
}
