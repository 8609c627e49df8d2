/** Functions, parameters and the other values that are no paths. */
import type { AggregateNode } from "../../ast/aql/nodes.js";
import * as values from "../../ast/aql/values.js";
import type {
  Aggregate,
  Aliased,
  Comparisons,
  Literal,
  Operand,
  Param,
  ParamsOf,
} from "../../types/aql/expressions.js";
import type { Selectable } from "../../types/aql/query.js";
import { Built, comparable, operandOf, pathOf } from "./expressions.js";
import { columnOf } from "./query.js";

/** An argument of a single-row function. One of the wrong kind gives null. */
export type Argument = Literal | Operand | Param;

/** The builder of a single-row function that gives values of the class `C`. */
export type RowFunction<C, Takes extends (Argument | undefined)[]> = <Given extends Takes>(
  ...operands: Given
) => Comparisons<C, ParamsOf<Given[number]>>;

/** `$name`. `evaluate` then needs it among its `params`. */
export function param<Name extends string>(name: Name): Param<Name> {
  return new Built(values.parameter(name)) as never;
}

/** `value AS name`, for a list of columns. */
export function alias<Value extends Selectable, Name extends string>(value: Value, name: Name): Aliased<Value, Name> {
  return new Built(columnOf(value, name)) as never;
}

/** `0.10000000000000000001`: a number with more digits than JavaScript keeps. */
export function decimal(digits: string): Operand<"primitive", never> {
  return new Built(values.number(digits)) as never;
}

/** `terminology://…`, the only item of `matches`. */
export function uri(text: string): Operand<"ANY", never> {
  return new Built(values.uri(text)) as never;
}

/** `NAME(a, b)`: a function of the option `functions`, or one that only a server has. */
export function call<Given extends Argument[]>(
  name: string,
  ...operands: Given
): Comparisons<"ANY", ParamsOf<Given[number]>> {
  return comparable(values.call(name, operands.filter((each) => each !== undefined).map(operandOf))) as never;
}

function rowFunction<Builder>(name: string): Builder {
  return ((...operands: Argument[]) => call(name, ...operands)) as Builder;
}

function aggregate<Made>(name: AggregateNode["name"], path: unknown, distinct?: boolean): Made {
  return new Built(
    values.aggregate(name, name === "COUNT" && !distinct && path === undefined ? undefined : pathOf(path), distinct),
  ) as Made;
}

/** `COUNT(*)` or `COUNT(path)` */
export function COUNT<P extends string = never>(path?: Operand<unknown, P>): Aggregate<"count", NoInfer<P>> {
  return aggregate("COUNT", path);
}

/** `COUNT(DISTINCT path)` */
export function COUNT_DISTINCT<P extends string>(path: Operand<unknown, P>): Aggregate<"count", P> {
  return aggregate("COUNT", path, true);
}

/** `MIN(path)` */
export function MIN<C, P extends string>(path: Operand<C, P>): Aggregate<C, P> {
  return aggregate("MIN", path);
}

/** `MAX(path)` */
export function MAX<C, P extends string>(path: Operand<C, P>): Aggregate<C, P> {
  return aggregate("MAX", path);
}

/** `SUM(path)` */
export function SUM<P extends string>(path: Operand<unknown, P>): Aggregate<"number", P> {
  return aggregate("SUM", path);
}

/** `AVG(path)` */
export function AVG<P extends string>(path: Operand<unknown, P>): Aggregate<"number", P> {
  return aggregate("AVG", path);
}

/** `LENGTH(text)` */
export const LENGTH: RowFunction<"number", [text: Argument]> = /* @__PURE__ */ rowFunction("LENGTH");
/** `CONTAINS(text, part)` */
export const CONTAINS: RowFunction<"boolean", [text: Argument, part: Argument]> =
  /* @__PURE__ */ rowFunction("CONTAINS");
/** `POSITION(part, text)` */
export const POSITION: RowFunction<"number", [part: Argument, text: Argument]> =
  /* @__PURE__ */ rowFunction("POSITION");
/** `SUBSTRING(text, start, length)` */
export const SUBSTRING: RowFunction<"string", [text: Argument, start: Argument, length?: Argument]> =
  /* @__PURE__ */ rowFunction("SUBSTRING");
/** `CONCAT(text, …)` */
export const CONCAT: RowFunction<"string", [text: Argument, ...more: Argument[]]> =
  /* @__PURE__ */ rowFunction("CONCAT");
/** `CONCAT_WS(separator, text, …)` */
export const CONCAT_WS: RowFunction<"string", [separator: Argument, text: Argument, ...more: Argument[]]> =
  /* @__PURE__ */ rowFunction("CONCAT_WS");
/** `ABS(number)` */
export const ABS: RowFunction<"number", [number: Argument]> = /* @__PURE__ */ rowFunction("ABS");
/** `MOD(dividend, divisor)` */
export const MOD: RowFunction<"number", [dividend: Argument, divisor: Argument]> = /* @__PURE__ */ rowFunction("MOD");
/** `CEIL(number)` */
export const CEIL: RowFunction<"number", [number: Argument]> = /* @__PURE__ */ rowFunction("CEIL");
/** `FLOOR(number)` */
export const FLOOR: RowFunction<"number", [number: Argument]> = /* @__PURE__ */ rowFunction("FLOOR");
/** `ROUND(number, places)` */
export const ROUND: RowFunction<"number", [number: Argument, places?: Argument]> = /* @__PURE__ */ rowFunction("ROUND");
/** `CURRENT_DATE()` */
export const CURRENT_DATE: RowFunction<"string", []> = /* @__PURE__ */ rowFunction("CURRENT_DATE");
/** `CURRENT_TIME()` */
export const CURRENT_TIME: RowFunction<"string", []> = /* @__PURE__ */ rowFunction("CURRENT_TIME");
/** `CURRENT_TIMEZONE()` */
export const CURRENT_TIMEZONE: RowFunction<"string", []> = /* @__PURE__ */ rowFunction("CURRENT_TIMEZONE");
/** `NOW()` */
export const NOW: RowFunction<"string", []> = /* @__PURE__ */ rowFunction("NOW");
/** `TERMINOLOGY(operation, service, parameters)` */
export const TERMINOLOGY: RowFunction<"ANY", [operation: string, service: string, parameters: string]> =
  /* @__PURE__ */ rowFunction("TERMINOLOGY");
