/** A point in time or in the day, as ISO 8601 spells it. */
export interface Moment {
  /** Whole seconds from 1970-01-01T00:00:00Z or, for a time of day, from midnight UTC. The offset is applied. */
  readonly seconds: number;
  /** The fraction of a second, from 0 to 999,999. */
  readonly microseconds: number;
}

/** The parts of an ISO 8601 duration. Each language has its own length for a year and a month. */
export interface Duration {
  readonly negative: boolean;
  readonly years: number;
  readonly months: number;
  readonly weeks: number;
  readonly days: number;
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: number;
}

const DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?|(\d\d)(\d\d)?)?$/;
const TIME = /^(\d\d)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?$/;
const DURATION =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:[.,]\d+)?)S)?)?$/;

/** The seconds from 1970 to the start of a day, or undefined if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  const milliseconds = date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? milliseconds / 1000 : undefined;
}

/** Reads a date with an optional time, extended or basic. Missing parts take their least value; no zone means UTC. */
export function readDateTime(text: string): Moment | undefined {
  const split = text.indexOf("T");
  const date = DATE.exec(split < 0 ? text : text.slice(0, split));
  const day = date
    ? startOfDay(Number(date[1]), Number(date[2] ?? date[4] ?? 1), Number(date[3] ?? date[5] ?? 1))
    : undefined;
  const time = split < 0 ? { seconds: 0, microseconds: 0 } : readTimeOfDay(text.slice(split + 1));
  return day === undefined || !time ? undefined : { seconds: day + time.seconds, microseconds: time.microseconds };
}

/** Reads a time of day. An offset may carry `seconds` below 0 or past a day. */
export function readTimeOfDay(text: string): Moment | undefined {
  const parts = TIME.exec(text);
  if (!parts) return undefined;
  const [, hour = "0", minute = "0", second = "0", fraction = "", sign, zoneHour = "0", zoneMinute = "0"] = parts;
  if (+hour > 23 || +minute > 59 || +second > 59 || +zoneHour > 23 || +zoneMinute > 59) return undefined;
  const offset = (sign === "-" ? -60 : 60) * (+zoneHour * 60 + +zoneMinute);
  return {
    seconds: +hour * 3600 + +minute * 60 + +second - offset,
    microseconds: Number(fraction.slice(0, 6).padEnd(6, "0")),
  };
}

/** Reads a duration such as `P1Y2M3DT4H5M6.5S`, with an optional leading `-`. */
export function readDuration(text: string): Duration | undefined {
  const parts = DURATION.exec(text);
  if (!parts) return undefined;
  const [years = 0, months = 0, weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = parts
    .slice(2)
    .map((part: string | undefined) => Number(part?.replace(",", ".") ?? 0));
  return { negative: parts[1] !== undefined, years, months, weeks, days, hours, minutes, seconds };
}
