import { QueryError } from "../../core/error.js";

/** A comparison, and then what its writer took for one value: all up to the next space. */
const COMPARED = /(?<![@>])(?:!~|~|[<>!]?=(?!@)|<|>(?![>|-]))\s*([^\s"']+)/g;
const NEEDS_QUOTES = /^\.|[^\w.+\-\x80-\uffff]/;

/** Common slips, each by the text before the error and the text from it on. */
const SLIPS: readonly (readonly [before: RegExp, from: RegExp, hint: string])[] = [
  [/=$/, /^=/, `to test for equality, write one "="`],
  [/&$/, /^&/, `to require both terms, write one "&"`],
  [/>-$/, /^(?:\d|inf\b)/i, `">-" starts a reduction; to compare with a negative number, put a space after ">"`],
  [/\S-$/, /^\//, `a name may end in "-", so put a space before "-/"`],
  [/\s$/, /^\.\d/, `a value cannot start with ".": write 0.5, not .5`],
];
/** How much text around an error shows a slip. */
const NEAR = 4;

/** Adds a hint to an error that the splitting into tokens has caused, as in `name ~ ^MT-` or `age >-1`. */
export function withTokenHint(error: QueryError): QueryError {
  const { code, message, span, query } = error;
  if (!span || query === undefined) return error;
  const at = span.start;
  const [before, from] = [query.slice(Math.max(at - NEAR, 0), at), query.slice(at, at + NEAR)];
  const slip = SLIPS.find((it) => it[0].test(before) && it[1].test(from))?.[2];
  const quoting = code === "syntax" ? quotingHint(query, at) : undefined;
  const isStray = code === "syntax" && !error.hint && /^[$(){},;]/.test(from);
  const hint = quoting ?? slip ?? (isStray ? "if it is part of a value, put the value in double quotes" : undefined);
  return hint === undefined ? error : new QueryError(code, message, { span, query, hint });
}

function quotingHint(query: string, at: number): string | undefined {
  for (const found of query.matchAll(COMPARED)) {
    const word = found[1]!;
    if (found.index > at) break;
    // A missing operand is reported at the token after it, which may be past the space that ends the word.
    if (query.slice(found.index + found[0].length, at).trim() !== "" || found[0].startsWith("==")) continue;
    const value = word.includes("[") ? word : word.replace(/(?<!\])\]+$/, "");
    if (!NEEDS_QUOTES.test(value.replace(/\\.|\$\{…\}/g, ""))) continue;
    return `to use special characters in a value, put it in double quotes: "${value.slice(0, 80)}"`;
  }
  return undefined;
}
