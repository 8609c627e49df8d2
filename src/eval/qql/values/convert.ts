/** From one type to another. The functions that these make take no null. */
import { match } from "ts-pattern";
import { isNumeric, join, optionsOf, sameType, type Type } from "../types.js";
import { Tagged, unmixed } from "./cells.js";
import { numberFormat } from "./format-number.js";
import { dateFormat, timeFormat, timespanFormat } from "./format-time.js";
import { asDecimal, isNumeral, type Numeric, numberText, readDecimal, toFloat, toInteger } from "./numbers.js";
import { readDate, readTime, readTimespan, timeOfDay } from "./temporal.js";

export type Conversion = (value: unknown) => unknown;

export const unchanged: Conversion = (value) => value;

/** A scalar as text. A format that the type does not have is refused here, before any value comes. */
export function formatter(type: Type, format = ""): (value: unknown) => string {
  return unmixed<string>(type, (option) => {
    if (isNumeric(option)) return format ? numberFormat(format, /Integer|Quotient/.test(option.kind)) : numberText;
    return match(option.kind)
      .with("Date", () => dateFormat(format))
      .with("Time", () => timeFormat(format))
      .with("Timespan", () => timespanFormat(format))
      .with("Boolean", () => (value: boolean) => (value ? "True" : "False"))
      .otherwise(() => String);
  });
}

/** `Cast` of a scalar. What cannot be converted is null. */
export function converter(from: Type, to: Type): Conversion {
  return unmixed(from, (option): ((value: never) => unknown) => {
    if (option.kind === to.kind) return unchanged;
    if (to.kind === "Text") return formatter(option);
    if (option.kind === "Text") {
      const read = textReader(to);
      return (text: string) => read(text.trim());
    }
    if (option.kind === "Boolean" && isNumeric(to)) return Number;
    if (isNumeric(option)) return numberConverter(to);
    return option.kind === "Date" && to.kind === "Time" ? timeOfDay : () => null;
  });
}

function numberConverter(to: Type): (value: Numeric) => unknown {
  return match(to.kind)
    .with("Integer", () => toInteger)
    .with("Quotient", () => unchanged)
    .with("Float", () => toFloat)
    .with("Decimal", () => asDecimal)
    .with("Boolean", () => (value: Numeric) => value !== 0)
    .otherwise(() => () => null);
}

const FLOAT_WORDS = /^(?:NaN|-?Infinity)$/;

export function textReader(to: Type): (text: string) => unknown {
  return match(to.kind)
    .with("Integer", () => (text: string) => {
      const decimal = readDecimal(text);
      return decimal === null ? null : toInteger(decimal);
    })
    .with("Decimal", () => readDecimal)
    .with("Float", () => (text: string) => (isNumeral(text) || FLOAT_WORDS.test(text) ? Number(text) : null))
    .with("Boolean", () => (text: string) => (/^(?:true|false)$/i.test(text) ? text.length === 4 : null))
    .with("Date", () => readDate)
    .with("Time", () => readTime)
    .with("Timespan", () => readTimespan)
    .otherwise(() => () => null);
}

/** A value as one of a type that `unify` made from its own. */
export function widener(from: Type, to: Type): Conversion {
  if (sameType(from, to) || from.kind === "Null") return unchanged;
  return unmixed(from, (option): ((value: never) => unknown) => {
    if (to.kind === "Mixed") {
      const target = optionsOf(to).find((each) => join(each, option))!;
      const widen = widener(option, target);
      return (value) => {
        const wide = widen(value);
        return wide == null ? null : new Tagged(target, wide);
      };
    }
    if (option.kind !== "List" || to.kind !== "List") return converter(option, to);
    const widen = widener(option.of, to.of);
    return (list: readonly unknown[]) => list.map((value) => (value == null ? null : widen(value)));
  });
}

/** As a condition: null, false, 0, empty text and an empty list are false. */
export function truthOf(type: Type): (value: unknown) => boolean {
  return unmixed(type, (option): ((value: never) => boolean) => {
    if (option.kind === "List" || option.kind === "Text") return (value: string) => value.length > 0;
    if (option.kind === "Boolean") return Boolean;
    return isNumeric(option) ? (value: Numeric) => value !== 0 : () => true;
  });
}
