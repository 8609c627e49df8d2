import type { QueryError, Span } from "querent";

/** A failure as plain data, which can leave a worker. */
export interface Problem {
  /** The message and the hint. */
  readonly message: string;
  /** With the place in the query drawn. */
  readonly rendered: string;
  readonly span?: Span | undefined;
}

export type Outcome<Value> = { readonly value: Value; readonly problem?: undefined } | { readonly problem: Problem };

export function problemOf(thrown: unknown): Problem {
  if (!(thrown instanceof Error)) return problemOf(new Error(String(thrown)));
  if (thrown.name !== "QueryError") return { message: thrown.message, rendered: thrown.message };
  const error = thrown as QueryError;
  return {
    message: [error.message, error.hint].filter(Boolean).join(" — "),
    rendered: error.render(),
    span: error.span,
  };
}
