import { QueryError } from "../../core/error.js";
import { blobFile } from "./bytes/blob.js";
import { listingOf, storeIn } from "./bytes/listing.js";
import type { Context, DafFiles } from "./options.js";
import { type Place, splitGroup } from "./place.js";

/** A store in files that a user gave to a page. */
export function droppedPlace(files: DafFiles, { options }: Context): Place {
  const given = files instanceof Blob ? [files] : Array.from(files ?? []);
  const entries = given.map(entryOf);
  const base = (): never => {
    const hint = "open each store, and join them with chainDaf";
    throw new QueryError("unsupported", "a base_daf_repository cannot be followed from dropped files", { hint });
  };
  const [first] = entries;
  if (!first) throw new QueryError("usage", "expected the address of a store, or its files");
  if (entries.length === 1 && !/(^|\/)(daf|zarr)\.json$/.test(first[0])) {
    const [name, group] = splitGroup(first[0]);
    const hdf5 = { content: first[1], load: options.h5wasm ?? lackingH5wasm };
    return { id: name, content: { file: blobFile(name, first[1]), hdf5 }, group, base };
  }
  const byPath = new Map(entries.map(([path, blob]) => [path, blobFile(path, blob)]));
  const tree = storeIn(
    listingOf("the dropped folder", byPath, (path) => path),
    undefined,
  );
  return { id: tree.name, content: { tree }, group: undefined, base };
}

function entryOf(item: Blob | readonly [path: string, content: Blob]): [path: string, content: Blob] {
  const { webkitRelativePath, name = "the dropped file" } = (item ?? {}) as Partial<File>;
  const [path, content] = Array.isArray(item) ? item : [webkitRelativePath || name, item];
  if (typeof path === "string" && content instanceof Blob) return [path.replace(/^\.?\//, ""), content];
  throw new QueryError("usage", "each file of a store must be a File, or a pair of a path and a Blob");
}

function lackingH5wasm(): never {
  const hint = 'run npm install h5wasm, and pass the option h5wasm: () => import("h5wasm")';
  throw new QueryError("unsupported", "reading an .h5ad file needs the package h5wasm", { hint });
}
