import { open, readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Run } from "../../eval/run.js";
import type { Readable } from "../formats/data-file.js";
import { decodeText } from "../formats/decode.js";
import { readJson } from "../formats/json.js";
import { streamNdjson } from "../formats/ndjson.js";
import type { FileOptions } from "../formats/options.js";
import { formatOf, isDataFile, readData, rowsOf } from "../formats/read.js";
import { type FileRef, nameOf, withFile } from "./io.js";

/** Small enough that a chunk's rows die young, which keeps both the heap and the collector's work small. */
const CHUNK = 65_536;

export function readBytes(file: FileRef): Promise<Uint8Array> {
  return withFile("read", file, (path) => readFile(path));
}

export async function readTextFile(file: FileRef, options?: FileOptions): Promise<string> {
  return decodeText(await readBytes(file), nameOf(file), options);
}

/** The value in a JSON file, whatever its extension. */
export async function readJsonFile(file: FileRef, options?: FileOptions): Promise<Json> {
  return readJson(await readBytes(file), nameOf(file), options);
}

/** What a file holds, by its extension: a JSON value, or the rows of NDJSON or CSV as an array. */
export async function readDataFile(file: FileRef, options?: FileOptions): Promise<Json> {
  if (formatOf(nameOf(file)) !== "ndjson") return readData(await readBytes(file), nameOf(file), options);
  const rows: Json[] = [];
  for await (const batch of streamRows(file, options)) for (const row of batch) rows.push(row);
  return rows;
}

/** The rows of a file in batches. NDJSON streams, and is closed when the caller stops; other formats are one batch. */
export async function* streamRows(file: FileRef, options?: FileOptions, run?: Run): AsyncGenerator<readonly Json[]> {
  if (formatOf(nameOf(file)) === "ndjson") yield* streamNdjson(streamBytes(file, run), nameOf(file), options);
  else yield rowsOf(await readData(await readBytes(file), nameOf(file), options));
}

/** The bytes of a file, with progress and cancellation. A chunk is overwritten once the next is asked for. */
export async function* streamBytes(file: FileRef, run?: Run): AsyncGenerator<Uint8Array> {
  const handle = await withFile("read", file, (path) => open(path));
  try {
    const total = (await handle.stat()).size || undefined;
    const buffer = new Uint8Array(CHUNK);
    for (let done = 0; ; ) {
      const { bytesRead } = await withFile("read", file, () => handle.read(buffer, 0, CHUNK, null));
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
      done += bytesRead;
      run?.progress({ done, total, unit: "bytes" });
    }
  } finally {
    await handle.close();
  }
}

/** A file, or the data files that lie directly in a folder. */
export async function readablesAt(path: string): Promise<Readable[]> {
  const isFolder = (await withFile("read", path, (each) => stat(each))).isDirectory();
  const paths = isFolder
    ? (await withFile("read", path, (each) => readdir(each)))
        .filter(isDataFile)
        .sort()
        .map((name) => join(path, name))
    : [path];
  if (paths.length === 0) throw new QueryError("data", `${path} holds no JSON, NDJSON, CSV or TSV file`);
  return paths.map((name) => ({ name, read: (options) => readDataFile(name, options) }));
}
