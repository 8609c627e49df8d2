/** What the operators, functions and aggregates do to single values. */
import { type AGGREGATES, functionNames, type SCALAR_FUNCTIONS } from "../../ast/jsonql/functions.js";
import type { ArithmeticOperator, ComparisonOperator } from "../../ast/jsonql/nodes.js";
import { blame, errorAt } from "../../ast/spans.js";
import { callUser } from "../../core/attempt.js";
import { checkedJson } from "../../core/checked-json.js";
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import type { Machine } from "./machine.js";
import { type Datum, Entity } from "./source.js";
import type { OperationTerm } from "./terms.js";
import { compare, equal, isTrue, toNumber, toText, valuesOf } from "./values.js";

export const COMPARISONS: Readonly<Record<ComparisonOperator, (a: Datum, b: Datum) => boolean>> = {
  "=": equal,
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => compare(a, b) < 0,
  "<=": (a, b) => compare(a, b) <= 0,
  ">": (a, b) => compare(a, b) > 0,
  ">=": (a, b) => compare(a, b) >= 0,
};

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  // The remainder takes the sign of the divisor.
  "%": (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
};

function text(value: Datum): string {
  if (typeof value === "string") return value;
  throw new QueryError("type", `expected a string, not ${toText(value).slice(0, 80)}`, { hint: "string(x) makes one" });
}

function trimmer(fromStart: boolean, fromEnd: boolean): Scalar {
  return (value, characters) => {
    const points = Array.from(toText(value));
    const listed = characters === null ? undefined : new Set(toText(characters));
    const isKept = (point: string): boolean => (listed ? !listed.has(point) : point.trim() !== "");
    const start = fromStart ? points.findIndex(isKept) : 0;
    return start < 0 ? "" : points.slice(start, fromEnd ? points.findLastIndex(isKept) + 1 : undefined).join("");
  };
}

type Scalar = (value: Datum, other: Datum, machine: Machine) => Datum;

const SCALARS: Readonly<Record<keyof typeof SCALAR_FUNCTIONS, Scalar>> = {
  number: toNumber,
  string: toText,
  ref: (value) => (value instanceof Entity ? value : toText(value)),
  bool: isTrue,
  upper: (value) => text(value).toUpperCase(),
  lower: (value) => text(value).toLowerCase(),
  trim: trimmer(true, true),
  ltrim: trimmer(true, false),
  rtrim: trimmer(false, true),
  isref: (value, _, { store }) => store.find(value) !== undefined,
  isbnode: (value) => value instanceof Entity,
};

/** A built-in function gives null for a null first argument. */
export function compileCall(
  { name: spelling, node }: OperationTerm,
  operands: readonly (() => Datum)[],
  machine: Machine,
): () => Datum {
  const { run, functions } = machine;
  const name = spelling.slice(0, -"()".length);
  const [scalar, own] = [
    getOwn<Scalar>(SCALARS, name),
    getOwn(functions, name) as ((...values: Datum[]) => unknown) | undefined,
  ];
  if (!scalar && !own)
    throw errorAt(
      node,
      "name",
      `unknown function ${quoted(name)}`,
      didYouMean(name, [...functionNames(), ...Object.keys(functions)]),
    );
  const call = (): Datum => {
    if (!scalar) {
      const values = operands
        .map((operand) => operand())
        .map((value) => (value instanceof Entity ? toText(value) : value));
      run.check();
      return checkedJson(
        callUser(`the function ${name}`, () => own!(...values)) ?? null,
        `the result of ${name}`,
        run.limits.maxDepth,
        "usage",
      );
    }
    const value = operands[0]!();
    const result = value === null ? null : scalar(value, operands[1]?.() ?? null, machine);
    if (typeof result === "string") run.fitText(result.length);
    return result;
  };
  return () => {
    try {
      return call();
    } catch (thrown) {
      throw blame(node, thrown);
    }
  };
}

/** The ids that zero or more steps along a property reach, or against it. */
export function follow(
  start: Datum,
  property: string,
  isReversed: boolean,
  skipStart: boolean,
  endsOnly: boolean,
  { store, run }: Machine,
): Datum[] {
  const index = isReversed ? store.index(property) : undefined;
  const isId = (value: Datum): boolean => typeof value === "string" || value instanceof Entity;
  const stepsFrom = (id: Datum): readonly Datum[] =>
    index
      ? (index.get(id) ?? []).map((entity) => entity.id)
      : valuesOf(getOwn(store.find(id)?.properties ?? {}, property)).filter(isId);
  const starts = new Set(valuesOf(start).filter(isId));
  const seen = new Set(starts);
  const found: Datum[] = [];
  for (const id of seen) {
    const steps = stepsFrom(id);
    run.tick(1 + steps.length);
    for (const next of steps) seen.add(next);
    if (!(skipStart && starts.has(id)) && !(endsOnly && steps.length > 0)) found.push(id);
  }
  return found;
}

/** How an aggregate takes in one more value that is not null, and what it gives for `count` of them. */
export interface Fold {
  add(total: Datum, value: Datum): Datum;
  finish(total: Datum, count: number): Datum;
}

const add: Fold["add"] = (total, value) => ((total as number | null) ?? 0) + toNumber(value);
const extreme = (sign: number): Fold => ({
  add: (best, value) => (best === null || sign * compare(value, best) > 0 ? value : best),
  finish: (best) => best,
});

export const FOLDS: Readonly<Record<keyof typeof AGGREGATES, Fold>> = {
  count: { add: () => null, finish: (_, count) => count },
  sum: { add, finish: (total) => total },
  total: { add, finish: (total) => total ?? 0 },
  avg: { add, finish: (total, count) => (count > 0 ? (total as number) / count : null) },
  min: extreme(-1),
  max: extreme(1),
};
