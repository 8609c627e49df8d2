import type { Span } from "./error.js";

/** What a piece of query text is, for an editor's colours. */
export type TokenKind =
  | "keyword"
  | "name"
  | "function"
  | "variable"
  | "string"
  | "number"
  | "operator"
  | "punctuation"
  | "comment"
  | "invalid";

/** A piece of query text. White space makes none. */
export interface SyntaxToken extends Span {
  /** What it is. */
  readonly kind: TokenKind;
}

/** One way to go on. */
export interface Completion {
  /** The name to show. */
  readonly label: string;
  /** The text to insert: the label, quoted or escaped if the language needs that. */
  readonly text: string;
  /** What it is. */
  readonly kind: TokenKind;
  /** A few words more, such as a signature or a type. */
  readonly detail?: string;
}

/** What may stand at the cursor. Each option replaces the span: the word typed so far, which the options start with. */
export interface Completions extends Span {
  /** The likeliest first. */
  readonly options: readonly Completion[];
}
