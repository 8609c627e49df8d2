/**
 * How an argument is evaluated. `p`, a body: once for each item of the input, with that item as its focus. `e`: once,
 * with the whole input as its focus. `v`, a value: on the focus of the expression that holds the call.
 */
export type ArgumentKind = "p" | "e" | "v";

/** The built-in functions: a letter for the kind of each argument, with `?` before those that may be left out. */
export const SIGNATURES = {
  where: "p",
  select: "p",
  exists: "?p",
  all: "p",
  empty: "",
  not: "?e",
  iif: "ee?e",
  first: "",
  last: "",
  tail: "",
  skip: "v",
  take: "v",
  count: "?e",
  distinct: "",
  isDistinct: "",
  union: "v",
  combine: "v",
  sum: "?e",
  min: "?e",
  max: "?e",
  avg: "?e",
  join: "?v",
  toString: "",
  today: "",
  now: "",
  upper: "",
  lower: "",
  trim: "",
  length: "",
  startsWith: "v",
  endsWith: "v",
  contains: "v",
  indexOf: "v",
  substring: "v?v",
  replace: "vv",
  split: "v",
  toChars: "",
  matches: "v",
  abs: "",
  toDecimal: "",
  toInteger: "",
  round: "?v",
} as const;

export type BuiltIn = keyof typeof SIGNATURES;

/**
 * A function of your own. It gets each argument collapsed, after the input if it is called as a method: `slug(name)`
 * and `name.slug()` are the same call. It gives JSON, where an array is a collection and `undefined` is empty.
 */
export type HostFunction = (...values: never[]) => unknown;

/** The option that adds functions to the language. */
export interface FunctionOptions {
  /** Your own functions, by name. `parse` and `fromJson` need them too, as they refuse an unknown function. */
  readonly functions?: Readonly<Record<string, HostFunction>> | undefined;
}

export function isBuiltIn(name: string): name is BuiltIn {
  return Object.hasOwn(SIGNATURES, name);
}

/** The kind of every argument of a function. Those of a defined function are values. */
export function argumentKind(name: string): ArgumentKind {
  return isBuiltIn(name) ? ((SIGNATURES[name].at(-1) ?? "v") as ArgumentKind) : "v";
}

/** The fewest and the most arguments of a built-in function. */
export function arityOf(name: BuiltIn): [least: number, most: number] {
  const [required = "", optional = ""] = SIGNATURES[name].split("?");
  return [required.length, required.length + optional.length];
}

/** What is wrong with giving a function so many arguments, if anything. */
export function arityFault(name: string, [least, most]: readonly [number, number], given: number): string | undefined {
  if (given >= least && given <= most) return undefined;
  return `${name}() takes ${least === most ? most : `${least} or ${most}`} argument${most === 1 ? "" : "s"}, not ${given}`;
}
