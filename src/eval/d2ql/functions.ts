import type { BuiltIn } from "../../ast/d2ql/functions.js";
import { timestamp } from "../../ast/d2ql/values.js";
import { type Behaviour, ofValues, type Site, wholeNumber } from "./behaviour.js";
import { COLLECTION_FUNCTIONS } from "./collection-functions.js";
import type { Items } from "./items.js";
import { finite, numeric, roundHalfEven } from "./numbers.js";
import { TEXT_FUNCTIONS } from "./text-functions.js";

/** A function of exactly one numeric item. Any other input gives nothing. */
function ofNumber(apply: (number: number, site: Site, argument: Items | undefined) => number): Behaviour {
  return ofValues((input, site, argument) => {
    if (typeof input === "string") site.run.tick(input.length >>> 4);
    const number = numeric(input);
    return number === undefined ? null : finite(apply(number, site, argument), site.call);
  });
}

function ofClock(cut: (instant: string) => string): Behaviour {
  return ({ run }) => {
    const text = cut(timestamp(new Date(run.now)));
    return () => text;
  };
}

export const FUNCTIONS: Readonly<Record<BuiltIn, Behaviour>> = {
  ...COLLECTION_FUNCTIONS,
  ...TEXT_FUNCTIONS,
  abs: ofNumber((number) => Math.abs(number)),
  toDecimal: ofNumber((number) => number),
  toInteger: ofNumber((number) => Math.trunc(number)),
  round: ofNumber((number, site, places = 0) => roundHalfEven(number, wholeNumber(places, site))),
  today: ofClock((instant) => instant.slice(0, instant.indexOf("T"))),
  now: ofClock((instant) => instant),
};
