import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../../core/attempt.js";
import type { QueryError } from "../../../core/error.js";
import type { Source } from "../../../eval/qql/source.js";
import { readablesAt } from "../../node/read.js";
import { type QqlFileOptions, readSource } from "../files.js";

/** Reads a model and its objects from a file or a folder, as `filesSource` of `querent/qql` reads files. */
export function openQql(path: string, options?: QqlFileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => readSource(await readablesAt(path), options));
}
