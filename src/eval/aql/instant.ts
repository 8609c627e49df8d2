import { type Moment, readDateTime } from "../../core/time.js";

/** The spelling that nearly all records use, on a day that every month has or that {@link dayNumber} checks. */
const USUAL =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,6})?(?:Z|[+-][01]\d:[0-5]\d)$/;
const SHORTEST_MONTH = 28;
const FRACTION = "2024-03-01T08:45:07.".length;
const OFFSET = "+01:00".length;

/** {@link readDateTime}, several times as fast on the usual spelling: a filter or a sort by time reads one a row. */
export function readInstant(text: string): Moment | undefined {
  const day = USUAL.test(text) ? dayNumber(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)) : undefined;
  if (day === undefined) return readDateTime(text);
  const zone = text.length - (text.endsWith("Z") ? 1 : OFFSET);
  const offset = zone === text.length - 1 ? 0 : minutes(text, zone + 1) * (text[zone] === "-" ? -1 : 1);
  return {
    seconds: (day * 1440 + minutes(text, 11) - offset) * 60 + digits(text, 17, 19),
    microseconds: zone > FRACTION ? digits(text, FRACTION, zone) * 10 ** (FRACTION + 6 - zone) : 0,
  };
}

function digits(text: string, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) value = value * 10 + text.charCodeAt(i) - 48;
  return value;
}

/** Reads `hh:mm`. */
const minutes = (text: string, at: number): number => digits(text, at, at + 2) * 60 + digits(text, at + 3, at + 5);

/** The days from 1970, if the month has that day. */
function dayNumber(year: number, month: number, day: number): number | undefined {
  const number = firstOfMonth(year, month) + day - 1;
  return day <= SHORTEST_MONTH || number < firstOfMonth(year, month + 1) ? number : undefined;
}

/** Counts years from March, so that a leap day is the last of its year. */
function firstOfMonth(year: number, month: number): number {
  const [years, months] = month > 2 ? [year, month - 3] : [year - 1, month + 9];
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * months + 2) / 5) - 719_468;
}
