/** The single-row functions. An argument that is null or of the wrong kind gives null. */
import type { CallNode } from "../../ast/aql/nodes.js";
import { type FunctionName, isBuiltIn, kindAt, SIGNATURES } from "../../ast/aql/signatures.js";
import { blame, errorAt } from "../../ast/spans.js";
import { callUser } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { checkDepth, type Json } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { codePointLength, indexOfCodePoint, quoted, sliceCodePoints } from "../../core/text.js";
import type { Run } from "../run.js";
import type { Scope, UserFunction } from "./scope.js";

/** Gives a value for the current row. `undefined` is null. */
export type Read = () => unknown;

function joined(texts: readonly string[], separator: string, run: Run): string {
  const length = texts.reduce((sum, text) => sum + text.length + separator.length, -separator.length);
  run.fitText(Math.max(length, 0));
  return texts.join(separator);
}

function substring(text: string, start: number, length?: number): string | undefined {
  if (!Number.isInteger(start) || (length !== undefined && !(Number.isInteger(length) && length >= 0)))
    return undefined;
  return sliceCodePoints(text, Math.max(start - 1, 0), length === undefined ? length : Math.max(start - 1 + length, 0));
}

/** Moves the decimal point in the number's spelling, where multiplying would round. */
function shifted(number: number, places: number): number {
  const [digits, exponent = 0] = String(number).split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** No double has a digit this far from the point. */
const MOST_PLACES = 400;

/** Rounds the decimal spelling, halves away from zero. */
function round(number: number, places = 0): number | undefined {
  if (!Number.isInteger(places)) return undefined;
  const shift = Math.max(-MOST_PLACES, Math.min(places, MOST_PLACES));
  const scaled = shifted(Math.abs(number), shift);
  return scaled < Number.MAX_SAFE_INTEGER ? Math.sign(number) * shifted(Math.round(scaled), -shift) : number;
}

const clock = (run: Run): string[] => new Date(run.now).toISOString().slice(0, -1).split("T");
const UTC = "+00:00";

const BEHAVIOUR: { readonly [Name in FunctionName]: (values: never, run: Run) => unknown } = {
  LENGTH: ([text]: [string]) => codePointLength(text),
  CONTAINS: ([text, part]: [string, string]) => text.includes(part),
  POSITION: ([part, text]: [string, string]) => indexOfCodePoint(text, part) + 1,
  SUBSTRING: ([text, start, length]: [string, number, number?]) => substring(text, start, length),
  CONCAT: (texts: string[], run) => joined(texts, "", run),
  CONCAT_WS: (texts: string[], run) => joined(texts.slice(1), texts[0]!, run),
  ABS: ([number]: [number]) => Math.abs(number),
  MOD: ([dividend, divisor]: [number, number]) => dividend % divisor,
  CEIL: ([number]: [number]) => Math.ceil(number),
  FLOOR: ([number]: [number]) => Math.floor(number),
  ROUND: ([number, places]: [number, number?]) => round(number, places),
  CURRENT_DATE: (_, run) => clock(run)[0],
  CURRENT_TIME: (_, run) => clock(run)[1]!.slice(0, "hh:mm:ss".length),
  CURRENT_TIMEZONE: () => UTC,
  NOW: (_, run) => clock(run).join("T") + UTC,
};

/** AQL has neither `NaN` nor a negative zero. */
const tidy = (value: unknown): unknown => (value === 0 ? 0 : Number.isNaN(value) ? undefined : (value ?? undefined));

export function compileCall(call: CallNode, operands: readonly Read[], scope: Scope): Read {
  const { name } = call;
  const apply = isBuiltIn(name) ? compileBuiltIn(name, operands, scope.run) : compileUserCall(call, operands, scope);
  return () => {
    try {
      return tidy(apply());
    } catch (thrown) {
      throw blame(call, thrown);
    }
  };
}

function compileBuiltIn(name: FunctionName, operands: readonly Read[], run: Run): Read {
  const behaviour = BEHAVIOUR[name] as (values: unknown[], run: Run) => unknown;
  if (operands.length === 0) {
    const value = behaviour([], run);
    return () => value;
  }
  const kinds = operands.map((_, i) => kindAt(SIGNATURES[name], i));
  return () => {
    const values: unknown[] = [];
    let length = 0;
    for (let i = 0; i < operands.length; i++) {
      const value = operands[i]!();
      if (value === undefined && i > 0 && name === "CONCAT_WS") continue;
      if (typeof value !== kinds[i]) return undefined;
      length += typeof value === "string" ? value.length : 0;
      run.fit(1 + (length >>> 4));
      values.push(value);
    }
    return behaviour(values, run);
  };
}

function compileUserCall(call: CallNode, operands: readonly Read[], { functions, run }: Scope): Read {
  const apply = functions.get(call.name);
  if (!apply) {
    const hint = didYouMean(call.name, [...Object.keys(SIGNATURES), ...functions.keys()]);
    throw errorAt(call, "name", `unknown function ${quoted(call.name)}`, hint);
  }
  const what = `the function ${call.name}`;
  return () => {
    const values = operands.map((read) => (read() ?? null) as Json);
    const result = callUser(what, () => apply(...values));
    if (result instanceof Promise) throw new QueryError("usage", `${what} must give a value, not a promise`);
    checkDepth(result, run.limits.maxDepth, `the result of ${what}`);
    run.check();
    return result;
  };
}

/** The option `functions`, by names in upper case. */
export function readFunctions(given: Readonly<Record<string, UserFunction>> = {}): Scope["functions"] {
  const entries = Object.entries(given).map(([spelling, apply]) => {
    const name = spelling.toUpperCase();
    if (isBuiltIn(name)) throw new QueryError("usage", `functions.${spelling} would hide a built-in function`);
    if (typeof apply !== "function") throw new QueryError("usage", `functions.${spelling} must be a function`);
    return [name, apply] as const;
  });
  return new Map(entries);
}
