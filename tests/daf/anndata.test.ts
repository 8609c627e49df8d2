import { join } from "node:path";
import h5wasm, { type Group } from "h5wasm/node";
import { expect, test } from "vitest";
import { type DafOpenOptions, evaluate, toJson } from "../../src/daf.js";
import { openDaf } from "../../src/node.js";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";

type Data = Parameters<Group["create_dataset"]>[0]["data"];

function group(parent: Group, name: string, members: Record<string, Data>, encoding?: string, shape?: number[]): Group {
  const made = parent.create_group(name);
  for (const [member, data] of Object.entries(members)) made.create_dataset({ name: member, data });
  if (encoding) made.create_attribute("encoding-type", encoding);
  if (shape) made.create_attribute("shape", Int32Array.from(shape));
  return made;
}

/** Three cells by two genes. Every matrix of the two is [[1, 0], [0, 5], [2, 3]]. */
async function writeAnnData(genes: string[]): Promise<string> {
  await h5wasm.ready;
  const path = join(folderWith(), "cells.h5ad");
  const file = new h5wasm.File(path, "w");
  const int = (...values: number[]): Int32Array => Int32Array.from(values);
  const obs = group(file, "obs", { _index: ["c1", "c2", "c3"] });
  group(obs, "kind", { codes: Int8Array.of(1, -1, 0), categories: ["T", "B"] }, "categorical");
  group(obs, "count", { values: int(4, 9, 6), mask: Uint8Array.of(0, 1, 0) }, "nullable-integer");
  group(file, "var", { _index: genes });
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

const ask = async (query: string, genes = ["A", "B"], options?: DafOpenOptions) =>
  openDaf(await writeAnnData(genes), options)
    .andThen((source) => evaluate(query, source))
    .map((result) => toJson(result));

const MATRIX = {
  values: [
    [1, 0],
    [0, 5],
    [2, 3],
  ],
};

test.each<[string, string, object]>([
  ["a dense X", "@ obs @ var :: X", MATRIX],
  ["a CSR layer with unsorted indices", "@ obs @ var :: csr", MATRIX],
  ["a CSC layer", "@ obs @ var :: csc", MATRIX],
  ["a categorical", "@ obs : kind", { values: ["B", "", "T"] }],
  ["a nullable column", "@ obs : count", { values: [4, 0, 6] }],
  ["a row of obsp in CSR", "@ obs :: csr @| c1", { values: [0, 0, 7] }],
  ["a row of obsp in CSC", "@ obs :: csc @| c1", { values: [0, 0, 7] }],
  ["a scalar of uns", ". title", { value: "tiny" }],
])("%s is read", async (_, query, expected) => expect(must(await ask(query))).toMatchObject(expected));

test("repeated names are listed, and an option makes them unique", async () => {
  expect(refusal(await ask("@ var", ["A", "A"])).message).toContain('repeats "A"');
  const options = { makeUnique: true, names: { var: "gene" } };
  expect(must(await ask("@ gene", ["A", "A"], options))).toMatchObject({ names: ["A", "A-1"] });
});
