import type { EntryNode, Expression, LiteralNode, Step } from "../../ast/d2ql/nodes.js";
import { isWord, levelOf } from "../../ast/d2ql/vocabulary.js";
import { operand, type Printed, printChain } from "../print.js";

/** Above the seven levels of infix operators. */
const UNARY = 7;
const POSTFIX = 8;
const WIDTH = 72;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

export function printString(text: string): string {
  return `"${text.replace(/["\\\n\t\r]/g, (character) => ESCAPES[character] ?? `\\${character}`)}"`;
}

/** The language has no exponent. */
export function printNumber(value: number): string {
  const [mantissa = "", exponent] = String(value).split("e");
  if (exponent === undefined) return mantissa;
  const digits = mantissa.replace(".", "");
  return +exponent > 0 ? digits.padEnd(+exponent + 1, "0") : `0.${"0".repeat(-exponent - 1)}${digits}`;
}

function printLiteral({ value }: LiteralNode): string {
  if (typeof value === "string") return printString(value);
  return typeof value === "number" ? printNumber(value) : String(value);
}

/** No string holds a raw line break, so text can be indented as a whole. */
export const indented = (text: string): string => text.replaceAll("\n", "\n  ");

/** Items within brackets. Laid out for reading, they take a line each if they do not fit on one. */
export function printList(open: string, items: readonly string[], close: string, pretty: boolean): string {
  const line = items.join(", ");
  if (pretty && items.length > 1 && (line.length > WIDTH || line.includes("\n"))) {
    return `${open}${indented(`\n${items.join(",\n")}`)}\n${close}`;
  }
  return open === "{" && line ? `{ ${line} }` : open + line + close;
}

export function printEntries(entries: readonly EntryNode[], pretty: boolean): string[] {
  return entries.map(({ key, value }) => `${isWord(key) ? key : printString(key)}: ${printExpression(value, pretty)}`);
}

export function printExpression(expression: Expression, pretty = false): string {
  return print(expression, pretty).text;
}

function print(expression: Expression, pretty: boolean): Printed {
  const inner = (each: Expression): Printed => print(each, pretty);
  if (expression.type === "unary") {
    return { text: expression.operator + operand(inner(expression.operand), UNARY), precedence: UNARY };
  }
  if (expression.type !== "operation") return { text: printPostfix(expression, pretty), precedence: POSTFIX };
  const level = levelOf(expression.rest[0]!.operator);
  // `implies` groups to the right, so one on its left keeps its parentheses.
  const innerOfImplies = (each: Expression): Printed => ({ text: operand(inner(each), 1), precedence: POSTFIX });
  return printChain(expression, level, level === 0 ? innerOfImplies : inner);
}

function printPostfix(expression: Exclude<Expression, { type: "unary" | "operation" }>, pretty: boolean): string {
  switch (expression.type) {
    case "literal":
      return printLiteral(expression);
    case "variable":
      return `$${expression.name}`;
    case "array":
      return printList("[", printEach(expression.elements, pretty), "]", pretty);
    case "object":
      return printList("{", printEntries(expression.entries, pretty), "}", pretty);
    case "path": {
      const steps = expression.steps.map((step) => printStep(step, pretty)).join("");
      return expression.from ? operand(print(expression.from, pretty), POSTFIX) + steps : steps.replace(/^\./, "");
    }
  }
}

function printStep(step: Step, pretty: boolean): string {
  if (step.type === "index") return `[${printExpression(step.index, pretty)}]`;
  return `.${step.name}${step.type === "call" ? printList("(", printEach(step.args, pretty), ")", pretty) : ""}`;
}

function printEach(expressions: readonly Expression[], pretty: boolean): string[] {
  return expressions.map((each) => printExpression(each, pretty));
}
