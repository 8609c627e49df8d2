import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../../core/attempt.js";
import type { QueryError } from "../../../core/error.js";
import type { Source } from "../../../eval/jsonql/source.js";
import type { FileOptions } from "../../formats/options.js";
import { readablesAt } from "../../node/read.js";
import { readSource } from "../files.js";

/** Reads objects for jsonQL from a JSON, NDJSON, CSV or TSV file, or from a folder of them. */
export function openJsonql(path: string, options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => readSource(await readablesAt(path), options));
}
