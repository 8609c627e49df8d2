import type { Lexeme, Lexicon, Scanner } from "../scanner.js";

/** A value has no type until it is used: `1`, `\1` and `"1"` are the same token. */
export type ValueKind = "value";

const SYMBOL = /!=|<=|>=|!~|\|\/|-\/|\?\?|@-|@\||=@|::|>>|>-|>\||\|\||[!&*%./:<=>?@[\]^|~]/y;
const BARE = /(?:[\w.+-]+|[^\0-\x7f\s\x85]+|\\.)+/sy;
const IN_QUOTES = /[^"\\]+/y;
const ESCAPE = /\\./sy;
const EMPTY = /''/y;

export const LEXICON: Lexicon<ValueKind> = {
  space: /[\s\x85]+/y,
  comment: /#[^\n\r]*/y,
  read: (scanner): Lexeme<ValueKind> =>
    scanner.lexeme("symbol", SYMBOL) ?? { kind: "value", value: readValue(scanner) },
};

function readValue(scanner: Scanner): string {
  const bare = scanner.match(BARE);
  if (bare !== undefined) return bare.includes("\\") ? bare.replace(/\\(.)/gs, "$1") : bare;
  if (scanner.peek() === '"') return scanner.delimited('"', IN_QUOTES, () => scanner.match(ESCAPE)?.slice(1));
  if (scanner.match(EMPTY)) return "";
  throw scanner.unexpected(scanner.peek() === "'" ? "Daf has no single-quoted strings: use double quotes" : undefined);
}
