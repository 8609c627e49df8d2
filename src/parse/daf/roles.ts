import type { Token } from "../scanner.js";
import type { ValueKind } from "./lexicon.js";

/** What a token is for, which for a value only the tokens before it can tell. */
export type Role = "symbol" | "name" | "value" | "operation" | "parameter" | "type";

const BEFORE_OPERATION = ["%", ">>", ">-", ">|"];
const BEFORE_NAME = ["@", "=@", ".", ":", "::", "/", "-/", "|/", "*", "[", "&", "|", "^", "!"];

/** The role of each token, in text that need not parse. */
export function rolesOf(tokens: readonly Pick<Token<ValueKind>, "kind" | "value">[]): Role[] {
  let symbol = "";
  let operands: string[] = [];
  return tokens.map(({ kind, value }) => {
    const role = roleAfter(symbol, operands);
    if (kind !== "symbol") {
      operands.push(value);
      return role;
    }
    const joinsParameter = value === ":" && BEFORE_OPERATION.includes(symbol) && operands.length % 2 === 0;
    if (!joinsParameter) [symbol, operands] = [value, []];
    return "symbol";
  });
}

function roleAfter(symbol: string, operands: readonly string[]): Role {
  if (BEFORE_OPERATION.includes(symbol)) {
    if (operands.length === 0) return "operation";
    if (operands.length % 2 === 1) return "parameter";
    return operands.at(-1) === "type" ? "type" : "value";
  }
  if (operands.length > 0) return symbol === "||" ? "type" : "value";
  return BEFORE_NAME.includes(symbol) ? "name" : "value";
}
