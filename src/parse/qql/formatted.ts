import type { Expression, Piece } from "../../ast/qql/nodes.js";
import { constant, formatted, formattingGroup, hole, spelt } from "../../ast/qql/strings.js";
import { QueryError, type Span } from "../../core/error.js";
import { Cursor } from "../cursor.js";
import { Scanner, scan, type Token } from "../scanner.js";
import { type Kind, lexicon } from "./lexicon.js";
import { type Mark, scanFormatted } from "./marks.js";
import type { Parser } from "./parser.js";

type ParseExpression = (parser: Parser) => Expression;

/** piece = character | escape | "{" expr [ ":" format ] "}" | "<" { piece } { "??" { piece } } ">" */
export function parseFormatted(parser: Parser, token: Token<Kind>, parseExpression: ParseExpression): Expression {
  const { tokens } = parser;
  const verbatim = token.value.startsWith("@");
  const marks = scanFormatted(new Scanner(token.value, Number(verbatim)), verbatim);
  let next = 0;
  const parseParts = (): Piece[][] => {
    const parts: Piece[][] = [[]];
    for (let mark = marks[next++]; mark && mark.kind !== ">"; mark = marks[next++]) {
      if (mark.kind === "??") parts.push([]);
      else parts.at(-1)!.push(parsePiece(mark));
    }
    return parts;
  };
  const parsePiece = (mark: Mark): Piece => {
    if (mark.kind === "text") return verbatim ? constant(mark.text.replace(/(["<>{}])\1/g, "$1")) : spelt(mark.text);
    if (mark.kind !== "hole") return formattingGroup(tokens.nested(parseParts));
    const value = tokens.nested(() => parseHole(parser, mark, token.start, parseExpression));
    return hole(value, mark.format);
  };
  return formatted(parseParts()[0]!, verbatim);
}

/** The text of a hole is scanned apart, and its tokens are moved to their places in the query. */
function parseHole(parser: Parser, mark: Mark & { kind: "hole" }, base: number, parse: ParseExpression): Expression {
  const { input, depth } = parser.tokens;
  const moved = ({ start, end }: Span): Span => ({
    start: base + mark.offsets[start]!,
    end: base + mark.offsets[end]!,
  });
  let scanned: Token<Kind>[];
  try {
    scanned = scan({ ...input, text: mark.text, holes: [] }, lexicon);
  } catch (thrown) {
    throw thrown instanceof QueryError ? parser.tokens.error(thrown.message, moved(thrown.span!), thrown.hint) : thrown;
  }
  const tokens = new Cursor(
    input,
    lexicon,
    scanned.map((token) => ({ ...token, ...moved(token) })),
  );
  tokens.depth = depth;
  if (tokens.peek().kind === "end") throw tokens.error("a hole needs an expression");
  const value = parse({ ...parser, tokens });
  if (tokens.peek().kind !== "end") throw tokens.expected("the end of the hole");
  return value;
}
