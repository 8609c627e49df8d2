/** Finds the parts of a double-quoted string. */
import type { Span } from "../../core/error.js";
import type { Scanner } from "../scanner.js";

export type Mark = Span &
  (
    | { readonly kind: "<" | ">" | "??" }
    | { readonly kind: "text"; readonly text: string }
    /** `text` is the expression without its escapes, and `offsets` the place of each of its characters and its end. */
    | { readonly kind: "hole"; readonly text: string; readonly offsets: number[]; readonly format: string | undefined }
  );

/** By whether the string is verbatim, and whether a group is open. An escape is checked when it is read. */
const TEXT = [
  [/(?:[^\\"<>{}\r\n]|\\.){1,999}/y, /(?:[^\\"<>{}\r\n?]|\\.|\?(?!\?)){1,999}/y],
  [/(?:[^"<>{}]|(["<>{}])\1){1,999}/y, /(?:[^"<>{}?]|(["<>{}])\1|\?(?!\?)){1,999}/y],
] as const;

/** Reads from the opening quote past the closing one. */
export function scanFormatted(scanner: Scanner, verbatim: boolean): Mark[] {
  const opened = [scanner.position++];
  const marks: Mark[] = [];
  for (;;) {
    const start = scanner.position;
    const pattern = TEXT[verbatim ? 1 : 0][opened.length > 1 ? 1 : 0];
    while (scanner.match(pattern));
    const text = scanner.text.slice(start, scanner.position);
    const kind = text ? undefined : (scanner.match(/[<>]|\?\?/y) as "<" | ">" | "??" | undefined);
    const end = scanner.position;
    const next = scanner.peek();
    if (kind === "<") opened.push(start);
    if (kind === ">") opened.pop();
    if (opened.length === 0 || (end === start && next === "}")) {
      const sign = kind ?? next;
      throw scanner.error(
        `this ${sign} closes nothing`,
        start,
        start + 1,
        `write ${verbatim ? sign : "\\"}${sign} for the character`,
      );
    }
    if (text) marks.push({ kind: "text", text, start, end });
    else if (kind) marks.push({ kind, start, end });
    else if (next === "{") marks.push(scanHole(scanner, verbatim));
    else if (next === '"' && opened.length === 1) break;
    else throw scanner.error(`this ${opened.length > 1 ? "<" : "quote"} is never closed`, opened.at(-1));
  }
  scanner.position++;
  return marks;
}

/** A hole ends at the first unescaped `}` outside single quotes; its format starts at the first bare `:`. */
function scanHole(scanner: Scanner, verbatim: boolean): Mark {
  const start = scanner.position++;
  const offsets: number[] = [];
  let text = "";
  let colon = -1;
  let brackets = 0;
  let braces = 0;
  /** The nested string that is open: `'`, `"` or `@"`. */
  let quote = "";
  let previous = "";
  for (;;) {
    offsets.push(scanner.position);
    const pairs = quote === "'" ? /""/y : braces > 0 || quote ? /""|\{\{|\}\}/y : /""|\{\{/y;
    const protectedSign = scanner.match(verbatim ? pairs : /\\["{}]/y)?.[1];
    const character = protectedSign ?? scanner.text.charAt(scanner.position++);
    if (!protectedSign) {
      if (character === "}" && quote !== "'") break;
      if (character === "{" && quote !== "'")
        throw scanner.error("a { in a hole must be escaped", scanner.position - 1);
      const breaksLine = !verbatim && !quote && /[\r\n]/.test(character);
      if (character === "" || character === '"' || breaksLine) throw scanner.error("this { is never closed", start);
    }
    const isEscaped = quote === '"' && previous === "\\";
    if (quote) quote = character === quote.at(-1) && !isEscaped ? "" : quote;
    else if (character === "'") quote = character;
    else if (character === '"' && colon < 0) quote = previous === "@" || previous === '"' ? '@"' : character;
    else if (character === ":" && colon < 0 && brackets === 0 && scanner.peek() !== "=") colon = text.length;
    else {
      brackets += Number("([{".includes(character)) - Number(")]}".includes(character));
      braces += Number(character === "{") - Number(character === "}");
    }
    previous = isEscaped ? "" : character;
    text += character;
  }
  const format = colon < 0 ? undefined : text.slice(colon + 1);
  return { kind: "hole", text: colon < 0 ? text : text.slice(0, colon), offsets, format, start, end: scanner.position };
}
