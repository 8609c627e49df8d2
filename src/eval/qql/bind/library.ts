/** The functions that a query can call: the libraries of the handbook, and the user's own. */
import { errorAt, within } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import { addTo } from "../../keys.js";
import type { Run } from "../../run.js";
import { AGGREGATES, type AggregateName, type Bound, type Callable, constant } from "../bound.js";
import { BOOLEAN, DATE, DECIMAL, FLOAT, INTEGER, PROPERTY_TYPES, TEXT, TIME, TIMESPAN, type Type } from "../types.js";
import {
  ceiling,
  checkFormat,
  floor,
  formatText,
  magnitude,
  position,
  rounder,
  substring,
} from "../values/functions.js";
import { timeOfDay, UNITS } from "../values/temporal.js";

export interface Parameter {
  readonly name: string;
  /** An argument of another type is converted. `"number"` keeps any number as it is, and `"scalar"` any scalar. */
  readonly type: Type | "number" | "scalar";
  readonly default?: Bound;
}

export interface Overload {
  readonly name: string;
  readonly namespaces: readonly string[];
  readonly parameters: readonly Parameter[];
  /** Whether any number of scalars may follow. */
  readonly hasRest?: boolean;
  readonly isUsers?: boolean;
  /** An aggregate takes a list, or runs over the rows. */
  readonly aggregate?: AggregateName;
  bind(operands: readonly Bound[], at: object, run: Run): Bound;
}

export function convert(of: Bound, type: Type): Bound {
  if (of.type.kind === type.kind) return of;
  return of.type.kind === "Null" ? constant(null, type) : { op: "convert", of, type };
}

const [MATH, DATES, SPANS, TEXTS] = [["Math"], ["Date", "Dates"], ["TimeSpan"], ["Text", "String"]] as const;
const value = (type: Parameter["type"]): Parameter => ({ name: "value", type });

/** With no `type`, the result has that of the first argument. */
function plain(
  name: string,
  namespaces: readonly string[],
  parameters: Parameter[],
  type: Type | undefined,
  make: Callable["make"],
): Overload {
  const callable = { name, isUsers: false, takesNull: name === "Format", make };
  return {
    name,
    namespaces,
    parameters,
    bind: (operands, at) => ({ op: "call", callable, operands, type: type ?? operands[0]!.type, at }),
  };
}

function conversion(name: string, type: Type, namespaces: readonly string[] = []): Overload {
  return { name, namespaces, parameters: [value("scalar")], bind: ([of]) => convert(of!, type) };
}

function cast([of, name]: readonly Bound[], at: object): Bound {
  const { Binary: _, ...types } = { ...PROPERTY_TYPES, Int: INTEGER, String: TEXT };
  const wanted = name?.op === "constant" ? String(name.value) : undefined;
  const found = Object.entries(types).find(([known]) => known.toLowerCase() === wanted?.toLowerCase());
  if (found) return convert(of!, found[1]);
  const message =
    wanted === undefined ? "Cast takes the name of a type as a constant" : `Cast has no type ${quoted(wanted)}`;
  throw errorAt(at, "type", message, `use ${Object.keys(types).join(", ")}`);
}

/** A constant format that is bad is refused even if no row reaches it. */
function format(): Overload {
  const overload = plain("Format", TEXTS, [{ name: "format", type: TEXT }], TEXT, formatText);
  const bind: Overload["bind"] = (operands, at, run) => {
    const [first, ...values] = operands;
    const types = values.map(({ type }) => type);
    if (first?.op === "constant") within(at, () => checkFormat(String(first.value ?? ""), types));
    return overload.bind(operands, at, run);
  };
  return { ...overload, hasRest: true, bind };
}

const inUnits = (name: string, namespaces: readonly string[]): Overload =>
  plain(name, namespaces, [value(TIMESPAN)], INTEGER, () => {
    const unit = UNITS[name.toLowerCase().replace(/s?$/, "s") as keyof typeof UNITS];
    return (length: number) => Math.trunc(length / unit) + 0;
  });

