/** The options that the commands share, and what they mean to the API. */
import { InvalidArgumentError, Option } from "commander";
import type { FileOptions } from "../files.js";
import type { Json, Limits } from "../shared.js";
import type { Data, Flags, Format, Request } from "./language.js";
import { exampleData } from "./locations.js";

/** What the options of a command said. It is plain data, so that it can be sent to another process. */
export interface Settings extends Limits, Omit<FileOptions, "limits"> {
  readonly file?: readonly string[];
  readonly data?: string;
  readonly param?: Readonly<Record<string, Json>>;
  readonly now?: string;
  readonly nativeRegex?: boolean;
  readonly format?: Format;
  readonly rows?: number;
  readonly allowFormulas?: boolean;
  readonly pretty?: boolean;
  readonly port?: number;
  readonly flags: Flags;
}

export const FORMATS: readonly Format[] = ["table", "json", "ndjson", "csv"];

const inGroup = (heading: string, ...options: Option[]): Option[] => options.map((option) => option.helpGroup(heading));
const counted = (spec: string, help: string): Option => new Option(spec, help).argParser(readCount);

export const fileOption = (): Option =>
  new Option("-f, --file <path>", "read a query from a file; - is standard input").argParser(
    (path, earlier: string[] = []) => [...earlier, path],
  );

export const dataOption = (help: string): Option => new Option("-d, --data <path>", help);

export const portOption = (): Option => counted("--port <number>", "the port on loopback (default: a free one)");

export const runOptions = (): Option[] => [
  new Option("-p, --param <name=value>", "a parameter: JSON, or else text; may be repeated").argParser(withParam),
  new Option("--now <instant>", "the current time, in ISO 8601"),
  new Option("--native-regex", "allow lookahead and backreferences, with no bound on their time"),
];

export const outputOptions = (): Option[] =>
  inGroup(
    "Output:",
    new Option("--format <format>", "how to write the result; a table by default").choices(FORMATS),
    counted("--rows <count>", "the most rows of a table (default: 100 in a terminal, or else all)"),
    new Option("--allow-formulas", "in CSV, leave text that a spreadsheet would run as it is"),
  );

export const encodingOption = (): Option =>
  new Option("--encoding <label>", "of files with no byte-order mark, such as windows-1251");

export const readingOptions = (): Option[] =>
  inGroup(
    "Reading files (worked out from each file, unless given):",
    encodingOption(),
    new Option("--delimiter <character>", "between the cells of CSV").argParser((text) =>
      text === "tab" || text === "\\t" ? "\t" : text,
    ),
    new Option("--decimal <mark>", "the decimal mark of CSV").choices([".", ","]),
    counted("--header-line <number>", "the line of CSV that names the columns"),
    new Option("--text-columns <names>", "columns of CSV that stay text, parted by commas").argParser((names) =>
      names.split(",").map((name) => name.trim()),
    ),
  );

export const parseLimits = (): Option[] =>
  inGroup(
    "Limits (a number, or Infinity):",
    counted("--max-query-length <count>", "characters in a query"),
    counted("--max-depth <count>", "levels of nesting in a query or in data"),
  );

export const runLimits = (): Option[] =>
  inGroup(
    "Limits (a number, or Infinity):",
    counted("--max-values <count>", "values that a run holds at once"),
    counted("--max-string-length <count>", "characters in a string that a query makes"),
    counted("--max-bytes <count>", "bytes in one numeric array, or one reply of a server"),
    counted("--timeout-ms <count>", "milliseconds that a run may take"),
  );

function readCount(text: string): number {
  const count = text.trim() === "" ? Number.NaN : Number(text.replaceAll("_", ""));
  if (count >= 0 && Math.floor(count) === count) return count;
  throw new InvalidArgumentError("Give a whole number, 0 or more.");
}

/** The parameters with one more, from `name=value`. The name may keep the language's `$` or `:`. */
export function withParam(pair: string, earlier: Settings["param"]): Record<string, Json> {
  const [, name, text] = /^[$:]?([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined || text === undefined) throw new InvalidArgumentError("Write it as name=value.");
  return { ...earlier, [name]: readValue(text) };
}

/** A number that would lose digits, such as a long identifier, stays text. So does a code like `12E3`. */
function readValue(text: string): Json {
  try {
    const value: Json = JSON.parse(text);
    if (typeof value !== "number") return value;
    const isExact = /^-?\d+$/.test(text) ? Number.isSafeInteger(value) : Number.isFinite(value);
    return isExact && !/^\d+E\d+$/.test(text) ? value : text;
  } catch {
    return text;
  }
}

export function limitsOf(settings: Settings): Limits {
  const { maxQueryLength, maxDepth, maxValues, maxStringLength, maxBytes, timeoutMs } = settings;
  return given({ maxQueryLength, maxDepth, maxValues, maxStringLength, maxBytes, timeoutMs });
}

export function fileOptionsOf(settings: Settings): FileOptions {
  const { encoding, delimiter, decimal, headerLine, textColumns } = settings;
  return given({ encoding, delimiter, decimal, headerLine, textColumns, limits: limitsOf(settings) });
}

export function dataOf(language: string, settings: Settings): Data {
  const { data, flags } = settings;
  const location = data ?? exampleData(language);
  return { location, isExample: data === undefined, options: fileOptionsOf(settings), flags };
}

export function requestOf(settings: Settings, control: Request["options"] = {}): Request {
  const { param: params, now, nativeRegex, flags, allowFormulas = false } = settings;
  return { options: given({ params, now, nativeRegex, limits: limitsOf(settings), ...control }), flags, allowFormulas };
}

function given<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<Options>;
}
