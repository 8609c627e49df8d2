import { QueryError } from "../../core/error.js";

/** What a bare value cannot hold: special ASCII, U+0080 to U+00FF (which Julia refuses), spaces, and a first `.`. */
const SPECIAL = /^\.|[^\w.+\-\u0100-\uffff]|\s/g;

/** The options of {@link escapeValue}. */
export interface EscapeOptions {
  /** `"quotes"` (the default) gives `"a | b"`. `"backslash"` gives `a\ \|\ b`, which Julia reads too. */
  readonly style?: "quotes" | "backslash" | undefined;
}

/** A value as the canonical text has it. */
export function backslashed(value: string): string {
  return value === "" ? "''" : value.replace(SPECIAL, "\\$&");
}

/**
 * Makes any string safe to put in query text as one value. One that needs no escape stays as it is.
 *
 * @example
 * escapeValue("a | b"); // "a | b", with the quotes
 */
export function escapeValue(value: string, options?: EscapeOptions): string {
  const escaped = backslashed(checked(value));
  if (value === "" || escaped === value || options?.style === "backslash") return escaped;
  return `"${value.replace(/["\\]/g, "\\$&")}"`;
}

/** Undoes {@link escapeValue}, in either style. */
export function unescapeValue(text: string): string {
  if (checked(text) === "''") return "";
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return (isQuoted ? text.slice(1, -1) : text).replace(/\\(.)/gs, "$1");
}

function checked(text: string): string {
  if (typeof text !== "string") throw new QueryError("usage", `expected a string, not ${typeof text}`);
  return text;
}
