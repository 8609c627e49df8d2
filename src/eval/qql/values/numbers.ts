/** Exact arithmetic. It stays on JavaScript's numbers wherever those give the exact answer. */
import { Decimal } from "decimal.js";
import { QueryError } from "../../../core/error.js";

/** An Integer, Float or Decimal. */
export type Numeric = number | bigint | Decimal;
export type Arithmetic = "+" | "-" | "*" | "/" | "%";
type Kernel = (a: Numeric, b: Numeric) => Numeric | null;

/** The digits that a number may have before its point, and after it. Without a bound, squaring would never end. */
const MOST_DIGITS = 1000;
const QUOTIENT_DIGITS = 34;
const Exact = /* @__PURE__ */ Decimal.clone({ defaults: true, precision: 2 * MOST_DIGITS });
const Rounded = /* @__PURE__ */ Decimal.clone({ defaults: true, precision: QUOTIENT_DIGITS });

const overflow = (): QueryError => new QueryError("value", `a number has more than ${MOST_DIGITS} digits`);

export function toDecimal(value: Numeric | string): Decimal {
  return new Exact(typeof value === "bigint" ? value.toString() : value);
}

/** The one form of a Decimal: a number if one has just these digits. */
export function fromDecimal(value: Decimal): number | Decimal {
  if (!value.isFinite() || value.e >= MOST_DIGITS) throw overflow();
  const number = value.toNumber();
  if (value.eq(number)) return number + 0;
  return value.decimalPlaces() > MOST_DIGITS ? fromDecimal(value.toDecimalPlaces(MOST_DIGITS)) : value;
}

/** The one form of an Integer. */
export function fromBigint(value: bigint): number | bigint {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  if (!Number.isFinite(number) && value.toString().length > MOST_DIGITS) throw overflow();
  return value;
}

export const toFloat = (value: Numeric): number => (typeof value === "object" ? value.toNumber() : Number(value));

/** Cuts toward zero. */
export function toInteger(value: Numeric): number | bigint | null {
  if (typeof value === "bigint") return value;
  if (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0;
  const decimal = toDecimal(value);
  return decimal.isFinite() ? fromBigint(BigInt(decimal.trunc().toFixed())) : null;
}

/** Any number as a Decimal. NaN and the infinities are none. */
export function asDecimal(value: Numeric): number | Decimal | null {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  return typeof value === "bigint" ? fromDecimal(toDecimal(value)) : value;
}

const NUMERAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

export const isNumeral = (text: string): boolean => NUMERAL.test(text);

/** Text as a Decimal, or null if it is none or is out of range. */
export function readDecimal(text: string): number | Decimal | null {
  if (!isNumeral(text)) return null;
  if (text.length <= 15 && !/e/i.test(text)) return Number(text) + 0;
  const decimal = toDecimal(text);
  return decimal.e < MOST_DIGITS ? fromDecimal(decimal) : null;
}

/** The shortest plain digits. */
export function numberText(value: Numeric): string {
  const text = String(value);
  return text.includes("e") ? toDecimal(value).toFixed() : text;
}

/** NaN if either is NaN. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === "number" && typeof b === "number") return a === b ? 0 : a - b;
  return toDecimal(a).comparedTo(toDecimal(b));
}

/** A primitive that equal numbers share, whatever their types. */
export function numberKey(value: Numeric): number | string {
  const normal = typeof value === "number" ? value : asDecimal(value)!;
  return typeof normal === "number" ? normal : normal.toString();
}

export function negate(value: Numeric): Numeric {
  if (typeof value === "object") return value.negated();
  return typeof value === "bigint" ? -value : 0 - value;
}

/** A number with fewer digits than this is the only such one that its double stands for. */
const FIFTEEN_DIGITS = 1e15;

/** A small power of ten that makes the number whole, or NaN if none does. */
function scaleOf(value: number): number {
  for (let scale = 1; scale <= 1e8; scale *= 100) {
    const units = Math.round(value * scale);
    if (units / scale === value) return Math.abs(units) < FIFTEEN_DIGITS ? scale : Number.NaN;
  }
  return Number.NaN;
}

export function addDecimals(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number") {
    const scale = Math.max(scaleOf(a), scaleOf(b));
    const x = Math.round(a * scale);
    const y = Math.round(b * scale);
    if (Math.abs(x) + Math.abs(y) < FIFTEEN_DIGITS) return (x + y) / scale;
  }
  return fromDecimal(toDecimal(a).plus(toDecimal(b)));
}

