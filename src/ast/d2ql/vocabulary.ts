import type { Operator } from "./nodes.js";
import type { SinkFormat } from "./program-nodes.js";

export const RESERVED: ReadonlySet<string> = /* @__PURE__ */ new Set(
  /* @__PURE__ */ "define function read where select transform order limit skip count group by fold as asc desc and or xor implies in is contains like div mod true false null".split(
    " ",
  ),
);

/** The infix operators, from the loosest level to the tightest. */
export const LEVELS: readonly (readonly Operator[])[] = [
  ["implies"],
  ["or", "xor"],
  ["and"],
  ["=", "!=", "~", "!~"],
  ["<", "<=", ">", ">=", "in", "contains", "is"],
  ["+", "-"],
  ["*", "/", "div", "mod"],
];

export const SINK_FORMATS: readonly SinkFormat[] = ["json", "ndjson", "csv"];

export const EXPRESSION_TYPES = ["literal", "variable", "array", "object", "unary", "operation", "path"] as const;

export function levelOf(operator: Operator): number {
  return LEVELS.findIndex((level) => level.includes(operator));
}

/** Whether the text can follow a `.` or be a bare key: a name, or a reserved word. */
export function isWord(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(text);
}

export function isName(text: string): boolean {
  return isWord(text) && !RESERVED.has(text);
}

/** Whether the variable is one that the stage or the method gives. */
export function isFocusVariable(name: string): name is "this" | "index" | "rows" {
  return name === "this" || name === "index" || name === "rows";
}
