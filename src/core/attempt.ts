import { err, ok, type Result, ResultAsync } from "neverthrow";
import { QueryError } from "./error.js";

/** The edge of the API: inside, code throws; outside, callers get a result. */
export function attempt<Value>(work: () => Value): Result<Value, QueryError> {
  try {
    return ok(work());
  } catch (thrown) {
    return err(toQueryError(thrown));
  }
}

/** {@link attempt} for work that waits. */
export function attemptAsync<Value>(work: () => Value | PromiseLike<Value>): ResultAsync<Value, QueryError> {
  return ResultAsync.fromPromise(new Promise<Value>((resolve) => resolve(work())), toQueryError);
}

/** The value of a result, for code inside an {@link attempt}. */
export function orThrow<Value>(result: Result<Value, QueryError>): Value {
  if (result.isErr()) throw result.error;
  return result.value;
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Calls code that the user supplied, so that its failure is not taken for a bug of ours. */
export function callUser<Value>(what: string, call: () => Value): Value {
  try {
    return call();
  } catch (cause) {
    throw cause instanceof QueryError
      ? cause
      : new QueryError("usage", `${what} threw: ${messageOf(cause)}`, { cause });
  }
}

/** The engine's own ceilings, met when a caller has raised our limits past them. */
const EXHAUSTED = /call stack|too much recursion|invalid string length|allocation failed|maximum size exceeded/i;

export function toQueryError(cause: unknown): QueryError {
  if (cause instanceof QueryError) return cause;
  const message = messageOf(cause);
  return EXHAUSTED.test(message)
    ? new QueryError("limit", `too deep or too large for the JavaScript engine: ${message}`, { cause })
    : new QueryError("internal", `a bug in querent: ${message}`, { cause });
}
