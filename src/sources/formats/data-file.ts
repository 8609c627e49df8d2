import { messageOf } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { FileOptions } from "./options.js";
import { readData } from "./read.js";

/** A file that can be read in parts, with no file system. A browser's `File` is one. */
export interface DataFile {
  /** The file's name, or its path within a folder, parted by `/`. Its extension tells the format. */
  readonly name: string;
  /** The length in bytes. */
  readonly size: number;
  /** The bytes from `start` up to `end`. */
  slice(start: number, end: number): Pick<Blob, "arrayBuffer">;
}

export async function bytesOf(file: DataFile, start = 0, end = file.size): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.slice(start, end).arrayBuffer());
  } catch (cause) {
    throw new QueryError("io", `cannot read ${file.name}: ${messageOf(cause)}`, { cause });
  }
}

/** What the file holds, by its extension: a JSON value, or the rows of NDJSON or CSV as an array. */
export async function dataOf(file: DataFile, options?: FileOptions): Promise<Json> {
  return readData(await bytesOf(file), file.name, options);
}
