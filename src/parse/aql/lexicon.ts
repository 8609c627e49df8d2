import { ARCHETYPE_ID, isCode, TERM_CODE, URI, WORD } from "../../ast/aql/names.js";
import type { Cursor } from "../cursor.js";
import type { Lexeme, Lexicon, Scanner, Token } from "../scanner.js";

/** An `attribute` is any word after a slash. A `nodeId` is an at-code, an id-code or an archetype id. */
export type Kind = "attribute" | "nodeId" | "termCode" | "parameter" | "string" | "number" | "regex" | "uri";
export type Tokens = Cursor<Kind>;

const SYMBOL = /[<>!]=|<>|--|[-=<>(),/*[\]{}]/y;
const NUMBER = /(?:\d*\.\d+|\d+)(?:[eE][-+]?\d+)?/y;
const SPECIALISATIONS = /(?:\.(?:0|[1-9]\d*))*/y;
const RUBRIC = /\|[^|[\]]+\|/y;
const SPACE = /[ \t\r\n\ufeff]+/y;
const REGEX_START = /\{[ \t\r\n]*(?=\/)/y;
const REGEX_PLAIN = /[^/\\\r\n]+/y;
const REGEX_ESCAPE = /\\[^\r\n]/y;
const PLAIN = { "'": /[^'\\]+/y, '"': /[^"\\]+/y };
const ESCAPE = /\\(?:['"?\\abfnrtv]|u[\dA-Fa-f]{4}|[0-3][0-7]{2}|[0-7]{1,2})/y;
const WILDCARD_ESCAPE = /\\[*?]/y;
const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

export const LEXICON: Lexicon<Kind> = {
  space: SPACE,
  comment: /--(?: [^\r\n]*|(?![^\r\n]))/y,
  ignoreCase: true,
  read(scanner, earlier) {
    const first = scanner.peek();
    const previous = spelling(earlier.at(-1));
    if (first === "'" || first === '"') return { kind: "string", value: readString(scanner, previous === "like") };
    if (first === "$") return readParameter(scanner);
    if (first === "{" && scanner.match(REGEX_START)) return readRegex(scanner);
    return (
      readInContext(scanner, previous, earlier.at(-2)) ??
      scanner.lexeme("symbol", SYMBOL) ??
      readWord(scanner) ??
      scanner.lexeme("number", NUMBER)
    );
  },
};

function spelling(token: Token<Kind> | undefined): string {
  if (token?.kind === "word") return token.value.toLowerCase();
  return token?.kind === "symbol" ? token.value : "";
}

/** The long tokens are sought only where the grammar has a place for them. */
function readInContext(scanner: Scanner, previous: string, before: Token<Kind> | undefined): Lexeme<Kind> | undefined {
  if (previous === "/") return scanner.lexeme("attribute", WORD);
  if (previous === "[" || previous === "and" || previous === "or") return scanner.lexeme("nodeId", ARCHETYPE_ID);
  if (previous === "{" && spelling(before) === "matches") return scanner.lexeme("uri", URI);
  if (previous !== "," || (before?.kind !== "nodeId" && before?.kind !== "hole")) return undefined;
  const term = scanner.lexeme("termCode", TERM_CODE);
  if (term) scanner.match(RUBRIC);
  return term;
}

function readWord(scanner: Scanner): Lexeme<Kind> | undefined {
  const word = scanner.lexeme("word", WORD);
  return word && isCode(word.value) ? { kind: "nodeId", value: word.value + scanner.match(SPECIALISATIONS) } : word;
}

function readParameter(scanner: Scanner): Lexeme<Kind> {
  const start = scanner.position++;
  const name = scanner.lexeme("parameter", WORD);
  if (!name) throw scanner.error("a parameter is $ and then a name that starts with a letter", start);
  return name;
}

/** In the pattern of LIKE, `\*` and `\?` keep their backslash. */
function readString(scanner: Scanner, isPattern: boolean): string {
  const quote = scanner.peek() as keyof typeof PLAIN;
  return scanner.delimited(quote, PLAIN[quote], () => {
    if (scanner.peek() !== "\\") return undefined;
    const kept = isPattern && scanner.match(WILDCARD_ESCAPE);
    if (kept) return kept;
    const body = scanner.match(ESCAPE)?.slice(1);
    if (body === undefined) {
      throw scanner.error("unknown escape", scanner.position, scanner.position + 2, "a backslash is typed \\\\");
    }
    if (body[0] === "u") return String.fromCharCode(Number.parseInt(body.slice(1), 16));
    return /\d/.test(body) ? String.fromCharCode(Number.parseInt(body, 8)) : (CONTROLS[body] ?? body);
  });
}

/** `{/pattern/}` or `{/pattern/; 'assumed value'}`, whose string has no effect. */
function readRegex(scanner: Scanner): Lexeme<Kind> {
  const value = scanner.delimited("/", REGEX_PLAIN, () => scanner.match(REGEX_ESCAPE));
  if (value === "") throw scanner.error("a regular expression cannot be empty", scanner.position - 2, scanner.position);
  scanner.match(SPACE);
  if (scanner.match(/;[ \t\r\n]*(?=['"])/y)) readString(scanner, false);
  scanner.match(SPACE);
  if (!scanner.match(/\}/y)) throw scanner.error('expected "}" after the regular expression');
  return { kind: "regex", value };
}
