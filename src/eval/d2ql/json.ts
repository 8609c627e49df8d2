import type { Json } from "../../core/json.js";

/** A result: the rows as an array, or the single value of a `count`, a `fold` or an expression. */
export type Value = Json;

/** The result as JSON, which in d2ql and d2path it already is. */
export function toJson(value: Value): Json {
  return value;
}
