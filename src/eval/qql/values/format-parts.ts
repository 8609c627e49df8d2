/** What the format strings of numbers and of times have in common. */
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";

export function badFormat(format: string, what: string, hint?: string): QueryError {
  return new QueryError("value", `${quoted(format)} is no format for ${what}`, { hint });
}

/** A specifier, or literal text. */
export interface FormatPart {
  readonly text: string;
  readonly isLiteral: boolean;
}

/** Splits a custom format. `'…'`, `\x` and whatever the sticky pattern `specifier` does not match are literals. */
export function splitFormat(format: string, specifier: RegExp, what: string): FormatPart[] {
  const parts: FormatPart[] = [];
  for (let at = 0; at < format.length; ) {
    specifier.lastIndex = at;
    const found = specifier.exec(format)?.[0];
    const isQuoted = format[at] === "'";
    const start = at + Number(isQuoted || format[at] === "\\");
    const end = isQuoted ? format.indexOf("'", start) : start + (found?.length ?? 1);
    if (end < 0 || end > format.length) throw badFormat(format, what, "it ends inside a quote or an escape");
    parts.push({ text: format.slice(start, end), isLiteral: found === undefined });
    at = end + Number(isQuoted);
  }
  return parts;
}
