/** .NET's format strings for numbers, in the invariant culture. */
import { Decimal } from "decimal.js";
import { badFormat, splitFormat } from "./format-parts.js";
import { isWhole, type Numeric, numberText, toDecimal } from "./numbers.js";

type Format = (value: Numeric) => string;
/** Formats a number without its sign. */
type Digits = (size: Decimal) => string;

/** `mayBeWhole` is whether the type has Integers, which `D` and `X` need. */
export function numberFormat(format: string, mayBeWhole: boolean): Format {
  const [, letter, digits] = /^([a-z])(\d*)$/i.exec(format) ?? [];
  if (!letter) return customFormat(format);
  const precision = digits ? Number(digits) : undefined;
  if (precision !== undefined && precision > 99) throw badFormat(format, "a number", "the precision is at most 99");
  if (/g/i.test(format) && !digits) return numberText;
  if (/[dx]/i.test(letter)) return integerFormat(format, letter, precision ?? 0, mayBeWhole);
  if (/e/i.test(letter)) return signed((size) => scientific(size, precision ?? 6, letter));
  const fixed: Digits = (size) => size.toFixed(precision ?? 2, Decimal.ROUND_HALF_UP);
  if (/f/i.test(letter)) return signed(fixed);
  if (/n/i.test(letter)) return signed((size) => withThousands(fixed(size)));
  if (/p/i.test(letter)) return signed((size) => withThousands(fixed(size.times(100))), "", " %");
  throw badFormat(format, "a number", "the standard ones are F, N, P, E, D, X and G");
}

/** A number that rounds to zero has no sign. */
function signed(digitsOf: Digits, before = "", after = ""): Format {
  return (value) => {
    const decimal = toDecimal(value);
    if (!decimal.isFinite()) return String(value);
    const digits = digitsOf(decimal.abs());
    return (decimal.isNegative() && /[1-9]/.test(digits) ? "-" : "") + before + digits + after;
  };
}

function integerFormat(format: string, letter: string, width: number, mayBeWhole: boolean): Format {
  if (!mayBeWhole) throw badFormat(format, "a Decimal or a Float", "D and X are for Integers");
  const isHex = /x/i.test(letter);
  return (value) => {
    if (!isWhole(value) || (isHex && value < 0)) throw badFormat(format, numberText(value));
    const digits = (value < 0 ? -value : value).toString(isHex ? 16 : 10).padStart(width, "0");
    return (value < 0 ? "-" : "") + (letter === "X" ? digits.toUpperCase() : digits);
  };
}

function scientific(size: Decimal, precision: number, letter: string): string {
  const [mantissa, exponent = ""] = size.toExponential(precision, Decimal.ROUND_HALF_UP).split("e");
  return `${mantissa}${letter}${exponent.charAt(0)}${exponent.slice(1).padStart(3, "0")}`;
}

function withThousands(digits: string): string {
  return digits.replace(/^\d+/, (whole) => {
    const head = whole.length % 3 || 3;
    return whole.slice(0, head) + whole.slice(head).replace(/.../g, ",$&");
  });
}

/** One run of `0`, `#`, `,` and `.`, with literals and `%` before and after it. */
function customFormat(format: string): Format {
  const parts = splitFormat(format, /\.?[0#][0#,.]*|%/y, "a number");
  const runs = parts.filter(({ text, isLiteral }) => !isLiteral && text !== "%");
  const textOf = (from: number, to?: number): string =>
    parts
      .slice(from, to)
      .map(({ text }) => text)
      .join("");
  const [run] = runs;
  if (!run) return signed(() => "", textOf(0));
  const [whole = "", fraction = "", ...more] = run.text.split(".");
  const percents = parts.filter(({ text, isLiteral }) => !isLiteral && text === "%").length;
  if (runs.length > 1 || more.length > 0 || whole.endsWith(",") || fraction.includes(",") || percents > 1) {
    throw badFormat(format, "a number", "it may have one run of 0, #, . and , with literals before and after");
  }
  const width = whole.replaceAll(",", "").replace(/^#+/, "").length;
  const least = fraction.lastIndexOf("0") + 1;
  const digitsOf: Digits = (size) => {
    const rounded = size.times(100 ** percents).toDecimalPlaces(fraction.length, Decimal.ROUND_HALF_UP);
    const [before = "", after = ""] = rounded.toFixed().split(".");
    const left = before.replace(/^0/, "").padStart(width, "0");
    const right = after.padEnd(least, "0");
    return (whole.includes(",") ? withThousands(left) : left) + (right && `.${right}`);
  };
  return signed(digitsOf, textOf(0, parts.indexOf(run)), textOf(parts.indexOf(run) + 1));
}
