import { messageOf } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { FileOptions } from "./options.js";
import { isDataFile, readData } from "./read.js";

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

/** A file, in a browser or on a disk, that is read whole. */
export interface Readable {
  readonly name: string;
  read(options: FileOptions | undefined): Promise<Json>;
}

/** The data files among some that a user gave. A lone file counts whatever its name. */
export function readables(files: readonly DataFile[]): Readable[] {
  const chosen = files.length === 1 ? files : files.filter(({ name }) => isDataFile(name.replace(/^.*\//, "")));
  if (chosen.length === 0) throw new QueryError("data", "none of the files is JSON, NDJSON, CSV or TSV");
  return chosen.map((file) => ({ name: file.name, read: (options) => dataOf(file, options) }));
}

/** The name of a file without its folder and its extension. */
export const stemOf = (path: string): string => path.replace(/^.*[/\\]/, "").replace(/\.\w+$/, "");

/** The path of a file. One from a folder that was picked with `<input webkitdirectory>` has it beside its name. */
export const pathOf = (file: DataFile): string =>
  ((file as Partial<File>).webkitRelativePath || file.name).replace(/^\.?\//, "");
