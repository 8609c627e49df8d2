/** The order, equality, truth and conversions of values. */
import { jsonKey } from "../../core/json.js";
import { compareCodePoints } from "../../core/text.js";
import { type Datum, Entity } from "./source.js";

export const isList = Array.isArray as (value: Datum | undefined) => value is readonly Datum[];

const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;

/** The values of a property, or of a result that was collapsed. */
export function valuesOf(stored: Datum | undefined): readonly Datum[] {
  return isList(stored) ? stored : stored === undefined ? [] : [stored];
}

/** Null for no value, the value for one, and a list for more. */
export function collapse<Item>(values: readonly Item[]): Item | readonly Item[] | null {
  return values.length > 1 ? values : (values[0] ?? null);
}

export function isTrue(value: Datum): boolean {
  return value !== null && value !== false && value !== 0 && value !== "";
}

export function toNumber(value: Datum): number {
  if (typeof value === "number") return value;
  const number = value === true || (typeof value === "string" && DECIMAL.test(value)) ? Number(value) : 0;
  return Number.isFinite(number) ? number : 0;
}

export function toText(value: Datum): string {
  if (value instanceof Entity) return `_:anonymous${value.index}`;
  if (typeof value !== "object" || value === null) return String(value);
  return isList(value)
    ? `[${value.map((item) => (typeof item === "string" ? JSON.stringify(item) : toText(item)))}]`
    : jsonKey(value);
}

function tierOf(value: Datum): number {
  if (typeof value === "number") return 3;
  if (typeof value === "string") return 4;
  if (typeof value === "boolean" || value === null) return value === null ? 0 : 1 + Number(value);
  return value instanceof Entity ? 5 : isList(value) ? 6 : 7;
}

/** null, false, true, numbers, strings; and then anonymous objects and lists. */
export function compare(a: Datum, b: Datum): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === "string" && typeof b === "string") return compareCodePoints(a, b);
  if (a === b) return 0;
  const tiers = tierOf(a) - tierOf(b);
  if (tiers !== 0) return tiers;
  if (a instanceof Entity) return a.index - (b as Entity).index;
  if (!isList(a) || !isList(b)) return compareCodePoints(toText(a), toText(b));
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    const order = compare(a[i]!, b[i]!);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export function equal(a: Datum, b: Datum): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && compare(a, b) === 0);
}

/** Whether a value is equal to itself alone, so that a `Map` finds it. */
export const isHashable = (value: Datum): boolean =>
  typeof value !== "object" || value === null || value instanceof Entity;

/** A key for `KeyTable`, which would take an anonymous object for JSON. */
export function keyOf(value: Datum): unknown {
  if (typeof value !== "object" || value === null) return value;
  return value instanceof Entity ? BigInt(value.index) : [toText(value)];
}
