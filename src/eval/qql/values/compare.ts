/** Order and equality of values. The functions that these make take no null, unless they say so. */
import type { Budget } from "../../../core/budget.js";
import type { Compare } from "../../order.js";
import type { Row, Table } from "../catalog.js";
import { DECIMAL, elementOf, isNumeric, isTemporal, PROPERTY_TYPES, type Type } from "../types.js";
import { type Binary, bareRow, unmixed, unmixedPair } from "./cells.js";
import { converter, formatter, unchanged } from "./convert.js";
import { compareNumbers, type Numeric, numberKey } from "./numbers.js";
import { sameText, sensitiveOrder, textOrder } from "./text.js";

const natural = (a: number | string, b: number | string): number => (a < b ? -1 : Number(a > b));

/** How two scalars or objects compare; NaN if they do not. `isSensitive` is for `cs_`. */
export function comparer(leftType: Type, rightType: Type, isSensitive = false): Binary<number> {
  return unmixedPair(leftType, rightType, (left, right): ((a: never, b: never) => number) => {
    if (left.kind === "Object" && right.kind === "Object") {
      const order = keyOrder(left.class.table);
      return left.class.table === right.class.table ? (a, b) => order(bareRow(a), bareRow(b)) : () => Number.NaN;
    }
    if (left.kind === "Binary" && right.kind === "Binary") return natural;
    if (isSensitive) return asText(left, right, sensitiveOrder());
    if (isNumeric(left) && isNumeric(right)) return compareNumbers;
    if (left.kind === right.kind) return left.kind === "Text" ? textOrder() : natural;
    if (left.kind === "Text" && takesText(right)) return againstText(right);
    if (right.kind !== "Text" || !takesText(left)) return asText(left, right, textOrder());
    const compare = againstText(left);
    return (a, b) => -compare(b, a);
  });
}

/** Whether Text that converts to this type is compared as it. */
export const takesText = (type: Type): boolean => isNumeric(type) || isTemporal(type);

/** The type to which Text is converted for a comparison with this one. */
export const comparedAs = (type: Type): Type => (isNumeric(type) && type.kind !== "Float" ? DECIMAL : type);

function againstText(type: Type): (text: string, value: unknown) => number {
  const convert = converter(PROPERTY_TYPES.Text, comparedAs(type));
  const compare = comparer(type, type);
  const otherwise = asText(PROPERTY_TYPES.Text, type, textOrder());
  return (text, value) => {
    const converted = convert(text);
    return converted === null ? otherwise(text, value) : compare(converted, value);
  };
}

function asText(left: Type, right: Type, order: Compare<string>): Binary<number> {
  const [a, b] = [formatter(left), formatter(right)];
  return (x, y) => order(a(x), b(y));
}

/** The order of objects. Text in a key identifies, so only the very same text is a tie. */
export function keyOrder({ key }: Table): Compare<Row> {
  const orders = key.map(({ index, type }): Compare<Row> => {
    const compare = comparer(PROPERTY_TYPES[type], PROPERTY_TYPES[type], type === "Text");
    return (a, b) => compare(a[index], b[index]);
  });
  return orders.reduce((first, second) => (a, b) => first(a, b) || second(a, b));
}

/** The order of `orderby`. It takes null, which is largest; NaN comes just before. */
export function sortOrder(type: Type): Compare<unknown> {
  const compare = comparer(type, type);
  const isUnordered = (value: unknown): number => Number(Number.isNaN(compare(value, value)));
  return (a, b) => {
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    const order = compare(a, b);
    return Number.isNaN(order) ? isUnordered(a) - isUnordered(b) : order;
  };
}

/** A primitive that the values of one type share just if `distinct` and `groupby` take them as alike. */
export function hasher(type: Type, budget: Budget): (value: unknown) => unknown {
  return unmixed(type, (option): ((value: never) => unknown) => {
    if (type.kind === "Mixed" && isTemporal(option)) return formatter(option);
    if (option.kind === "Text") {
      return (text: string) => {
        budget.tick(text.length >>> 6);
        return text.toLowerCase();
      };
    }
    if (isNumeric(option)) return numberKey;
    if (option.kind === "Object") return objectHasher(option.class.table, type.kind === "Mixed");
    if (option.kind !== "List") return unchanged;
    const hash = hasher(option.of, budget);
    return (list: readonly unknown[]) => {
      budget.tick(list.length);
      const keys = new Set(list.map((value) => (value == null ? "" : `=${hash(value)}`)));
      return JSON.stringify([...keys].sort());
    };
  });
}

