import { QueryError } from "../../core/error.js";
import { isPlainObject } from "../../core/json.js";
import { DEFAULT_LIMITS, limitError } from "../../core/limits.js";
import { array, entry, literal, object } from "./constructors.js";
import type { Expression } from "./nodes.js";

/** An instant as DHIS2 and `now()` write it: in UTC, with no zone. */
export function timestamp(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new QueryError("usage", "an invalid Date is no value");
  return date.toISOString().slice(0, -1);
}

/** The expression for a JavaScript value. `embedded` knows the values in it that stand for expressions. */
export function valueExpression(
  value: unknown,
  embedded?: (value: unknown) => Expression | undefined,
  depth = 0,
): Expression {
  const { maxDepth } = DEFAULT_LIMITS;
  if (depth >= maxDepth) throw limitError("maxDepth", maxDepth, "the value nests too deeply");
  const inner = (item: unknown): Expression => valueExpression(item, embedded, depth + 1);
  if (value === null || typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
    return literal(value);
  }
  const known = embedded?.(value);
  if (known) return known;
  if (value instanceof Date) return literal(timestamp(value));
  if (Array.isArray(value)) return array(Array.from(value, inner));
  if (typeof value === "object" && isPlainObject(value)) {
    return object(Object.entries(value).map(([key, item]) => entry(key, inner(item))));
  }
  const what = typeof value === "object" ? "an instance of a class" : typeof value;
  throw new QueryError("usage", `a value must be JSON or a Date, not ${what}`);
}
