/** The builder's methods, and the text that each stands for. */
import type { InfixOperator, Macro } from "../../ast/qql/nodes.js";

export const OPERATORS: Readonly<Record<string, InfixOperator>> = {
  eq: "=",
  ne: "<>",
  lt: "<",
  lte: "<=",
  gt: ">",
  gte: ">=",
  in: "in",
  contains: "contains",
  beginsWith: "beginswith",
  endsWith: "endswith",
  like: "like",
  matches: "matches",
  matchesRegex: "matchesregex",
  and: "and",
  or: "or",
  orElse: "??",
  plus: "+",
  minus: "-",
  times: "*",
  dividedBy: "/",
  mod: "%",
  formattedAs: "formattedas",
};

/** The operators whose method takes any number of operands. */
export const TAKES_MANY = ["and", "or", "orElse", "plus", "minus", "times"];

export const PREFIXES = { not: "not", negate: "-", isNull: "isnull" } as const;
export const POSTFIXES = { isEmpty: "empty", isNotEmpty: "not empty" } as const;

export const MACRO_METHODS: Readonly<Record<string, Macro>> = {
  default: "default",
  defaultText: "defaulttext",
  primary: "primary",
  properties: "properties",
  relatedObjects: "relatedobjects",
  relatedLists: "relatedlists",
  all: "all",
};

/** The functions that are methods. Each is named as in the library, with a small first letter. */
export const FUNCTIONS: readonly string[] =
  /* @__PURE__ */ "any empty first last min max count sum average median round abs floor ceil isNaN isInf year month day date time years months weeks days hours minutes seconds subString pos int decimal float text timespan".split(
    " ",
  );

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** The sections that have items, with their methods, in the order in which a person would call them. */
export const SECTION_ORDER = [
  ["groupby", "groupBy"],
  ["select", "select"],
  ["distinct", "distinct"],
  ["where", "where"],
  ["having", "having"],
  ["orderby", "orderBy"],
] as const;
