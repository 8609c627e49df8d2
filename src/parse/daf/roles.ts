import type { Role } from "../../ast/daf/unfinished.js";
import type { Token } from "../scanner.js";
import type { ValueKind } from "./lexicon.js";

const BEFORE_OPERATION = ["%", ">>", ">-", ">|"];
const BEFORE_NAME = ["@", "=@", ".", ":", "::", "/", "-/", "|/", "*", "[", "&", "|", "^"];

/** Tells the roles of tokens, one after another, in text that need not parse. */
export class Roles {
  /** The symbol of the operator that is being read, where it starts, and its operands so far. */
  symbol = "";
  start = 0;
  operands: string[] = [];

  take({ kind, value, start }: Token<ValueKind>): Role {
    const role = this.ofNextValue();
    if (kind !== "symbol") {
      this.operands.push(value);
      return role;
    }
    const joinsParameter = value === ":" && BEFORE_OPERATION.includes(this.symbol) && this.operands.length % 2 === 0;
    if (!joinsParameter && value !== "!") [this.symbol, this.start, this.operands] = [value, start, []];
    return "symbol";
  }

  ofNextValue(): Role {
    const { symbol, operands } = this;
    if (BEFORE_OPERATION.includes(symbol)) {
      if (operands.length === 0) return "operation";
      if (operands.length % 2 === 1) return "parameter";
      return operands.at(-1) === "type" ? "type" : "value";
    }
    if (operands.length > 0) return symbol === "||" ? "type" : "value";
    return BEFORE_NAME.includes(symbol) ? "name" : "value";
  }
}
