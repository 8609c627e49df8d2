import { queryAst } from "../../ast/daf/constructors.js";
import type { Operator, Query } from "../../ast/daf/nodes.js";
import { symbolOf } from "../../ast/daf/symbols.js";
import { impliedDtype } from "../../ast/daf/values.js";
import type { CanonicalOptions } from "../print.js";
import { backslashed } from "./escape.js";

/**
 * The normalized text of a query, as Julia prints it: single spaces, backslash escapes, and every parameter.
 *
 * @example
 * canonical(Axis("cell").lookupVector("age").eltwise(Log({ base: 2 }))); // @ cell : age % Log base 2.0 eps 0.0
 */
export function canonical(query: Query, options?: CanonicalOptions): string {
  const { operators } = queryAst(query);
  return options?.pretty ? layOut(operators) : printOperators(operators);
}

/** Any run of operators, whole or not, on one line. */
export function printOperators(operators: readonly Operator[]): string {
  return operators.map(printOperator).join(" ");
}

export function printOperator(operator: Operator): string {
  let text = symbolOf(operator);
  if ("negated" in operator && operator.negated) text += " !";
  for (const operand of operandsOf(operator)) text += ` ${backslashed(operand)}`;
  return text;
}

function operandsOf(operator: Operator): string[] {
  switch (operator.type) {
    case "endMask":
    case "names":
      return [];
    case "compare":
    case "squareColumnIs":
    case "squareRowIs":
    case "ifNot":
      return operator.value === undefined ? [] : [operator.value];
    case "ifMissing":
      return operator.dtype === impliedDtype(operator.value) ? [operator.value] : [operator.value, operator.dtype];
    case "eltwise":
    case "reduce":
    case "reduceToRow":
    case "reduceToColumn":
      return [operator.name, ...operator.parameters.flatMap(({ name, value }) => [name, value])];
    default:
      return operator.name === undefined ? [] : [operator.name];
  }
}

/** Outside masks, a line for each phrase. Inside one, a line for each term. */
function layOut(operators: readonly Operator[]): string {
  let text = "";
  let depth = 0;
  operators.forEach((operator, i) => {
    const { type } = operator;
    const startsTerm = type === "andMask" || type === "orMask" || type === "xorMask";
    const startsLine = startsTerm || (depth === 0 && startsPhrase(operator, operators[i - 1], operators[i + 1]));
    if (i > 0) text += startsLine ? `\n${"  ".repeat(startsTerm ? depth : Number(type !== "axis"))}` : " ";
    text += printOperator(operator);
    depth += Number(type === "beginMask") - Number(type === "endMask");
  });
  return text;
}

const CONTINUES: readonly string[] = ["compare", "ifMissing", "asAxis", "squareColumnIs", "squareRowIs", "names"];

function startsPhrase({ type }: Operator, before: Operator | undefined, after: Operator | undefined): boolean {
  if (type === "axis") return after?.type !== "compare";
  return !CONTINUES.includes(type) && before?.type !== "ifNot";
}
