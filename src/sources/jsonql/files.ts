import type { ResultAsync } from "neverthrow";
import { attemptAsync, orThrow } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json } from "../../core/json.js";
import type { Source } from "../../eval/jsonql/source.js";
import { type DataFile, type Readable, readables } from "../formats/data-file.js";
import type { FileOptions } from "../formats/options.js";
import { rowsOf } from "../formats/read.js";
import { memorySource } from "./memory.js";

/** A source of the objects in some JSON, NDJSON, CSV or TSV files, such as those that a user drops on a page. */
export function filesSource(files: readonly DataFile[], options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(() => readSource(readables(files), options));
}

export async function readSource(files: readonly Readable[], options: FileOptions | undefined): Promise<Source> {
  const parts: (readonly Json[])[] = [];
  for (const file of files) {
    const rows = rowsOf(await file.read(options));
    const stray = rows.findIndex((row) => !isObject(row));
    if (stray >= 0) throw new QueryError("data", `item ${stray + 1} of ${file.name} must be an object`);
    parts.push(rows);
  }
  return orThrow(memorySource(parts.flat(), options));
}
