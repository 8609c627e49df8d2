import { KEYWORDS } from "../../ast/jsonql/names.js";
import { getOwn } from "../../core/json.js";
import type { Cursor } from "../cursor.js";
import type { Lexeme, Lexicon, Scanner, Token } from "../scanner.js";

/** A `"word"` is a keyword. A bare name is a `"name"`, and one in `<…>` is `"quoted"`. */
export type Kind = "name" | "quoted" | "string" | "number" | "label" | "parameter";
export type Tokens = Cursor<Kind>;

const NAME = /[A-Za-z_$][\w$]*/y;
const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /==|!=|<=|>=|=>|[-+*/%=<>(){}[\],:.]/y;
const REFERENCE = /[^\s})\],]+/y;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|["'\\/<>bfnrt])?/y;
const CONTROLS = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const PLAIN = { "'": /[^'\\\r\n]+/y, '"': /[^"\\\r\n]+/y, ">": /[^<>\\\r\n]+/y };
const TIGHT_QUOTED = /<(?![\s=>])[^<>\\\r\n]*(?:\\.[^<>\\\r\n]*)*>/y;
const OPERAND_WORDS = ["true", "false", "null", "id"];

export const LEXICON: Lexicon<Kind> = {
  space: /[ \t\r\n\f\v]+/y,
  comment: /(?:#|\/\/)[^\r\n]*|\/\*[\s\S]*?\*\//y,
  ignoreCase: true,
  read(scanner, earlier) {
    const first = scanner.peek();
    if (first === "'" || first === '"') return { kind: "string", value: readQuoted(scanner, first) };
    if (first === "<" && opensName(scanner, earlier)) return { kind: "quoted", value: readQuoted(scanner, ">") };
    if (first === "@") return readReference(scanner);
    if (first === "?" || first === ":") return readSigil(scanner, first);
    if (first === "/" && scanner.peek(1) === "*") throw scanner.error("this comment is never closed by */");
    const word = scanner.match(NAME);
    if (word !== undefined) return { kind: KEYWORDS.includes(word.toLowerCase()) ? "word" : "name", value: word };
    return scanner.lexeme("number", NUMBER) ?? scanner.lexeme("symbol", SYMBOL);
  },
};

function readQuoted(scanner: Scanner, close: keyof typeof PLAIN): string {
  return scanner.delimited(close, PLAIN[close], readEscape);
}

/** An unknown escape keeps its backslash. */
function readEscape(scanner: Scanner): string | undefined {
  const start = scanner.position;
  const text = scanner.match(ESCAPE);
  if (text === undefined || text.length === 1) return text;
  if (text.length === 2) return getOwn(CONTROLS, text[1]!) ?? text[1];
  const code = Number.parseInt(text.slice(2), 16);
  if (code > 0x10ffff) throw scanner.error("this escape is past the last Unicode character", start, scanner.position);
  return String.fromCodePoint(code);
}

/** `@<…>`, or `@` and what follows it, is a string. */
function readReference(scanner: Scanner): Lexeme<Kind> {
  scanner.position++;
  const value = scanner.peek() === "<" ? readQuoted(scanner, ">") : scanner.match(REFERENCE);
  if (value === undefined) throw scanner.error('expected an id after "@"', scanner.position - 1);
  return { kind: "string", value };
}

function readSigil(scanner: Scanner, sigil: "?" | ":"): Lexeme<Kind> {
  scanner.position++;
  const value = scanner.match(NAME);
  if (value !== undefined) return { kind: sigil === "?" ? "label" : "parameter", value };
  if (sigil === "?") throw scanner.error('expected the name of a label straight after "?"', scanner.position - 1);
  return { kind: "symbol", value: sigil };
}

/** `<` opens a name where an operand or an item may start, and compares after a complete operand. */
function opensName(scanner: Scanner, earlier: readonly Token<Kind>[]): boolean {
  const [before, last] = [earlier.at(-2), earlier.at(-1)];
  if (!last) return true;
  if (last.kind === "word") return !OPERAND_WORDS.includes(last.value.toLowerCase());
  if (last.kind === "name") return pairOf(before, last) !== undefined;
  const mayDeclare = last.kind === "label" && before?.kind === "symbol" && "{[".includes(before.value);
  // After a declared label or a closing brace either may follow, and the spacing tells which.
  if (mayDeclare || (last.kind === "symbol" && last.value === "}")) {
    TIGHT_QUOTED.lastIndex = scanner.position;
    return TIGHT_QUOTED.test(scanner.text);
  }
  return last.kind === "symbol" && last.value !== ")";
}

/** `group by` and `order by` are keywords as pairs alone. */
export function pairOf(first?: Token<Kind>, second?: Token<Kind>): "groupby" | "orderby" | undefined {
  if (first?.kind !== "name" || second?.kind !== "name") return undefined;
  const pair = `${first.value} ${second.value}`.toLowerCase();
  return pair === "group by" ? "groupby" : pair === "order by" ? "orderby" : undefined;
}

export function pairAt(tokens: Tokens, ahead = 0): "groupby" | "orderby" | undefined {
  return pairOf(tokens.peek(ahead), tokens.peek(ahead + 1));
}
