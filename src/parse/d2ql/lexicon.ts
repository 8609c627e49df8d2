import { RESERVED } from "../../ast/d2ql/vocabulary.js";
import { getOwn } from "../../core/json.js";
import type { Cursor } from "../cursor.js";
import type { Lexeme, Lexicon, Scanner } from "../scanner.js";

/** A date is a `"string"`. */
export type Kind = "string" | "integer" | "decimal" | "variable";
export type Tokens = Cursor<Kind>;

const WORD = /[\p{L}_][\p{L}\p{Nd}_]*/uy;
const VARIABLE = /\$[\p{L}\p{Nd}_]+/uy;
const SYMBOL = />>|[<>!]=|!~|[=~<>+\-*/|.,:()[\]{}]/y;
const NUMBER = /\d+(?:\.\d+)?/y;
const DATE_RUN = /@(?:[\d\-:T+Z]|\.(?=\d))*/y;
const DATE = /^@\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?)?)?$/;
const ESCAPE = /\\./suy;
const CONTROLS = { n: "\n", t: "\t", r: "\r" };
const HINTS = {
  "!": "d2path has != and !~, and the function not()",
  "&": "write and",
  $: "a variable is $ and then its name, with no space",
  ";": "nothing ends a definition: the next one just follows it",
};

export const LEXICON: Lexicon<Kind> = {
  space: /[ \t\r\n]+/y,
  comment: /(?:\/\/|#)[^\r\n]*/y,
  read(scanner) {
    const first = scanner.peek();
    if (first === '"' || first === "'") {
      return { kind: "string", value: scanner.delimited(first, first === '"' ? /[^"\\]+/y : /[^'\\]+/y, readEscape) };
    }
    if (first === "@") return readDate(scanner);
    const lexeme = scanner.lexeme("word", WORD) ?? scanner.lexeme("symbol", SYMBOL) ?? readNumber(scanner);
    if (lexeme) return lexeme;
    const variable = scanner.match(VARIABLE);
    if (variable) return { kind: "variable", value: variable.slice(1) };
    throw scanner.unexpected(getOwn(HINTS, first));
  },
};

/** A backslash before any character but `n`, `t` and `r` gives that character. */
function readEscape(scanner: Scanner): string | undefined {
  const character = scanner.match(ESCAPE)?.slice(1);
  return character && (getOwn(CONTROLS, character) ?? character);
}

function readNumber(scanner: Scanner): Lexeme<Kind> | undefined {
  const start = scanner.position;
  const value = scanner.match(NUMBER);
  if (value === undefined) return undefined;
  if (!Number.isFinite(Number(value))) throw scanner.error("this number is too large", start, scanner.position);
  return { kind: value.includes(".") ? "decimal" : "integer", value };
}

function readDate(scanner: Scanner): Lexeme<Kind> {
  const start = scanner.position;
  const text = scanner.match(DATE_RUN) ?? "";
  if (DATE.test(text)) return { kind: "string", value: text.slice(1) };
  const hint = "write @2024, @2024-01, @2024-01-31 or @2024-01-31T08:30:00Z";
  throw scanner.error("this is not a date", start, scanner.position, hint);
}

/** Whether the next token is a word that is not reserved. */
export function atName(tokens: Tokens): boolean {
  const { kind, value } = tokens.peek();
  return kind === "word" && !RESERVED.has(value);
}

export function expectName(tokens: Tokens, what: string): string {
  if (atName(tokens)) return tokens.next().value;
  throw tokens.expected(what, tokens.peek().kind === "word" ? "that word is reserved" : undefined);
}
