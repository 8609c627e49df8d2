/** The operations and their parameters. Parsing, building, completion and evaluation all read these tables. */
import type { OperationNode } from "./nodes.js";

/** The numeric parameters of an operation, by name. */
export type Arguments = Readonly<Record<string, number>>;

export interface ParameterRule {
  readonly name: string;
  /** Another name that it may be given by. */
  readonly alias?: string;
  /** A number, or the name of the parameter whose value it takes. Without a default it is required. */
  readonly default?: number | string | undefined;
  /** What a value must be: in words, and as a test that sees the parameters before it. */
  readonly must?: readonly [words: string, test: (value: number, earlier: Arguments) => boolean];
  /** A whole number that is given in the place of all the other parameters. */
  readonly alone?: boolean;
}

export interface Signature {
  /** What the `type` parameter may be, if there is one. */
  readonly type?: "numeric" | "float" | "required";
  /** In the order of the canonical text. */
  readonly parameters?: readonly ParameterRule[];
}

const NUMERIC: Signature = { type: "numeric" };
const FLOAT: Signature = { type: "float" };
const POSITIVE: ParameterRule["must"] & {} = ["positive", (value) => value > 0];
const EPS: ParameterRule = { name: "eps", default: 0, must: ["0 or more", (eps) => eps >= 0] };
const FLOAT_WITH_EPS: Signature = { type: "float", parameters: [EPS] };

export const ELTWISE = {
  Abs: NUMERIC,
  Clamp: {
    type: "numeric",
    parameters: [
      { name: "min", alias: "low", default: -Infinity, must: ["below Inf", (min) => min < Infinity] },
      { name: "max", alias: "high", default: Infinity, must: ["above min", (max, { min }) => max > min!] },
    ],
  },
  Convert: { type: "required" },
  Fraction: FLOAT,
  Log: { type: "float", parameters: [{ name: "base", default: Math.E, must: POSITIVE }, EPS] },
  Round: NUMERIC,
  Significant: {
    parameters: [
      { name: "high", must: POSITIVE },
      { name: "low", default: "high", must: ["from 0 to high", (low, { high }) => low >= 0 && low <= high!] },
      { name: "digits", alone: true, must: ["a whole number, 1 or more", (n) => Number.isInteger(n) && n >= 1] },
    ],
  },
} satisfies Record<string, Signature>;

export const REDUCTIONS = {
  Count: NUMERIC,
  GeoMean: FLOAT_WITH_EPS,
  Max: {},
  Mean: FLOAT,
  Median: FLOAT,
  Min: {},
  Mode: {},
  Quantile: { type: "float", parameters: [{ name: "p", must: ["from 0 to 1", (p) => p >= 0 && p <= 1] }] },
  Std: FLOAT,
  StdN: FLOAT_WITH_EPS,
  Sum: NUMERIC,
  Var: FLOAT,
  VarN: FLOAT_WITH_EPS,
} satisfies Record<string, Signature>;

export type EltwiseName = keyof typeof ELTWISE;
export type ReductionName = keyof typeof REDUCTIONS;

/** An operation that a user registered. It takes numeric data, and gives `Float64` unless `type` says otherwise. */
export interface Registered<Input> extends Signature {
  apply(input: Input, parameters: Arguments): number;
}

/** Names are only ever added, so a query that has parsed keeps its meaning. */
export const REGISTERED_ELTWISE = /* @__PURE__ */ new Map<string, Registered<number>>();
export const REGISTERED_REDUCTIONS = /* @__PURE__ */ new Map<string, Registered<Float64Array>>();

/** The two families of operations have separate names. */
export type Family = "eltwise" | "reduction";

export function familyOf(type: OperationNode["type"]): Family {
  return type === "eltwise" ? type : "reduction";
}

function tablesOf(family: Family): [Readonly<Record<string, Signature>>, ReadonlyMap<string, Signature>] {
  return family === "eltwise" ? [ELTWISE, REGISTERED_ELTWISE] : [REDUCTIONS, REGISTERED_REDUCTIONS];
}

export function signatureOf(family: Family, name: string): Signature | undefined {
  const [builtIn, registered] = tablesOf(family);
  return Object.hasOwn(builtIn, name) ? builtIn[name] : registered.get(name);
}

export function operationNames(family: Family): string[] {
  const [builtIn, registered] = tablesOf(family);
  return [...Object.keys(builtIn), ...registered.keys()];
}

export function parameterNames({ type, parameters = [] }: Signature): string[] {
  return (type ? ["type"] : []).concat(parameters.map(({ name }) => name));
}
