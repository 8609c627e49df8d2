/** .NET's format strings for Dates, Times and Timespans, in the invariant culture. */
import { getOwn } from "../../../core/json.js";
import { badFormat, splitFormat } from "./format-parts.js";
import { componentsOf, DAY } from "./temporal.js";

type Format = (value: number) => string;
type Specifiers<Subject> = Readonly<Record<string, (subject: Subject) => string | number>>;

const MONTHS = "January February March April May June July August September October November December";
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");
const month = (date: Date): string => MONTHS.split(" ")[date.getUTCMonth()]!;
const weekday = (date: Date): string => WEEKDAYS.split(" ")[date.getUTCDay()]!;

const CLOCK: Specifiers<Date> = {
  HH: (date) => pad(date.getUTCHours()),
  H: (date) => date.getUTCHours(),
  hh: (date) => pad(date.getUTCHours() % 12 || 12),
  h: (date) => date.getUTCHours() % 12 || 12,
  mm: (date) => pad(date.getUTCMinutes()),
  m: (date) => date.getUTCMinutes(),
  ss: (date) => pad(date.getUTCSeconds()),
  s: (date) => date.getUTCSeconds(),
  fff: (date) => pad(date.getUTCMilliseconds(), 3),
  tt: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
};

const CALENDAR: Specifiers<Date> = {
  yyyy: (date) => pad(date.getUTCFullYear(), 4),
  yy: (date) => pad(date.getUTCFullYear() % 100),
  MMMM: month,
  MMM: (date) => month(date).slice(0, 3),
  MM: (date) => pad(date.getUTCMonth() + 1),
  M: (date) => date.getUTCMonth() + 1,
  dddd: weekday,
  ddd: (date) => weekday(date).slice(0, 3),
  dd: (date) => pad(date.getUTCDate()),
  d: (date) => date.getUTCDate(),
};

const SPAN: Specifiers<ReturnType<typeof componentsOf>> = {
  dd: ({ days }) => pad(days),
  d: ({ days }) => days,
  hh: ({ hours }) => pad(hours),
  h: ({ hours }) => hours,
  mm: ({ minutes }) => pad(minutes),
  m: ({ minutes }) => minutes,
  ss: ({ seconds }) => pad(seconds),
  s: ({ seconds }) => seconds,
  fff: ({ fraction }) => pad(fraction, 3),
};

const STANDARD_TIMES: Readonly<Record<string, string>> = { t: "HH:mm", T: "HH:mm:ss" };
const STANDARD_DATES: Readonly<Record<string, string>> = {
  d: "MM/dd/yyyy",
  D: "dddd, dd MMMM yyyy",
  f: "dddd, dd MMMM yyyy HH:mm",
  F: "dddd, dd MMMM yyyy HH:mm:ss",
  g: "MM/dd/yyyy HH:mm",
  G: "MM/dd/yyyy HH:mm:ss",
  M: "MMMM dd",
  Y: "yyyy MMMM",
  s: "yyyy-MM-ddTHH:mm:ss",
  u: "yyyy-MM-dd HH:mm:ssZ",
};

/** A format of one letter is a standard one. */
function expanded(format: string, standard: Readonly<Record<string, string>>, what: string): string {
  const custom = /^[a-z]$/i.test(format) ? getOwn(standard, format) : format;
  if (custom === undefined) throw badFormat(format, what, `the standard ones are ${Object.keys(standard).join(" ")}`);
  return custom;
}

function custom<Subject>(format: string, specifiers: Specifiers<Subject>, what: string): (subject: Subject) => string {
  const letters = specifiers === SPAN ? /([dhmsf])\1*/y : /([yMdHhmsft])\1*/y;
  const parts = splitFormat(format, letters, what).map(({ text, isLiteral }) => {
    const part = isLiteral ? () => text : getOwn(specifiers, text);
    if (!part) throw badFormat(format, what, `the specifiers are ${Object.keys(specifiers).join(" ")}`);
    return part;
  });
  return (subject) => parts.map((part) => part(subject)).join("");
}

/** An empty format is the default one, here and below. */
export function dateFormat(format: string): Format {
  if (format === "") {
    return (value) =>
      new Date(value)
        .toISOString()
        .replace("T", " ")
        .slice(0, value % DAY === 0 ? 10 : 19);
  }
  const pattern = expanded(format, { ...STANDARD_DATES, ...STANDARD_TIMES }, "a Date");
  const write = custom(pattern, { ...CALENDAR, ...CLOCK }, "a Date");
  return (value) => write(new Date(value));
}

export function timeFormat(format: string): Format {
  const write = custom(expanded(format || "T", STANDARD_TIMES, "a Time"), CLOCK, "a Time");
  return (value) => write(new Date(value));
}

export function timespanFormat(format: string): Format {
  const pattern = expanded(format, { c: "" }, "a Timespan");
  const write = custom(pattern || "hh:mm:ss", SPAN, "a Timespan");
  if (pattern !== "") return (value) => write(componentsOf(value));
  return (value) => {
    const parts = componentsOf(value);
    const fraction = parts.fraction > 0 ? `.${pad(parts.fraction, 3)}0000` : "";
    return (value < 0 ? "-" : "") + (parts.days > 0 ? `${parts.days}.` : "") + write(parts) + fraction;
  };
}
