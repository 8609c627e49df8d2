import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";

/** The keywords, in lower case. The names of single-row functions are not among them. */
export const RESERVED: ReadonlySet<string> = /* @__PURE__ */ new Set([
  ...["select", "distinct", "top", "forward", "backward", "as", "from", "contains", "where"],
  ...["order", "by", "asc", "ascending", "desc", "descending", "limit", "offset"],
  ...["and", "or", "not", "exists", "like", "matches", "version", "latest_version", "all_versions"],
  ...["true", "false", "null", "count", "min", "max", "sum", "avg"],
]);

export const ARCHETYPE_ID =
  /(?:[A-Za-z](?:[\w-]|%[\dA-Fa-f]{2})*(?:\.[A-Za-z](?:[\w-]|%[\dA-Fa-f]{2})*)*::)?[A-Za-z]\w*-[A-Za-z]\w*-[A-Za-z]\w*\.[A-Za-z][\w-]*\.v\d+(?:\.\d+)*(?:-(?:rc|alpha)(?:\.\d+)?)?/y;
export const TERM_CODE = /[\w.-]+(?:\([\w.-]+\))?::[\w.-]+/y;
export const URI = /[A-Za-z][A-Za-z\d+.-]*:(?:[\w.~!$&'()*+,;=:@/?#[\]-]|%[\dA-Fa-f]{2})*/y;
export const WORD = /[A-Za-z]\w*/y;
const CODE = /^(?:at|id)\d+(?:\.(?:0|[1-9]\d*))*$/;

/** Whether one of the patterns above matches all of the text. */
export function spells(pattern: RegExp, text: string): boolean {
  pattern.lastIndex = 0;
  return typeof text === "string" && pattern.test(text) && pattern.lastIndex === text.length;
}

/** Whether the text is an at-code or an id-code. */
export function isCode(text: string): boolean {
  return CODE.test(text);
}

/** Whether the text can stand alone in brackets. */
export function isNodeId(text: string): boolean {
  return isCode(text) || spells(ARCHETYPE_ID, text);
}

/** The name of an attribute or a parameter, which may be a keyword. */
export function checkWord(name: string, what: string): string {
  if (spells(WORD, name)) return name;
  throw new QueryError("syntax", `${quoted(String(name))} cannot be ${what}`, {
    hint: "a name is a letter from A to Z, then letters, digits and underscores",
  });
}

/** The name of a variable, an alias, a class or a function. */
export function checkIdentifier(name: string, what: string): string {
  if (!RESERVED.has(checkWord(name, what).toLowerCase()) && !isCode(name)) return name;
  throw new QueryError("syntax", `${quoted(name)} cannot be ${what}: AQL reserves it`);
}
