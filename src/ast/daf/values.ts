/** A value in a query is text, and has no type until it is used. These read and write it. */
import { QueryError } from "../../core/error.js";
import { type Dtype, type IntegerDtype, isFloat } from "./dtypes.js";

/** A single value, as JavaScript holds it. */
export type Literal = string | number | bigint | boolean;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(?:inf|infinity|nan)$/i;

/** Number text as a `Float64`, or undefined if it is none. */
export function readNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  if (!NOT_FINITE.test(text)) return undefined;
  if (/nan/i.test(text)) return Number.NaN;
  return text.startsWith("-") ? -Infinity : Infinity;
}

/** {@link readNumber} where `e` and `pi` may stand too: in a parameter or a default. */
export function readNumberOrConstant(text: string): number | undefined {
  if (text === "e") return Math.E;
  return text === "pi" ? Math.PI : readNumber(text);
}

/** The text as a value of the dtype (a `bigint` for 64-bit integers), or undefined if it does not fit. */
export function readValue(text: string, dtype: Dtype): Literal | undefined {
  if (dtype === "String") return text;
  if (dtype === "Bool") return /^(?:true|false|1|0)$/.test(text) ? text === "true" || text === "1" : undefined;
  if (!isFloat(dtype)) return readInteger(text, dtype);
  const value = readNumber(text);
  return value !== undefined && dtype === "Float32" ? Math.fround(value) : value;
}

function readInteger(text: string, dtype: IntegerDtype): number | bigint | undefined {
  if (!INTEGER.test(text) || Math.abs(Number(text)) > 2 ** 64) return undefined;
  const value = BigInt(text);
  const bits = Number(dtype.replace(/\D+/, ""));
  if (value !== (dtype.startsWith("U") ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value))) return undefined;
  return bits === 64 ? value : Number(value);
}

/** The dtype of a default that states none. */
export function impliedDtype(text: string): Dtype {
  if (text === "true" || text === "false") return "Bool";
  if (readInteger(text, "Int64") !== undefined) return "Int64";
  return readNumberOrConstant(text) === undefined ? "String" : "Float64";
}

/** A value as Julia writes it, which is also the name of its group. A `Bool` may be given as 0 or 1. */
export function valueText(value: Literal, dtype: Dtype): string {
  if (dtype === "Bool") return value ? "true" : "false";
  return isFloat(dtype) ? floatText(Number(value), dtype === "Float32") : String(value);
}

/** The fewest digits that read back as the same float, always with a point. */
export function floatText(value: number, single = false): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "Inf");
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const shortest = single ? shortestSingle(value) : value;
  const size = Math.abs(shortest);
  const [digits = "", exponent] = (size >= 1e-4 && size < 1e6 ? String(shortest) : shortest.toExponential()).split("e");
  return (digits.includes(".") ? digits : `${digits}.0`) + (exponent ? `e${Number(exponent)}` : "");
}

function shortestSingle(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

/** The text that stands for a value given to a builder or a template. */
export function literalText(value: unknown): string {
  if (typeof value === "number") return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "Inf");
  if (typeof value === "string" || typeof value === "bigint" || typeof value === "boolean") return String(value);
  const found = value === null ? "null" : typeof value;
  throw new QueryError("usage", `a value must be a string, number, bigint or boolean, not ${found}`);
}
