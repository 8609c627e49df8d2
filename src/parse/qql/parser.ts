import type { Statement } from "../../ast/qql/block.js";
import type { BlockNode, Expression } from "../../ast/qql/nodes.js";
import { RESERVED } from "../../ast/qql/words.js";
import type { Cursor } from "../cursor.js";
import type { Kind } from "./lexicon.js";

export type Tokens = Cursor<Kind>;

/** What the productions share. Blocks and expressions hold each other, so those of a block are reached from here. */
export interface Parser {
  readonly tokens: Tokens;
  /** block = "{" { statement | sep } "}" */
  block(parser: Parser): BlockNode;
  /** The statements of a snippet. The next token is its name. */
  include(parser: Parser): Statement[];
  /** What `$name` is replaced by, within a snippet that is being included. */
  argument(name: string): Expression | undefined;
}

/** The keyword or symbol that is next. Before `:=`, a word is no keyword. */
export function keyword(tokens: Tokens, ahead = 0): string {
  return tokens.at(":=", ahead + 1) && tokens.peek(ahead).kind === "word" ? "" : tokens.spelling(ahead);
}

export function takeKeyword(tokens: Tokens, word: string): boolean {
  return keyword(tokens) === word && tokens.take(word);
}

export function atWord(tokens: Tokens, ahead = 0): boolean {
  const { kind } = tokens.peek(ahead);
  return kind === "word" || kind === "name";
}

export function atName(tokens: Tokens): boolean {
  return atWord(tokens) && !RESERVED.has(tokens.spelling());
}

/** name = a word that is not reserved, or starts with "@" */
export function parseName(tokens: Tokens, what: string): string {
  if (atName(tokens)) return tokens.next().value;
  throw tokens.expected(what, reservedHint(tokens));
}

export function parseWord(tokens: Tokens, what: string): string {
  if (!atWord(tokens)) throw tokens.expected(what);
  return tokens.next().value;
}

export function reservedHint(tokens: Tokens, ahead = 0): string | undefined {
  const { value } = tokens.peek(ahead);
  return RESERVED.has(tokens.spelling(ahead)) ? `${value} is a keyword: as a name, write @${value}` : undefined;
}

/** open [ item { "," item } ] close */
export function parseList<Item>(tokens: Tokens, open: string, close: string, parseItem: () => Item): Item[] {
  tokens.expect(open);
  const items = tokens.at(close) ? [] : tokens.nested(() => tokens.separated(",", parseItem));
  tokens.expect(close);
  return items;
}
