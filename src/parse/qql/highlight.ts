import { RESERVED } from "../../ast/qql/words.js";
import type { SyntaxToken, TokenKind } from "../../core/editor.js";
import { highlight } from "../highlight.js";
import type { Token } from "../scanner.js";
import { type Kind, lexicon } from "./lexicon.js";

const KINDS = {
  number: "number",
  parameter: "variable",
  string: "string",
  verbatim: "string",
  formatted: "string",
  hole: "invalid",
  end: "invalid",
} as const;

/** The tokens of any text, for an editor's colours. It never fails: what cannot be read is `"invalid"`. */
export function tokenize(text: string): SyntaxToken[] {
  return highlight(text, lexicon, classify);
}

function classify({ kind, value }: Token<Kind>, index: number, all: readonly Token<Kind>[]): TokenKind {
  if (kind === "symbol") return "(){}[],;:.".includes(value) ? "punctuation" : "operator";
  if (kind !== "word" && kind !== "name") return KINDS[kind];
  const symbolAt = (at: number): string => (all[at]?.kind === "symbol" ? all[at].value : "");
  if (symbolAt(index + 1) === ":=") return "variable";
  if (kind === "word" && symbolAt(index - 1) !== "." && RESERVED.has(value.toLowerCase())) return "keyword";
  return symbolAt(index + 1) === "(" ? "function" : "name";
}