function multiplyDecimals(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number") {
    const left = scaleOf(a);
    const right = scaleOf(b);
    const units = Math.round(a * left) * Math.round(b * right);
    if (Math.abs(units) < FIFTEEN_DIGITS) return units / (left * right) + 0;
  }
  return fromDecimal(toDecimal(a).times(toDecimal(b)));
}

function divideDecimals(a: Numeric, b: Numeric): Numeric | null {
  if (b === 0) return null;
  if (typeof a === "number" && typeof b === "number") {
    const quotient = a / b;
    if (scaleOf(quotient) > 0 && multiplyDecimals(quotient, b) === a) return quotient + 0;
  }
  return fromDecimal(new Exact(Rounded.div(toDecimal(a), toDecimal(b))));
}

export const DECIMAL_KERNELS: Readonly<Record<Arithmetic, Kernel>> = {
  "+": addDecimals,
  "-": (a, b) => addDecimals(a, negate(b)),
  "*": multiplyDecimals,
  "/": divideDecimals,
  "%": (a, b) => (b === 0 ? null : fromDecimal(toDecimal(a).modulo(toDecimal(b)))),
};

export const FLOAT_KERNELS: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

export const isWhole = (value: Numeric): value is number | bigint =>
  typeof value === "bigint" || Number.isSafeInteger(value);

/** Past the safe integers the work is done again on bigints. A Quotient with a fraction is a Float. */
function integerKernel(operator: Arithmetic, large: (a: bigint, b: bigint) => bigint | number): Kernel {
  const small = FLOAT_KERNELS[operator];
  const divides = operator === "/" || operator === "%";
  return (a, b) => {
    if (divides && b === 0 && isWhole(a)) return null;
    const result = small(Number(a), Number(b));
    const isSafe = typeof a === "number" && typeof b === "number" && Math.abs(result) <= Number.MAX_SAFE_INTEGER;
    if (isSafe || !isWhole(a) || !isWhole(b)) return result + 0;
    const exact = large(BigInt(a), BigInt(b));
    return typeof exact === "bigint" ? fromBigint(exact) : exact;
  };
}

export const INTEGER_KERNELS: Readonly<Record<Arithmetic, Kernel>> = {
  "+": /* @__PURE__ */ integerKernel("+", (a, b) => a + b),
  "-": /* @__PURE__ */ integerKernel("-", (a, b) => a - b),
  "*": /* @__PURE__ */ integerKernel("*", (a, b) => a * b),
  "/": /* @__PURE__ */ integerKernel("/", (a, b) => (a % b === 0n ? a / b : toFloat(divideDecimals(a, b)!))),
  "%": /* @__PURE__ */ integerKernel("%", (a, b) => a % b),
};

/** Rounds halves away from zero, by the number's shortest digits. Negative `digits` round to tens and up. */
export function round(value: Numeric, digits: number): Numeric {
  if (typeof value === "number" && (!Number.isFinite(value) || (Number.isInteger(value) && digits >= 0))) return value;
  const places = Math.max(-MOST_DIGITS, Math.min(digits, MOST_DIGITS));
  if (typeof value === "number" && places >= 0 && places <= 8) {
    const scaled = Math.abs(value) * 10 ** places;
    // Far from a half, the error of the product cannot change the answer.
    const isClear = scaled < 1e11 && Math.abs((scaled % 1) - 0.5) > 1e-4;
    if (isClear) return (Math.sign(value) * Math.round(scaled)) / 10 ** places + 0;
  }
  return fromDecimal(toDecimal(value).toNearest(`1e${-places}`, Decimal.ROUND_HALF_UP));
}
