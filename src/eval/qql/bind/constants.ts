/** Numbers and parameters. */
import type { NumberNode, ParameterNode } from "../../../ast/qql/nodes.js";
import { errorAt, within } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import type { Run } from "../../run.js";
import { type Bound, constant } from "../bound.js";
import { BOOLEAN, DATE, DECIMAL, FLOAT, INTEGER, TEXT } from "../types.js";
import { fromBigint, readDecimal, toInteger } from "../values/numbers.js";
import { validDate } from "../values/temporal.js";
import { NULL_VALUE, setOf } from "./lists.js";

export function bindNumber(node: NumberNode): Bound {
  const digits = node.text.replace(/[_mf]/gi, "");
  if (/f$/i.test(node.text)) return constant(Number(digits), FLOAT);
  const value = readDecimal(digits);
  if (value === null) throw errorAt(node, "value", "this number is too large");
  return /[.em]/i.test(node.text) ? constant(value, DECIMAL) : constant(toInteger(value), INTEGER);
}

export function bindParameter(node: ParameterNode, run: Run): Bound {
  const names = run.paramNames();
  const name = names.includes(node.name)
    ? node.name
    : (names.find((each) => each.toLowerCase() === node.name.toLowerCase()) ?? node.name);
  const bind = (value: unknown): Bound => {
    run.tick();
    if (value === null) return NULL_VALUE;
    if (typeof value === "string") return constant(value, TEXT);
    if (typeof value === "boolean") return constant(value, BOOLEAN);
    if (typeof value === "bigint") return constant(fromBigint(value), INTEGER);
    if (typeof value === "number" && Number.isFinite(value))
      return Number.isInteger(value) ? constant(toInteger(value), INTEGER) : constant(value, DECIMAL);
    if (value instanceof Date && validDate(value.getTime()) !== null) return constant(value.getTime(), DATE);
    if (Array.isArray(value)) return setOf(Array.from(value, bind));
    throw errorAt(
      node,
      "parameter",
      `the parameter ${quoted(name)} must be a number, a string, a Boolean, a Date, null or an array of these`,
    );
  };
  return within(node, () => bind(run.param(name, node)));
}

/** `limit` or `offset` */
export function bindCount(node: NumberNode | ParameterNode | undefined, run: Run): number | undefined {
  if (!node) return undefined;
  const bound = node.type === "number" ? bindNumber(node) : bindParameter(node, run);
  if (bound.op === "constant" && bound.type === INTEGER && (bound.value as number) >= 0)
    return Math.min(Number(bound.value), 2 ** 50);
  throw errorAt(node, "parameter", "limit and offset take a whole number, 0 or more");
}
