import type { Span } from "../../core/error.js";
import type { Operator } from "./nodes.js";

/** What a token is for, which for a value only the tokens before it can tell. */
export type Role = "symbol" | "name" | "value" | "operation" | "parameter" | "type";

/** Query text up to a cursor, as completion needs it. The span is that of the value being typed. */
export interface UnfinishedText extends Span {
  /** The value being typed, without quotes or escapes. */
  readonly typed: string;
  /** The operators before the last one. */
  readonly before: readonly Operator[];
  /** The symbol of the last operator, and its operands before the cursor; `""` at the start. */
  readonly symbol: string;
  readonly operands: readonly string[];
  /** The last operator, if it needs no more. */
  readonly last: Operator | undefined;
  /** What a value at the cursor would be. */
  readonly role: Role;
}
