import type { ResultAsync } from "neverthrow";
import { attemptAsync, orThrow } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import type { Source } from "../../../eval/jsonql/source.js";
import type { FileOptions } from "../../formats/options.js";
import { rowsOf } from "../../formats/read.js";
import { readDataFile } from "../../node/read.js";
import { memorySource } from "../memory.js";

/** Reads objects for jsonQL from a JSON, NDJSON, CSV or TSV file. */
export function openJsonql(path: string, options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => {
    const source = memorySource(rowsOf(await readDataFile(path, options)), options);
    return orThrow(source.mapErr(({ code, message }) => new QueryError(code, `${path}: ${message}`)));
  });
}
