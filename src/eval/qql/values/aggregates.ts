/** The aggregates: the type that each gives, and how. One that had nothing to aggregate gives `undefined`. */
import { match } from "ts-pattern";
import type { Budget } from "../../../core/budget.js";
import { sortStable } from "../../order.js";
import type { AggregateName, Aggregation } from "../bound.js";
import { BOOLEAN, INTEGER, isNumeric, QUOTIENT, type Type } from "../types.js";
import { ofScalars } from "./arithmetic.js";
import type { Binary } from "./cells.js";
import { sortOrder } from "./compare.js";
import { addDecimals, type Numeric } from "./numbers.js";
import { isOrdered } from "./operators.js";

/** The type of the result, or undefined if the aggregate does not take such elements. */
export function aggregateType(name: AggregateName, element: Type): Type | undefined {
  const isSummable = isNumeric(element) || element.kind === "Timespan" || element.kind === "Null";
  return match(name)
    .with("Count", () => INTEGER)
    .with("Any", "Empty", () => BOOLEAN)
    .with("First", "Last", () => element)
    .with("Min", "Max", () => (isOrdered(element) ? element : undefined))
    .with("Sum", () => (isSummable ? element : undefined))
    .with("Average", "Median", () => (element.kind === "Integer" ? QUOTIENT : isSummable ? element : undefined))
    .exhaustive();
}

/** Takes the elements of one sequence in turn. */
export interface Accumulator {
  add(value: unknown): void;
  result(): unknown;
}

class Counter implements Accumulator {
  private count = 0;
  private readonly finish: (count: number) => unknown;

  constructor(finish: (count: number) => unknown) {
    this.finish = finish;
  }

  add(value: unknown): void {
    if (value != null) this.count++;
  }

  result(): unknown {
    return this.finish(this.count);
  }
}

/** What the aggregates that a null makes null have in common. */
interface Rules {
  readonly skipsEmpty: boolean;
  readonly combine: Binary;
  readonly finish: (state: unknown, count: number) => unknown;
}

/** Decimals with at most four places are summed as whole units, for as long as those are exact. */
const UNITS = 10_000;
const MOST_UNITS = 1e14;

class Fold implements Accumulator {
  private state: unknown = undefined;
  private units = 0;
  private count = 0;
  private isNull = false;
  private readonly rules: Rules;
  private readonly sumsUnits: boolean;

  constructor(rules: Rules, sumsUnits: boolean) {
    this.rules = rules;
    this.sumsUnits = sumsUnits;
  }

  add(value: unknown): void {
    if (value == null) {
      this.isNull ||= value === null || !this.rules.skipsEmpty;
      return;
    }
    this.count++;
    if (this.sumsUnits && typeof value === "number") {
      const units = Math.round(value * UNITS);
      if (units / UNITS === value && Math.abs(units) + Math.abs(this.units) < MOST_UNITS) {
        this.units += units;
        return;
      }
    }
    if (this.isNull) return;
    this.state = this.state === undefined ? value : this.rules.combine(this.state, value);
    this.isNull = this.state === null;
  }

  result(): unknown {
    if (this.isNull || this.count === 0) return this.isNull ? null : undefined;
    const state = this.sumsUnits ? addDecimals((this.state ?? 0) as Numeric, this.units / UNITS) : this.state;
    return this.rules.finish(state, this.count);
  }
}

class Position implements Accumulator {
  private value: unknown = undefined;
  private readonly isLast: boolean;

  constructor(isLast: boolean) {
    this.isLast = isLast;
  }

  add(value: unknown): void {
    if (this.isLast || this.value === undefined) this.value = value ?? null;
  }

  result(): unknown {
    return this.value;
  }
}

/** Makes an accumulator for each sequence. */
export function accumulators({ name, skipsEmpty }: Aggregation, element: Type, budget: Budget): () => Accumulator {
  const add = ofScalars("+", element) as Binary;
  const divide = element.kind === "Timespan" ? meanLength : (ofScalars("/", element) as Binary);
  const order = sortOrder(element);
  const fold = (combine: Binary, finish: Rules["finish"] = (state) => state): (() => Accumulator) => {
    const rules = { skipsEmpty, combine, finish };
    return () => new Fold(rules, combine === add && element.kind === "Decimal");
  };
  const middle = (values: unknown[]): unknown => {
    sortStable(values, order, budget);
    const upper = values[values.length >>> 1];
    return values.length % 2 === 1 ? upper : divide(add(values[values.length / 2 - 1], upper), 2);
  };
  return match<AggregateName, () => Accumulator>(name)
    .with("Count", () => () => new Counter(Number))
    .with("Any", () => () => new Counter(Boolean))
    .with("Empty", () => () => new Counter((count) => count === 0))
    .with("First", "Last", () => () => new Position(name === "Last"))
    .with("Min", () => fold((least, value) => (order(value, least) < 0 ? value : least)))
    .with("Max", () => fold((most, value) => (order(value, most) > 0 ? value : most)))
    .with("Sum", () => fold(add))
    .with("Average", () => fold(add, divide))
    .with("Median", () => fold(collected, (state) => (Array.isArray(state) ? middle(state) : state)))
    .exhaustive();
}

/** To the millisecond, with halves away from zero. */
function meanLength(sum: unknown, count: unknown): number | null {
  return sum === null ? null : Math.sign(sum as number) * Math.round(Math.abs(sum as number) / (count as number)) + 0;
}

function collected(state: unknown, value: unknown): unknown[] {
  if (!Array.isArray(state)) return [state, value];
  state.push(value);
  return state;
}
