import type { SyntaxToken, TokenKind } from "../../core/editor.js";
import { highlight } from "../highlight.js";
import type { Token } from "../scanner.js";
import { type Kind, LEXICON, pairOf } from "./lexicon.js";

const KINDS = {
  word: "keyword",
  string: "string",
  number: "number",
  label: "variable",
  parameter: "variable",
  hole: "invalid",
  end: "invalid",
} as const;

/** The tokens of any text, for an editor's colours. It never fails: what cannot be read is `"invalid"`. */
export function tokenize(text: string): SyntaxToken[] {
  return highlight(text, LEXICON, classify);
}

function classify(token: Token<Kind>, index: number, all: readonly Token<Kind>[]): TokenKind {
  if (token.kind === "symbol") return "(){}[],:.".includes(token.value) ? "punctuation" : "operator";
  if (token.kind !== "name" && token.kind !== "quoted") return KINDS[token.kind];
  const next = all[index + 1];
  if (pairOf(all[index - 1], token) || pairOf(token, next)) return "keyword";
  return next?.kind === "symbol" && next.value === "(" ? "function" : "name";
}
