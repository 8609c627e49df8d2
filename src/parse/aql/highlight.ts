import { RESERVED } from "../../ast/aql/names.js";
import type { SyntaxToken, TokenKind } from "../../core/editor.js";
import { highlight } from "../highlight.js";
import type { Token } from "../scanner.js";
import { type Kind, LEXICON } from "./lexicon.js";

const KINDS: Partial<Record<Token<Kind>["kind"], TokenKind>> = {
  attribute: "name",
  parameter: "variable",
  number: "number",
};
/** Keywords that are not functions even before a parenthesis. */
const CONNECTIVES = /^(?:select|from|where|and|or|not)$/;

/** The pieces of AQL text, for an editor's colours. It never fails: what cannot be read is `"invalid"`. */
export function tokenize(text: string): SyntaxToken[] {
  let clause = "";
  return highlight(text, LEXICON, ({ kind, value }, index, all) => {
    if (kind === "symbol") return /^[-=<>!*]/.test(value) ? "operator" : "punctuation";
    if (kind !== "word") return KINDS[kind] ?? "string";
    const word = value.toLowerCase();
    if (word === "select" || word === "from" || word === "where") clause = word;
    const next = all[index + 1];
    if (next?.kind === "symbol" && next.value === "(" && clause !== "from" && !CONNECTIVES.test(word))
      return "function";
    return RESERVED.has(word) ? "keyword" : "name";
  });
}
