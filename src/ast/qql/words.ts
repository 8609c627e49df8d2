import type { Link, Macro } from "./nodes.js";

export const MACROS: readonly Macro[] = [
  "default",
  "defaulttext",
  "primary",
  "properties",
  "relatedobjects",
  "relatedlists",
  "all",
];

/** The keywords that start a statement or an item with no separator before it. */
export const STARTERS: readonly string[] =
  /* @__PURE__ */ "var select distinct where orderby groupby by having limit offset include group objects selectobjects".split(
    " ",
  );

/** How tightly each kind of expression binds. */
export const NOT = 4;
export const EQUALITY = 5;
export const UNARY = 9;
export const PATH = 10;

const LEVELS = [
  "",
  "??",
  "or",
  "and",
  "",
  "= <> in contains beginswith endswith like matches matchesregex",
  "< <= > >=",
  "+ -",
  "* / % formattedas",
];

/** The level of each infix operator. Those of equality and relation also have a `cs_` form. */
export const INFIX: ReadonlyMap<string, number> = /* @__PURE__ */ (() =>
  new Map(
    LEVELS.flatMap((operators, level) =>
      (operators.match(/\S+/g) ?? [])
        .flatMap((operator) => (level === EQUALITY || level === EQUALITY + 1 ? [operator, `cs_${operator}`] : operator))
        .map((operator) => [operator, level] as const),
    ),
  ))();

export function levelOf(link: Link): number {
  return INFIX.get(link.operator) ?? EQUALITY;
}

const OTHERS =
  "dynamic not empty asc desc pos cs_ isnull class true false null global current predecessor property loadgroup";

export const RESERVED: ReadonlySet<string> = /* @__PURE__ */ (() =>
  new Set([...STARTERS, ...MACROS, ...OTHERS.split(" "), ...INFIX.keys()].filter((word) => /^\w+$/.test(word))))();

export function isName(text: unknown): text is string {
  return typeof text === "string" && /^[_a-zA-Z]\w*$/.test(text);
}

export function isInteger(text: string): boolean {
  return /^\d+(?:_\d+)*$/.test(text);
}

export const NUMBER = /(?:\d+(?:_\d+)*(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?[mf]?/iy;
