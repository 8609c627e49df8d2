import type { SyntaxToken, TokenKind } from "../core/editor.js";
import { QueryError } from "../core/error.js";
import { type Lexicon, Scanner, type Token } from "./scanner.js";

/** Tells an editor what the token at an index is. It may look at the token's neighbours. */
export type Classify<Kind extends string> = (
  token: Token<Kind>,
  index: number,
  all: readonly Token<Kind>[],
) => TokenKind;

const REST_OF_WORD = /.\S*/suy;
/** An unclosed quote is sought to the end of the text, so after this many faults the rest is given up. */
const MOST_FAULTS = 100;

/** The tokens of any text, however broken: what cannot be read is `"invalid"`, and reading goes on after it. */
export function highlight<Kind extends string>(
  text: string,
  lexicon: Lexicon<Kind>,
  classify: Classify<Kind>,
): SyntaxToken[] {
  const scanner = new Scanner(text, text.startsWith("\ufeff") ? 1 : 0);
  const tokens: Token<Kind>[] = [];
  const others: SyntaxToken[] = [];
  let faults = 0;
  for (scanner.match(lexicon.space); scanner.peek() !== ""; scanner.match(lexicon.space)) {
    const start = scanner.position;
    if (scanner.match(lexicon.comment) !== undefined) {
      others.push({ kind: "comment", start, end: scanner.position });
    } else if (!tryRead(scanner, lexicon, tokens)) {
      scanner.position = ++faults > MOST_FAULTS ? text.length : start;
      scanner.match(REST_OF_WORD);
      others.push({ kind: "invalid", start, end: scanner.position });
    }
  }
  return tokens
    .map((token, index): SyntaxToken => ({ kind: classify(token, index, tokens), start: token.start, end: token.end }))
    .concat(others)
    .sort((a, b) => a.start - b.start);
}

function tryRead<Kind extends string>(scanner: Scanner, lexicon: Lexicon<Kind>, tokens: Token<Kind>[]): boolean {
  const start = scanner.position;
  try {
    const lexeme = lexicon.read(scanner, tokens);
    if (lexeme) tokens.push({ ...lexeme, start, end: scanner.position });
    return lexeme !== undefined;
  } catch (thrown) {
    if (thrown instanceof QueryError) return false;
    throw thrown;
  }
}
