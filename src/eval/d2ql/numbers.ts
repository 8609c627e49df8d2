import { errorAt } from "../../ast/spans.js";
import type { Json } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import { isMany } from "./items.js";

const NUMERIC = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;

/** The number that an item is or spells, if it does. */
export function numeric(item: Json): number | undefined {
  if (typeof item === "number") return item;
  if (typeof item !== "string") return undefined;
  const first = item.charCodeAt(0);
  if ((first > 57 && first < 160) || !NUMERIC.test(item)) return undefined;
  const number = Number(item);
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** An item, for a message. */
export function describe(item: Json): string {
  if (typeof item === "string") return quoted(item);
  return isMany(item) ? "a list" : typeof item === "object" && item !== null ? "an object" : String(item);
}

/** {@link numeric}, or else an error at the node. */
export function requireNumber(item: Json, user: string, at: object): number {
  const number = numeric(item);
  if (number === undefined) throw errorAt(at, "type", `${user} needs a number, not ${describe(item)}`);
  return number;
}

/** The result of a calculation: it must be finite, and -0 is 0. */
export function finite(number: number, at: object): number {
  if (!Number.isFinite(number)) throw errorAt(at, "value", "the result is too large for a number");
  return number + 0;
}

/** No double has a digit this far from the point that tells it from its neighbours. */
const FARTHEST_PLACE = 400;

/** Rounds the exact value of a double, and sends an exact tie to the even digit. */
export function roundHalfEven(number: number, places: number): number {
  if (places >= 0 && places <= 15) {
    const scale = 10 ** places;
    const scaled = number * scale;
    const isClearOfTie = Math.abs(scaled) < 1e9 && Math.abs(scaled - Math.floor(scaled) - 0.5) > 1e-6;
    if (isClearOfTie) return Math.round(scaled) / scale;
  }
  if (Math.abs(places) > FARTHEST_PLACE) return places > 0 ? number : 0;
  let size = Math.abs(number);
  let doublings = 0n;
  for (; !Number.isInteger(size); doublings++) size *= 2;
  const numerator = BigInt(size) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << doublings;
  const whole = numerator / denominator;
  const excess = (numerator % denominator) * 2n - denominator;
  const goesUp = excess > 0n || (excess === 0n && whole % 2n === 1n);
  return Math.sign(number) * Number(`${goesUp ? whole + 1n : whole}e${-places}`);
}

/** How `sum`, `min`, `max` and `avg` take in one more number. */
export const TOTALS = {
  sum: (total: number, number: number): number => total + number,
  avg: (total: number, number: number): number => total + number,
  min: (total: number, number: number): number => Math.min(total, number),
  max: (total: number, number: number): number => Math.max(total, number),
};
