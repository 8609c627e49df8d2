import type { Role } from "../../ast/daf/unfinished.js";
import { readNumberOrConstant } from "../../ast/daf/values.js";
import type { SyntaxToken, TokenKind } from "../../core/editor.js";
import { highlight } from "../highlight.js";
import type { Token } from "../scanner.js";
import { LEXICON, type ValueKind } from "./lexicon.js";
import { Roles } from "./roles.js";

const KIND_OF_ROLE: Readonly<Record<Exclude<Role, "symbol" | "value">, TokenKind>> = {
  name: "name",
  operation: "function",
  parameter: "variable",
  type: "keyword",
};

/** The pieces of any text, finished or not, for an editor's colours. It never fails. */
export function tokenize(text: string): SyntaxToken[] {
  const roles = new Roles();
  return highlight(text, LEXICON, (token) => kindOf(token, roles.take(token)));
}

function kindOf({ value }: Token<ValueKind>, role: Role): TokenKind {
  if (role === "symbol") return value === "[" || value === "]" ? "punctuation" : "operator";
  if (role !== "value") return KIND_OF_ROLE[role];
  if (value === "true" || value === "false") return "keyword";
  return readNumberOrConstant(value) === undefined ? "string" : "number";
}
