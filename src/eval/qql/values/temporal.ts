/** Dates, Times and Timespans as milliseconds, and their text. Local time is UTC. */
import { type Moment, readDateTime, readDuration, readTimeOfDay } from "../../../core/time.js";

export const DAY = 86_400_000;
const YEAR = 365.25 * DAY;

/** The length of each unit of a Timespan. */
export const UNITS = {
  years: YEAR,
  months: YEAR / 12,
  weeks: 7 * DAY,
  days: DAY,
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1000,
} as const;

type Unit = keyof typeof UNITS;

/** The years 1 to 9999. */
const FIRST_DATE = -62_135_596_800_000;
const LAST_DATE = 253_402_300_799_999;

export const validDate = (value: number): number | null => (value >= FIRST_DATE && value <= LAST_DATE ? value : null);
export const validTimespan = (value: number): number | null => (Number.isSafeInteger(value) ? value + 0 : null);
export const timeOfDay = (value: number): number => ((value % DAY) + DAY) % DAY;

const CLOCK = String.raw`\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?(?:[+-]\d\d(?::?\d\d)?)?`;
const DATE_TEXT = /* @__PURE__ */ new RegExp(String.raw`^\d{4}-\d\d-\d\d(?:[T ]${CLOCK})?$`);
const TIME_TEXT = /* @__PURE__ */ new RegExp(`^${CLOCK}$`);

/** `Z+02` is the handbook's way to write `+02`. */
const standard = (text: string): string => text.replace(" ", "T").replace(/Z(?=.)/, "");
const milliseconds = ({ seconds, microseconds }: Moment): number => seconds * 1000 + Math.floor(microseconds / 1000);

export function readDate(text: string): number | null {
  const moment = DATE_TEXT.test(text) ? readDateTime(standard(text)) : undefined;
  return moment ? validDate(milliseconds(moment)) : null;
}

export function readTime(text: string): number | null {
  const moment = TIME_TEXT.test(text) ? readTimeOfDay(standard(text)) : undefined;
  return moment ? timeOfDay(milliseconds(moment)) : null;
}

/** `[d.]hh:mm:ss`, `mm:ss` or `ss` */
const SLOTS = /^(?:(?:(?:(\d+)\.)?(\d+):)?(\d+):)?(\d+(?:\.\d+)?)$/;
const WORDS = /^(\d+(?:\.\d+)?)\s*(year|month|week|day|hour|minute|second)s?$/i;

export function readTimespan(text: string): number | null {
  const isNegative = text.startsWith("-");
  const length = lengthOf(text.slice(Number(isNegative)));
  return validTimespan(Math.round(length) * (isNegative ? -1 : 1));
}

/** NaN for text that is no Timespan. */
function lengthOf(text: string): number {
  const duration = text.startsWith("P") ? readDuration(text) : undefined;
  if (duration) return (Object.keys(UNITS) as Unit[]).reduce((sum, unit) => sum + duration[unit] * UNITS[unit], 0);
  const slots = SLOTS.exec(text);
  if (slots) {
    const [, days = 0, hours = 0, minutes = 0, seconds = 0] = slots;
    return (((+days * 24 + +hours) * 60 + +minutes) * 60 + +seconds) * 1000;
  }
  return text.split(",").reduce((sum, part) => {
    const [, count, unit] = WORDS.exec(part.trim()) ?? [];
    return sum + Number(count) * UNITS[`${unit?.toLowerCase()}s` as Unit];
  }, 0);
}

export function dateJson(value: number): string {
  const text = new Date(value).toISOString();
  if (value % DAY === 0) return text.slice(0, 10);
  return value % 1000 === 0 ? `${text.slice(0, 19)}Z` : text;
}

export function timeJson(value: number): string {
  return new Date(value).toISOString().slice(11, value % 1000 === 0 ? 19 : 23);
}

/** The components of a Timespan, without its sign. */
export function componentsOf(value: number): Record<"days" | "hours" | "minutes" | "seconds" | "fraction", number> {
  const length = Math.abs(value);
  return {
    days: Math.floor(length / DAY),
    hours: Math.floor(length / UNITS.hours) % 24,
    minutes: Math.floor(length / UNITS.minutes) % 60,
    seconds: Math.floor(length / 1000) % 60,
    fraction: length % 1000,
  };
}

export function timespanJson(value: number): string {
  if (value === 0) return "PT0S";
  const { days, hours, minutes, seconds, fraction } = componentsOf(value);
  const part = (count: number, unit: string): string => (count > 0 ? count + unit : "");
  const last = fraction > 0 ? `${seconds}.${String(fraction).padStart(3, "0")}S` : part(seconds, "S");
  const time = part(hours, "H") + part(minutes, "M") + last;
  return `${value < 0 ? "-" : ""}P${part(days, "D")}${time && `T${time}`}`;
}
