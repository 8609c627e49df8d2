import { NUMBER } from "../../ast/qql/words.js";
import type { Lexeme, Lexicon, Scanner } from "../scanner.js";
import { scanFormatted } from "./marks.js";

/** `"name"` is a word with `@`, and `"verbatim"` a single-quoted string with it. A `"formatted"` one is kept raw. */
export type Kind = "name" | "number" | "parameter" | "string" | "verbatim" | "formatted";

const WORD = /[_a-zA-Z]\w*/y;
const SYMBOL = /(?:cs_)?(?:<>|!=|[<>]=?|=)|:=|\?\?|[-+*/%{}()[\];,.:]/iy;

export const lexicon: Lexicon<Kind> = {
  space: /[ \t\r\n\f\v]*/y,
  comment: /\/\/[^\r\n]*/y,
  ignoreCase: true,
  read,
};

function read(scanner: Scanner): Lexeme<Kind> | undefined {
  const start = scanner.position;
  const number = scanner.lexeme("number", NUMBER);
  if (number && scanner.match(/\w+/y)) throw scanner.error("this is no number", start, scanner.position);
  if (number) return number;
  const symbol = scanner.match(SYMBOL);
  if (symbol) return { kind: "symbol", value: symbol.toLowerCase().replace("!=", "<>") };
  const word = scanner.lexeme("word", WORD);
  if (word) return word;
  const sign = scanner.match(/@(?=[_a-zA-Z'"])|\$(?=[_a-zA-Z])/y);
  if (scanner.peek() === "'") {
    const value = scanner.delimited("'", sign ? /[^']+/y : /[^'\r\n]+/y, () => scanner.match(/''/y) && "'");
    return { kind: sign ? "verbatim" : "string", value };
  }
  if (scanner.peek() === '"') {
    scanFormatted(scanner, sign !== undefined);
    return { kind: "formatted", value: scanner.text.slice(start, scanner.position) };
  }
  return sign ? scanner.lexeme(sign === "@" ? "name" : "parameter", WORD) : undefined;
}