function builtIn(): Overload[] {
  const text: Parameter = { name: "text", type: TEXT };
  const datePart = (name: string, read: (date: Date) => number): Overload[] => [
    plain(name, DATES, [value(DATE)], INTEGER, () => (date: number) => read(new Date(date))),
    inUnits(name, DATES),
  ];
  return [
    plain(
      "Round",
      MATH,
      [value("number"), { name: "digits", type: INTEGER, default: constant(0, INTEGER) }],
      undefined,
      ([type]) => rounder(type!),
    ),
    plain("Abs", MATH, [value("number")], undefined, () => magnitude),
    plain("Floor", MATH, [value("number")], undefined, () => floor),
    plain("Ceil", MATH, [value("number")], undefined, () => ceiling),
    plain("IsNaN", MATH, [value(FLOAT)], BOOLEAN, () => Number.isNaN),
    plain(
      "IsInf",
      MATH,
      [value(FLOAT)],
      BOOLEAN,
      () => (number: number) => Math.abs(number) === Number.POSITIVE_INFINITY,
    ),
    { name: "Now", namespaces: DATES, parameters: [], bind: (_, __, run) => constant(run.now, DATE) },
    ...datePart("Year", (date) => date.getUTCFullYear()),
    ...datePart("Month", (date) => date.getUTCMonth() + 1),
    ...datePart("Day", (date) => date.getUTCDate()),
    plain("Date", DATES, [value(DATE)], DATE, () => (date: number) => date - timeOfDay(date)),
    conversion("Date", DATE, DATES),
    conversion("Time", TIME, DATES),
    ...["Years", "Months", "Weeks", "Days", "Hours", "Minutes", "Seconds"].map((name) => inUnits(name, SPANS)),
    plain(
      "SubString",
      TEXTS,
      [text, { name: "start", type: INTEGER }, { name: "length", type: INTEGER, default: constant(2 ** 31, INTEGER) }],
      TEXT,
      (_, run) => substring(run),
    ),
    plain("Pos", TEXTS, [text, { name: "search", type: TEXT }], INTEGER, (_, run) => position(run)),
    format(),
    { name: "Cast", namespaces: [], parameters: [value("scalar"), { name: "type", type: TEXT }], bind: cast },
    ...Object.entries({
      Int: INTEGER,
      Decimal: DECIMAL,
      Float: FLOAT,
      Text: TEXT,
      String: TEXT,
      Timespan: TIMESPAN,
    }).map(([name, type]) => conversion(name, type)),
    ...AGGREGATES.map(
      (name): Overload => ({
        name,
        namespaces: ["Aggregate", "Aggregation"],
        parameters: [value("scalar")],
        aggregate: name,
        bind: ([of]) => of!,
      }),
    ),
  ];
}

export class Library {
  readonly overloads: readonly Overload[];
  private readonly byName = new Map<string, Overload[]>();
  private readonly namespaces: ReadonlySet<string>;

  constructor(own: readonly Overload[] = []) {
    this.overloads = [...builtIn(), ...own];
    for (const overload of this.overloads) addTo(this.byName, overload.name.toLowerCase(), overload);
    this.namespaces = new Set(this.overloads.flatMap(({ namespaces }) => namespaces).map((name) => name.toLowerCase()));
  }

  isNamespace(name: string): boolean {
    return this.namespaces.has(name.toLowerCase());
  }

  /** The functions of a namespace, or of all. */
  within(namespace: string | undefined, overloads = this.overloads): readonly Overload[] {
    return namespace === undefined
      ? overloads
      : overloads.filter(({ namespaces }) => namespaces.some((each) => each.toLowerCase() === namespace.toLowerCase()));
  }

  find(name: string, namespace?: string): readonly Overload[] {
    return this.within(namespace, this.byName.get(name.toLowerCase()) ?? []);
  }
}

export function signatureOf({ name, parameters, hasRest }: Overload): string {
  return `${name}(${[...parameters.map((each) => each.name + (each.default ? "?" : "")), ...(hasRest ? ["…"] : [])].join(", ")})`;
}
