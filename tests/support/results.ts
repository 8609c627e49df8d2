import type { Result } from "neverthrow";
import type { QueryError } from "../../src/core/error.js";

export { orThrow as must } from "../../src/core/attempt.js";

/** The error of a result that has to fail. */
export function refusal(result: Result<unknown, QueryError>): QueryError {
  if (result.isOk()) throw new Error("expected an error, but the call succeeded");
  return result.error;
}

/** The text that an error underlines. */
export function underlined({ query, span }: QueryError): string | undefined {
  return span && query?.slice(span.start, span.end);
}
