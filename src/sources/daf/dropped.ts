import { orThrow } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import type { Source } from "../../eval/daf/source.js";
import type { Run } from "../../eval/run.js";
import { type DataFile, dataOf, pathOf } from "../formats/data-file.js";
import { blobFile } from "./bytes/blob.js";
import { listingOf, storeIn } from "./bytes/listing.js";
import type { DafData } from "./data.js";
import { loadSource } from "./load.js";
import { memorySource } from "./memory.js";
import type { DafOpenOptions } from "./options.js";
import { type Place, splitGroup } from "./place.js";

const MARKER = /(^|\/)(daf|zarr)\.json$/;

/** A store in files that a user gave to a page. Only the parts that a query needs are read. */
export async function droppedSource(files: readonly DataFile[], options: DafOpenOptions, run: Run): Promise<Source> {
  const [first] = files;
  if (!first) throw new QueryError("usage", "expected the files of a store");
  const base = (): never => {
    const hint = "open each store, and join them with chainDaf";
    throw new QueryError("unsupported", "a base_daf_repository cannot be followed from dropped files", { hint });
  };
  const place = async (): Promise<Place> => {
    if (files.length > 1 || MARKER.test(first.name)) {
      const byPath = new Map(files.map((file) => [pathOf(file), blobFile(pathOf(file), file)]));
      const tree = storeIn(
        listingOf("the dropped folder", byPath, (path) => path),
        undefined,
      );
      return { id: tree.name, content: { tree }, group: undefined, base };
    }
    const [name, group] = splitGroup(first.name);
    const hdf5 = { content: () => blobOf(first), load: options.h5wasm ?? lackingH5wasm };
    return { id: name, content: { file: blobFile(name, first), hdf5 }, group, base };
  };
  if (files.length === 1 && /\.json$/i.test(first.name)) {
    const data = await dataOf(first, options);
    if (!["version", "zarr_format"].some((key) => Object.hasOwn(Object(data), key)))
      return orThrow(memorySource(data as DafData));
  }
  return loadSource(place, options, run);
}

const BLOB_PART = 2 ** 26;

/** HDF5 reads without waiting, which only a blob allows. */
async function blobOf(file: DataFile): Promise<Blob> {
  const parts: Blob[] = [];
  for (let start = 0; start < file.size; start += BLOB_PART) {
    const part = file.slice(start, Math.min(start + BLOB_PART, file.size));
    parts.push(part instanceof Blob ? part : new Blob([await part.arrayBuffer()]));
  }
  return new Blob(parts);
}

function lackingH5wasm(): never {
  const hint = 'run npm install h5wasm, and pass the option h5wasm: () => import("h5wasm")';
  throw new QueryError("unsupported", "reading an .h5ad file needs the package h5wasm", { hint });
}
