import type { Comparison, NamesNode, Operator } from "./nodes.js";

/** The symbol of each operator that has just one. Its key is also the name of its builder method. */
export const SYMBOLS = {
  axis: "@",
  asAxis: "=@",
  lookupScalar: ".",
  lookupVector: ":",
  lookupMatrix: "::",
  squareColumnIs: "@|",
  squareRowIs: "@-",
  groupBy: "/",
  groupRowsBy: "-/",
  groupColumnsBy: "|/",
  countBy: "*",
  beginMask: "[",
  andMask: "&",
  orMask: "|",
  xorMask: "^",
  endMask: "]",
  ifMissing: "||",
  ifNot: "??",
  eltwise: "%",
  reduce: ">>",
  reduceToRow: ">-",
  reduceToColumn: ">|",
} as const satisfies Record<Exclude<Operator["type"], "compare" | "names">, string>;

/** The builder method of each comparison. */
export const COMPARISONS = {
  "<": "isLess",
  "<=": "isLessEqual",
  "=": "isEqual",
  "!=": "isNotEqual",
  ">=": "isGreaterEqual",
  ">": "isGreater",
  "~": "isMatch",
  "!~": "isNotMatch",
} as const satisfies Record<Comparison, string>;

/** What stands before `?` to list each kind of name. */
export const NAMES_SYMBOLS = {
  scalars: ".",
  axes: "@",
  vectors: ":",
  matrices: "::",
} as const satisfies Record<NamesNode["of"], string>;

export function symbolOf(operator: Operator): string {
  if (operator.type === "compare") return operator.operator;
  return operator.type === "names" ? `${NAMES_SYMBOLS[operator.of]} ?` : SYMBOLS[operator.type];
}