/** What a cell of a key is looked up by. Text in a key is matched exactly. */
export const cellKey = (cell: unknown): unknown =>
  typeof cell === "bigint" || (typeof cell === "object" && cell !== null) ? numberKey(cell as Numeric) : cell;

function objectHasher({ name, key }: Table, needsClass: boolean): (value: unknown) => unknown {
  const { index } = key[0]!;
  if (key.length === 1 && !needsClass) return (value) => cellKey(bareRow(value)[index]);
  return (value) => name + JSON.stringify(key.map((part) => cellKey(bareRow(value)[part.index])));
}

/** Whether `=` between the two types is the equality of their hashes. */
export function hashesAlike(left: Type, right: Type): boolean {
  if (left.kind === "Object") return right.kind === "Object" && left.class.table === right.class.table;
  return (isNumeric(left) && isNumeric(right)) || (left.kind === right.kind && !/List|Mixed/.test(left.kind));
}

/** `=`. If either side is a list, both are sets. */
export function equality(leftType: Type, rightType: Type, isSensitive: boolean, budget: Budget): Binary<boolean> {
  return unmixedPair(leftType, rightType, (left, right): ((a: never, b: never) => boolean) => {
    if (left.kind === "List" || right.kind === "List") {
      const [within, around] = [
        inclusion(left, right, isSensitive, budget),
        inclusion(right, left, isSensitive, budget),
      ];
      return (a, b) => within(a, b) && around(b, a);
    }
    if (left.kind === "Text" && right.kind === "Text") return isSensitive ? (a, b) => a === b : sameText;
    if ((left.kind === "Object") !== (right.kind === "Object")) return () => false;
    const compare = comparer(left, right, isSensitive);
    return (a, b) => compare(a, b) === 0;
  });
}

/** `in`: whether every element of the left is one of the right. */
export function inclusion(leftType: Type, rightType: Type, isSensitive: boolean, budget: Budget): Binary<boolean> {
  return unmixedPair(leftType, rightType, (left, right): Binary<boolean> => {
    const makeSet = setMaker(elementOf(left), elementOf(right), isSensitive, budget);
    // The right side is often the same list for every row.
    let last: { readonly of: unknown; readonly set: ValueSet } | undefined;
    return (a, b) => {
      if (!last || last.of !== b) last = { of: b, set: makeSet(right.kind === "List" ? (b as unknown[]) : [b]) };
      if (left.kind !== "List") return last.set.has(a);
      budget.tick((a as unknown[]).length);
      return (a as unknown[]).every(last.set.has);
    };
  });
}

/** Both take null, which is in no set. */
export interface ValueSet {
  readonly has: (value: unknown) => boolean;
  readonly add: (value: unknown) => void;
}

/** Makes sets of `held` values, in which `sought` values are looked for as by `=`. */
export function setMaker(
  sought: Type,
  held: Type,
  isSensitive: boolean,
  budget: Budget,
): (values: readonly unknown[]) => ValueSet {
  const isExactText = isSensitive && sought.kind === "Text" && held.kind === "Text";
  const isHashed = isExactText || (!isSensitive && hashesAlike(sought, held));
  const hash = isExactText ? unchanged : hasher(held, budget);
  const equal = equality(sought, held, isSensitive, budget);
  const hashed = (keys = new Set<unknown>()): ValueSet => ({
    has: (value) => value != null && keys.has(hash(value)),
    add: (value) => value == null || Number.isNaN(value) || keys.add(hash(value)),
  });
  const listed = (values: unknown[] = []): ValueSet => ({
    has(value) {
      budget.tick(values.length);
      return value != null && values.some((other) => equal(value, other));
    },
    add: (value) => value == null || values.push(value),
  });
  return (values) => {
    const set = isHashed ? hashed() : listed();
    budget.tick(values.length);
    for (const value of values) set.add(value);
    return set;
  };
}
