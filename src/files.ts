/**
 * Reading files as people save them, and writing results safely. It runs in a browser as well as in Node.js.
 *
 * @module querent/files
 */
import type { Result, ResultAsync } from "neverthrow";
import { attempt, attemptAsync } from "./core/attempt.js";
import type { QueryError } from "./core/error.js";
import type { Json } from "./core/json.js";
import { decodeText } from "./sources/formats/decode.js";
import type { FileOptions } from "./sources/formats/options.js";
import { readData } from "./sources/formats/read.js";
import { type CsvOptions, writeCsvRecords } from "./sources/formats/write.js";

export { printable } from "./core/text.js";
export type { DataFile } from "./sources/formats/data-file.js";
export type { CsvOptions, FileOptions };

/** The text in a file's bytes, such as a query: UTF-8 or UTF-16, with lines ending in LF. `name` is for errors. */
export function parseText(bytes: Uint8Array, name: string, options?: FileOptions): Result<string, QueryError> {
  return attempt(() => decodeText(bytes, name, options));
}

/** The data in a file's bytes, by the extension of its name: a JSON value, or the rows of NDJSON, CSV or TSV. */
export function parseData(bytes: Uint8Array, name: string, options?: FileOptions): ResultAsync<Json, QueryError> {
  return attemptAsync(() => readData(bytes, name, options));
}

/** Lists of cells as lines of CSV. Text that a spreadsheet would run as a formula gets a `'` before it. */
export function toCsv(records: Iterable<readonly Json[]>, options?: CsvOptions): string {
  return Array.from(writeCsvRecords(records, { allowFormulas: options?.allowFormulas })).join("");
}
