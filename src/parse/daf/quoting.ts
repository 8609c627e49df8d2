import { QueryError } from "../../core/error.js";

/** A comparison, and then what its writer took for one value: all up to the next space. */
const COMPARED = /(?<![@>])(?:!~|~|[<>!]?=(?!@)|<|>(?![>|-]))\s*([^\s"']+)/g;
const NEEDS_QUOTES = /^\.|[^\w.+\-\x80-\uffff]/;

/** Adds a hint to an error that an unescaped special character has caused, as in `name ~ ^MT-`. */
export function withQuotingHint(error: QueryError): QueryError {
  const { code, message, span, query } = error;
  if (code !== "syntax" || !span || query === undefined) return error;
  for (const found of query.matchAll(COMPARED)) {
    const word = found[1]!;
    const end = found.index + found[0].length;
    if (found.index > span.start) break;
    // A missing operand is reported at the token after it, which may be past the space that ends the word.
    if (query.slice(end, span.start).trim() !== "") continue;
    const value = word.includes("[") ? word : word.replace(/(?<!\])\]+$/, "");
    if (!NEEDS_QUOTES.test(value.replace(/\\.|\$\{…\}/g, ""))) continue;
    const hint = `to use special characters in a value, put it in double quotes: "${value.slice(0, 80)}"`;
    return new QueryError(code, message, { span, query, hint });
  }
  if (error.hint || !/[$(){},;]/.test(query.charAt(span.start))) return error;
  return new QueryError(code, message, {
    span,
    query,
    hint: "if it is part of a value, put the value in double quotes",
  });
}
