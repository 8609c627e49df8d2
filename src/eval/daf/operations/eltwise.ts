/** The element-wise operations that look at one element at a time. */
import { match } from "ts-pattern";
import { isFloat, type NumericDtype } from "../../../ast/daf/dtypes.js";
import type { OperationNode } from "../../../ast/daf/nodes.js";
import { type EltwiseName, REGISTERED_ELTWISE } from "../../../ast/daf/operations.js";
import { argumentsOf, dtypeOf } from "../../../ast/daf/parameters.js";
import type { Run } from "../../run.js";
import type { Stage } from "../grid/stage.js";
import { floatOf, roundedOf, unsignedOf } from "./dtypes.js";
import { asDoubles, callRegistered } from "./registered.js";
import { negativeLog } from "./totals.js";

/** Adding and then subtracting this rounds a smaller double to a whole number, halves to even. */
const TWO_TO_52 = 2 ** 52;
/** No value has more decimal digits that matter. */
const MOST_DIGITS = 21;
/** From this many elements, a `Float32` logarithm may be taken in single precision, to two units in the last place. */
const LARGE = 1 << 20;

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function absAll(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) values[i] = Math.abs(values[i]!);
}

/** The stage of any operation but those that need a whole column. */
export function stageOf(operation: OperationNode, input: NumericDtype, size: number, run: Run): Stage {
  const { min = 0, max = 0, base = 0, eps = 0, digits = 0 } = argumentsOf(operation);
  const giving = (dtype: NumericDtype) => ({ at: operation, dtype: dtypeOf(operation) ?? dtype });
  if (REGISTERED_ELTWISE.has(operation.name)) return { ...giving("Float64"), apply: registered(operation, run) };
  return match<Exclude<EltwiseName, "Fraction">, Stage>(operation.name as Exclude<EltwiseName, "Fraction">)
    .with("Abs", () => ({
      ...giving(unsignedOf(input)),
      apply: ({ values, count }) => absAll(values, count),
      exact: magnitude,
    }))
    .with("Round", () => ({
      ...giving(roundedOf(input)),
      apply: ({ values, count }) => roundAll(values, count),
      exact: (value) => value,
    }))
    .with("Convert", () => ({ ...giving(input), exact: (value) => value }))
    .with("Clamp", () => ({
      ...giving([min, max].every((bound) => Math.trunc(bound) === bound) ? input : floatOf(input)),
      apply: ({ values, count }) => clampAll(values, count, min, max),
      exact: (value, rough) => (value >= min && value <= max ? value : rough),
    }))
    .with("Log", () => {
      const result = giving(floatOf(input));
      return {
        ...result,
        takesNarrow: input === "Float32" && size >= LARGE,
        apply: ({ kernels, count }) => {
          if (kernels.log(count, eps, base, result.dtype)) throw negativeLog("Log");
        },
      };
    })
    .with("Significant", () => ({
      ...giving(input),
      apply: ({ values, count }) => {
        run.tick(count);
        for (let i = 0; i < count; i++) values[i] = toDigits(values[i]!, digits, input);
      },
      exact: (value) => integerToDigits(value, digits),
    }))
    .exhaustive();
}

function registered(operation: OperationNode, run: Run): NonNullable<Stage["apply"]> {
  const call = callRegistered(operation, REGISTERED_ELTWISE);
  const doubles = asDoubles(operation);
  return (tile) => {
    const { values, count } = tile;
    doubles.apply?.(tile);
    for (let i = 0; i < count; i++) values[i] = call(values[i]!);
    run.tick(count);
  };
}

function roundAll(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const value = values[i]!;
    if (Math.abs(value) < TWO_TO_52)
      values[i] = value < 0 ? value - TWO_TO_52 + TWO_TO_52 : value + TWO_TO_52 - TWO_TO_52;
  }
}

function clampAll(values: Float64Array, count: number, min: number, max: number): void {
  for (let i = 0; i < count; i++) values[i] = Math.min(Math.max(values[i]!, min), max);
}

/** Rounds to so many significant decimal digits, halves to even as in `Round`. */
function toDigits(value: number, digits: number, dtype: NumericDtype): number {
  if (!isFloat(dtype)) return Number(integerToDigits(BigInt(value), digits));
  if (!Number.isFinite(value) || digits >= MOST_DIGITS) return value;
  // toPrecision takes a half away from zero. It is a half only if the double's own digits end in that 5.
  const [, kept, exponent] = /^(.*[02468]\.?)5(e.*)$/.exec(value.toExponential(digits)) ?? [];
  const isHalf = kept !== undefined && value.toExponential(100).replace(/0*e/, "e") === `${kept}5${exponent}`;
  return Number(isHalf ? kept + exponent : value.toPrecision(digits));
}

function integerToDigits(value: bigint, digits: number): bigint {
  const size = magnitude(value);
  const dropped = String(size).length - digits;
  if (dropped <= 0) return value;
  const unit = 10n ** BigInt(dropped);
  const [kept, twiceRest] = [size / unit, (size % unit) * 2n];
  const rounded = (twiceRest > unit || (twiceRest === unit && kept % 2n === 1n) ? kept + 1n : kept) * unit;
  return value < 0n ? -rounded : rounded;
}
