/** What the functions on numbers and text do. */
import type { Budget } from "../../../core/budget.js";
import { QueryError } from "../../../core/error.js";
import { quoted, sliceCodePoints } from "../../../core/text.js";
import type { Type } from "../types.js";
import { formatter } from "./convert.js";
import { compareNumbers, fromDecimal, isWhole, type Numeric, negate, round, toFloat, toInteger } from "./numbers.js";
import { foldFor } from "./text.js";

export function rounder({ kind }: Type): (value: Numeric, digits: Numeric) => unknown {
  return (value, digits) => {
    const rounded = round(value, Number(digits));
    if (kind === "Decimal") return rounded;
    return kind !== "Float" && isWhole(value) ? toInteger(rounded) : toFloat(rounded);
  };
}

export const magnitude = (value: Numeric): Numeric => (compareNumbers(value, 0) < 0 ? negate(value) : value);

export function floor(value: Numeric): Numeric {
  return typeof value === "object" ? fromDecimal(value.floor()) : typeof value === "number" ? Math.floor(value) : value;
}

export const ceiling = (value: Numeric): Numeric => negate(floor(negate(value)));

/** A start before the text is its start, and a length past its end is the rest. */
export function substring(budget: Budget): (text: string, start: Numeric, length: Numeric) => string {
  return (text, start, length) => {
    budget.tick(text.length >>> 4);
    const from = Math.max(0, Number(start));
    return sliceCodePoints(text, from, from + Math.max(0, Number(length)));
  };
}

/** Lower case can be longer than its letter, so the place is counted on the text itself. */
export function position(budget: Budget): (text: string, search: string) => number {
  return (text, search) => {
    budget.tick(text.length >>> 2);
    const fold = foldFor(search);
    let left = fold(text).indexOf(fold(search));
    if (left < 0) return -1;
    let count = 0;
    for (const character of text) {
      left -= character.toLowerCase().length;
      if (left < 0) break;
      count++;
    }
    return count;
  };
}

const PLACEHOLDER = /\{\{|\}\}|\{(\d+)(?::([^{}]*))?\}|[{}]/g;

function badPlaceholder(piece: string, format: string): QueryError {
  const problem = piece.length === 1 ? `cannot read the ${piece}` : `has no argument for the ${piece}`;
  return new QueryError("value", `Format ${problem} in ${quoted(format)}`, {
    hint: "the first argument is {0}, or with a format {0:N2}; {{ and }} are braces",
  });
}

/** Refuses a format of `Format` that does not fit arguments of these types. */
export function checkFormat(format: string, types: readonly Type[]): void {
  for (const [piece, index, own] of format.matchAll(PLACEHOLDER)) {
    const type = types[Number(index)];
    if (type) formatter(type, own);
    else if (piece.length !== 2) throw badPlaceholder(piece, format);
  }
}

export function formatText(
  [, ...types]: readonly Type[],
  budget: Budget,
): (format: string | null, ...values: unknown[]) => string {
  return (format, ...values) => {
    let length = format?.length ?? 0;
    const text = (format ?? "").replace(PLACEHOLDER, (piece, index?: string, own?: string) => {
      if (piece.length === 2) return piece[0]!;
      const [type, value] = [types[Number(index)], values[Number(index)]];
      if (!type) throw badPlaceholder(piece, format!);
      const part = value == null ? "" : formatter(type, own)(value);
      length += part.length;
      budget.fitText(length);
      budget.tick();
      return part;
    });
    budget.holdText(text.length);
    return text;
  };
}
