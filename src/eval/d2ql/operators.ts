import { match } from "ts-pattern";
import type { Operator } from "../../ast/d2ql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import type { Json } from "../../core/json.js";
import { type Binary, comparison, containment, membership } from "./comparison.js";
import { firstOf, isTrue } from "./items.js";
import { finite, requireNumber } from "./numbers.js";
import type { Machine } from "./scope.js";

type Arithmetic = "+" | "-" | "*" | "/" | "div" | "mod";

const ARITHMETIC: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  div: (a, b) => Math.trunc(a / b),
  // The remainder takes the sign of the divisor.
  mod: (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
};

/** An operator on two collections, both evaluated. `at` is the node that its errors point to. */
export function binary(operator: Exclude<Operator, "and" | "or" | "implies">, at: object, machine: Machine): Binary {
  return match(operator)
    .returnType<Binary>()
    .with("xor", () => (left, right) => isTrue(left) !== isTrue(right))
    .with("in", () => membership(machine))
    .with("contains", () => containment(machine))
    .with("is", () => (left, right) => (left === null ? null : typeOf(firstOf(left)) === firstOf(right)))
    .with("+", "-", "*", "/", "div", "mod", (each) => arithmetic(each, at, machine))
    .otherwise((each) => comparison(each, machine));
}

function typeOf(item: Json): string | undefined {
  if (typeof item === "number") return Number.isInteger(item) ? "Integer" : "Decimal";
  if (typeof item === "object") return item === null ? undefined : "Object";
  return typeof item === "string" ? "String" : "Boolean";
}

function arithmetic(operator: Arithmetic, at: object, { run }: Machine): Binary {
  const calculate = ARITHMETIC[operator];
  const divides = operator === "/" || operator === "div" || operator === "mod";
  const onNumbers = (a: number, b: number): number => {
    if (divides && b === 0) throw errorAt(at, "value", "division by zero");
    return finite(calculate(a, b), at);
  };
  const toNumber = (item: Json): number => {
    if (typeof item === "string") run.tick(item.length >>> 4);
    return requireNumber(item, operator, at);
  };
  return (left, right) => {
    if (typeof left === "number" && typeof right === "number") return onNumbers(left, right);
    if (left === null || right === null) return null;
    const a = firstOf(left);
    const b = firstOf(right);
    if (operator !== "+" || typeof a !== "string" || typeof b !== "string") return onNumbers(toNumber(a), toNumber(b));
    run.fitText(a.length + b.length);
    // What a chain of `+` has joined so far is already held.
    run.hold(b.length >>> 4);
    return a + b;
  };
}
