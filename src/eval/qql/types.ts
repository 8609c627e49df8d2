/**
 * The types of expressions. Any value may be null; `undefined` is a null too, by which an aggregate tells that it had
 * nothing to aggregate.
 *
 * | type | value while a query runs |
 * | --- | --- |
 * | Integer | a safe integer, or a `bigint` past those |
 * | Quotient | an Integer if it is whole, and otherwise a Float: what dividing Integers gives |
 * | Float | a number |
 * | Decimal | a number, which stands for its shortest digits; or a decimal.js value where no number does |
 * | Date, Time, Timespan | whole milliseconds: from 1970, from midnight, in all |
 * | Text, Binary, Boolean | a string, base64, a Boolean |
 * | Object | a `Row`, or with `via` a `Frame` of that scope |
 * | Group | a `Frame` of `via` |
 * | List | an array |
 * | Mixed | a `Tagged` |
 * | Output | a finished part of the result |
 */
import type { PropertyType } from "../../types/qql/model.js";
import type { Class } from "./catalog.js";

export type ScalarKind = PropertyType | "Quotient" | "Null";

export type Type =
  | { readonly kind: ScalarKind }
  | { readonly kind: "Output" }
  | { readonly kind: "List"; readonly of: Type }
  | { readonly kind: "Mixed"; readonly options: readonly Type[] }
  | { readonly kind: "Object"; readonly class: Class; readonly via?: Scope | undefined }
  | { readonly kind: "Group"; readonly via: Scope };

/** A place that holds one element of a list after another. Scopes are told apart by identity. */
export interface Scope {
  readonly element: Type;
}

export const INTEGER: Type = { kind: "Integer" };
export const QUOTIENT: Type = { kind: "Quotient" };
export const FLOAT: Type = { kind: "Float" };
export const DECIMAL: Type = { kind: "Decimal" };
export const TEXT: Type = { kind: "Text" };
export const BOOLEAN: Type = { kind: "Boolean" };
export const DATE: Type = { kind: "Date" };
export const TIME: Type = { kind: "Time" };
export const TIMESPAN: Type = { kind: "Timespan" };
export const NULL: Type = { kind: "Null" };
export const OUTPUT: Type = { kind: "Output" };

export const PROPERTY_TYPES: Readonly<Record<PropertyType, Type>> = {
  Integer: INTEGER,
  Float: FLOAT,
  Decimal: DECIMAL,
  Text: TEXT,
  Boolean: BOOLEAN,
  Date: DATE,
  Time: TIME,
  Timespan: TIMESPAN,
  Binary: { kind: "Binary" },
};

export const listOf = (of: Type): Type => ({ kind: "List", of });

/** Of two numbers, the later kind here is that of the result. */
const NUMBERS: readonly string[] = ["Integer", "Quotient", "Float", "Decimal"];

export const isNumeric = (type: Type): boolean => NUMBERS.includes(type.kind);
export const isTemporal = ({ kind }: Type): boolean => kind === "Date" || kind === "Time" || kind === "Timespan";
export const widerNumber = (a: Type, b: Type): Type => (NUMBERS.indexOf(a.kind) < NUMBERS.indexOf(b.kind) ? b : a);

/** The types that a value of this type may turn out to have. */
export const optionsOf = (type: Type): readonly Type[] => (type.kind === "Mixed" ? type.options : [type]);

export function isScalar(type: Type): boolean {
  return optionsOf(type).every(({ kind }) => !/^(?:List|Object|Group|Output)/.test(kind));
}

/** The type of a list's elements. Anything else counts as a set of one. */
export const elementOf = (type: Type): Type => (type.kind === "List" ? type.of : type);

export function innermost(type: Type): Type {
  return type.kind === "List" ? innermost(type.of) : type;
}

export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === "List") return b.kind === "List" && sameType(a.of, b.of);
  if (a.kind === "Object") return b.kind === "Object" && a.class === b.class && a.via === b.via;
  if (a.kind === "Group") return b.kind === "Group" && a.via === b.via;
  if (a.kind !== "Mixed" || b.kind !== "Mixed") return a.kind === b.kind;
  return a.options.length === b.options.length && a.options.every((option, i) => sameType(option, b.options[i]!));
}

/** The type that holds the values of both, as those of a set or of `??`. */
export function unify(a: Type, b: Type): Type {
  const joined = join(a, b);
  if (joined) return joined;
  const options = [...optionsOf(a)];
  for (const option of optionsOf(b)) {
    const at = options.findIndex((known) => join(known, option));
    if (at < 0) options.push(option);
    else options[at] = join(options[at]!, option)!;
  }
  return { kind: "Mixed", options };
}

/** The common type of two, if there is one that needs no tag. */
export function join(a: Type, b: Type): Type | undefined {
  if (b.kind === "Null" || sameType(a, b)) return a;
  if (a.kind === "Null") return b;
  // No Decimal is NaN or infinite, so a Float beside one keeps its type.
  if (isNumeric(a) && isNumeric(b) && !/FloatDecimal|DecimalFloat/.test(a.kind + b.kind)) return widerNumber(a, b);
  return a.kind === "List" && b.kind === "List" ? listOf(unify(a.of, b.of)) : undefined;
}

/** Whether a value keeps a frame alive, so that the frame cannot be used again for the next row. */
export function holdsFrames(type: Type): boolean {
  return optionsOf(innermost(type)).some((each) =>
    each.kind === "List" ? holdsFrames(each) : "via" in each && each.via,
  );
}

/** A type, for a message. */
export function typeName(type: Type): string {
  if (type.kind === "List") return `a list of ${typeName(type.of)}`;
  if (type.kind === "Mixed") return type.options.map(typeName).join(" or ");
  if (type.kind === "Object") return type.class.name;
  return type.kind === "Quotient" ? "Integer or Float" : type.kind;
}
