import type { Json } from "../../core/json.js";
import type { Functions } from "../../types/qql/functions.js";
import type { RunOptions } from "../run.js";

/** The options of `evaluate`. */
export interface EvaluateOptions extends RunOptions {
  /** Your own functions. */
  readonly functions?: Functions | undefined;
}

/** The result in JSON, where NaN, the infinities and integers past 2^53 are strings. */
export function toJson(value: readonly unknown[]): Json {
  return jsonOf(value);
}

function jsonOf(value: unknown): Json {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" || value === null) return value as Json;
  return Array.isArray(value)
    ? value.map(jsonOf)
    : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, jsonOf(each)]));
}
