/** Scalars as programs give them, in data and from their functions, and as they get them in a result. */
import { match } from "ts-pattern";
import type { PropertyType } from "../../../types/qql/model.js";
import { PROPERTY_TYPES, type Type } from "../types.js";
import { unmixed } from "./cells.js";
import { type Conversion, textReader, unchanged } from "./convert.js";
import { asDecimal, fromBigint, toFloat } from "./numbers.js";
import { dateJson, timeJson, timespanJson, validDate } from "./temporal.js";

/** What a value of each type may be given as, for messages. */
export const FORMS: Readonly<Record<PropertyType, string>> = {
  Integer: "an Integer: a whole number, or past 2^53 a bigint or a string of digits",
  Float: 'a Float: a number, "NaN", "Infinity" or "-Infinity"',
  Decimal: "a Decimal: a number, or a string of its digits",
  Text: "Text: a string",
  Boolean: "a Boolean: true or false",
  Date: 'a Date, such as "2024-03-01" or "2024-03-01T08:45:00Z"',
  Time: 'a Time, such as "08:45" or "08:45:30"',
  Timespan: 'a Timespan, such as "PT1H30M" or "01:30:00"',
  Binary: "Binary: base64 or a Uint8Array",
};

/** Reads a value that is not null. One that is not of the type gives null. */
export function scalarReader(type: PropertyType): Conversion {
  const readText = textReader(PROPERTY_TYPES[type]);
  const fromText: Conversion = (value) => (typeof value === "string" ? readText(value) : null);
  return match<PropertyType, Conversion>(type)
    .with("Integer", () => (value) => {
      if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : null;
      return /^-?\d+$/.test(typeof value === "bigint" || typeof value === "string" ? String(value) : "")
        ? readText(String(value))
        : null;
    })
    .with("Float", () => (value) => (typeof value === "number" ? value : fromText(value)))
    .with("Decimal", () => (value) => {
      if (typeof value === "bigint") return asDecimal(fromBigint(value));
      return typeof value === "number" ? asDecimal(value) : fromText(value);
    })
    .with("Text", () => (value) => (typeof value === "string" ? value : null))
    .with("Boolean", () => (value) => (typeof value === "boolean" ? value : null))
    .with("Date", () => (value) => (value instanceof Date ? validDate(value.getTime()) : fromText(value)))
    .with("Time", "Timespan", () => fromText)
    .with("Binary", () => readBinary)
    .exhaustive();
}

function readBinary(value: unknown): string | null {
  if (value instanceof Uint8Array) return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(""));
  return typeof value === "string" && value.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(value) ? value : null;
}

/** Writes a scalar that is not null. */
export function scalarWriter(type: Type): Conversion {
  return unmixed(type, ({ kind }): ((value: never) => unknown) =>
    match(kind)
      .with("Decimal", () => toFloat)
      .with("Date", () => dateJson)
      .with("Time", () => timeJson)
      .with("Timespan", () => timespanJson)
      .otherwise(() => unchanged),
  );
}
