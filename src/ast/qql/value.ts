import { QueryError } from "../../core/error.js";
import { DEFAULT_LIMITS, limitError } from "../../core/limits.js";
import { call, literal, number, operation, set, string, unary } from "./constructors.js";
import type { Expression } from "./nodes.js";
import { constant, formatted } from "./strings.js";

/** The expression for a JavaScript value. `other` may give one for an element of a kind that is not known here. */
export function valueNode(value: unknown, other?: (value: unknown) => Expression | undefined, depth = 0): Expression {
  if (typeof value === "string") {
    return /[\p{Cc}\p{Cs}\u2028\u2029]/u.test(value) ? formatted([constant(value)]) : string(value);
  }
  if (typeof value === "boolean" || value === null) return literal(value);
  if (typeof value === "number" || typeof value === "bigint") {
    if (value < 0) return unary("-", valueNode(-value));
    if (typeof value === "bigint" || Number.isFinite(value)) return number(String(value));
    return operation(number(value ? "1f" : "0f"), [{ operator: "/", operand: number("0") }]);
  }
  if (value instanceof Date && /^\d{4}-/.test(value.toJSON())) {
    return call("Date", [{ value: string(value.toJSON().replace(/T00:00:00\.000Z|\.000/, "")) }]);
  }
  if (Array.isArray(value)) {
    const { maxDepth } = DEFAULT_LIMITS;
    if (depth >= maxDepth) throw limitError("maxDepth", maxDepth, "a value nests too deeply");
    return set(Array.from(value, (item) => valueNode(item, other, depth + 1)));
  }
  const made = other?.(value);
  if (made) return made;
  throw new QueryError("usage", `QQL has no value for ${value === undefined ? "undefined" : `this ${typeof value}`}`, {
    hint: "give a string, number, bigint, Boolean, null, valid Date, or an array of these",
  });
}
