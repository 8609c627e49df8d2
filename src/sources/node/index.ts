import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../core/attempt.js";
import type { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { FileOptions } from "../formats/options.js";
import { readDataFile, readTextFile } from "./read.js";

export type { FileOptions };

/** The text of a file, such as a query: UTF-8 or UTF-16, with lines ending in LF. */
export function loadText(path: string, options?: FileOptions): ResultAsync<string, QueryError> {
  return attemptAsync(() => readTextFile(path, options));
}

/** What a file holds, by its extension: a JSON value, or the rows of NDJSON, CSV or TSV. */
export function loadData(path: string, options?: FileOptions): ResultAsync<Json, QueryError> {
  return attemptAsync(() => readDataFile(path, options));
}
