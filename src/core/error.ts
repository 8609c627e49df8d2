import { underline } from "./underline.js";

/**
 * What kind of fault a {@link QueryError} reports.
 *
 * | code | cause |
 * | --- | --- |
 * | `syntax` | the text or stored AST is no query of the language |
 * | `name` | an unknown, repeated or circular name: a property, variable, function or definition |
 * | `type` | an operation does not apply to values of that type |
 * | `value` | a value that an operation cannot take: an overflow, a zero divisor, a bad pattern |
 * | `parameter` | a parameter is missing or of the wrong kind |
 * | `data` | the data, model or store is malformed |
 * | `unsupported` | valid, but this library or this source cannot do it |
 * | `forbidden` | the query asks for something that the host has not granted |
 * | `io` | a file cannot be read or written |
 * | `network` | a server or database cannot be reached |
 * | `auth` | a server refuses the credentials |
 * | `server` | a server or database reports a failure, or its reply makes no sense |
 * | `limit` | one of the {@link Limits} was passed |
 * | `aborted` | the caller's `signal` stopped the run |
 * | `usage` | the calling program misused the API, or one of its own functions threw |
 * | `internal` | a bug in querent |
 */
export type ErrorCode =
  | "syntax"
  | "name"
  | "type"
  | "value"
  | "parameter"
  | "data"
  | "unsupported"
  | "forbidden"
  | "io"
  | "network"
  | "auth"
  | "server"
  | "limit"
  | "aborted"
  | "usage"
  | "internal";

/** A range of query text, in UTF-16 offsets from 0. */
export interface Span {
  /** The offset of the first character. */
  readonly start: number;
  /** The offset after the last character. */
  readonly end: number;
}

/** What a {@link QueryError} may carry besides its code and message. */
export interface ErrorDetails {
  /** The place of the fault in `query`. */
  readonly span?: Span | undefined;
  /** The text that `span` points into. */
  readonly query?: string | undefined;
  /** What to try, such as the nearest known name. */
  readonly hint?: string | undefined;
  /** The failure underneath. */
  readonly cause?: unknown;
}

/** The one error type of the library. */
export class QueryError extends Error {
  /** Always `"QueryError"`. */
  override readonly name = "QueryError";
  /** The kind of fault. Match on this: messages may change. */
  readonly code: ErrorCode;
  /** The place of the fault, when the query came from text. */
  readonly span: Span | undefined;
  /** The text that {@link span} points into. */
  readonly query: string | undefined;
  /** What to try, such as the nearest known name. */
  readonly hint: string | undefined;

  /** Makes an error, for example to throw from a function of your own. */
  constructor(code: ErrorCode, message: string, { span, query, hint, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? {} : { cause });
    this.code = code;
    this.span = span && { start: span.start, end: span.end };
    this.query = query;
    this.hint = hint;
  }

  /** The message, the query's line with the place underlined, and the hint. Safe to print on a terminal. */
  render(): string {
    return underline(this);
  }

  /** The same as {@link render}. */
  override toString(): string {
    return this.render();
  }
}

/** The same error with details that it lacked. Those that it has are kept, since they are nearer the cause. */
export function withDetails(error: QueryError, details: ErrorDetails): QueryError {
  const { span, query } = error.span ? error : details;
  const { hint = details.hint, cause = details.cause } = error;
  return new QueryError(error.code, error.message, { span, query, hint, cause });
}
