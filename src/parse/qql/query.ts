import { block, type Statement } from "../../ast/qql/block.js";
import { query, snippet, snippets } from "../../ast/qql/constructors.js";
import type { Ast, BlockNode, QueryNode, SnippetNode } from "../../ast/qql/nodes.js";
import { checkHeight } from "../../ast/walk.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";
import { Cursor } from "../cursor.js";
import { finished, type ParseOptions, type QueryInput, textInput } from "../input.js";
import { parseBlock, parseBracedEntry, parseSeparated } from "./block.js";
import { parseClass } from "./expression.js";
import { lexicon } from "./lexicon.js";
import { type Parser, parseList, parseName } from "./parser.js";
import { type Declaration, includer, parseGiven } from "./snippets.js";

export function parseText(text: string, options?: ParseOptions): Ast {
  return parseQuery(textInput(text, options), options?.limits?.maxQueryLength);
}

/**
 * text = { snippet } [ query ] { snippet }
 *
 * A snippet may be declared after its use, so a first pass only checks each `include`, and a second splices.
 */
export function parseQuery(input: QueryInput, maxLength = DEFAULT_LIMITS.maxQueryLength): Ast {
  const tokens = new Cursor(input, lexicon);
  let includes = false;
  const checking: Parser = {
    tokens,
    block: parseBlock,
    argument: () => undefined,
    include(parser) {
      includes = true;
      parseName(parser.tokens, "a snippet");
      parseGiven(parser, () => 0);
      return [];
    },
  };
  const declared: Declaration[] = [];
  const first = parseParts(checking, declared);
  if (!includes) return finished(first, input);
  tokens.index = 0;
  const splicing = { ...checking, include: includer(declared, tokens, maxLength) };
  const ast = parseParts(splicing, [], first.type === "query" ? checking : splicing);
  checkHeight(ast, input.maxDepth);
  return ast;
}

function parseParts(parser: Parser, declared: Declaration[], ofSnippets = parser): Ast {
  const { tokens } = parser;
  const start = tokens.peek();
  const all: SnippetNode[] = [];
  const parseSnippets = (): void => {
    while (tokens.take("dynamic")) all.push(parseSnippet(ofSnippets, declared));
  };
  parseSnippets();
  const main = all.length > 0 && tokens.peek().kind === "end" ? undefined : parseMain(parser);
  parseSnippets();
  if (tokens.peek().kind !== "end") throw tokens.expected("the end of the query");
  const alone = all.length > 0 ? tokens.build(start, () => snippets(all)) : undefined;
  return main ?? alone!;
}

/** snippet = "dynamic" name [ "(" [ name { "," name } ] ")" ] block [ ";" ] */
function parseSnippet(parser: Parser, declared: Declaration[]): SnippetNode {
  const { tokens } = parser;
  const start = tokens.peek();
  const name = parseName(tokens, "the name of the snippet");
  const parameters = tokens.at("(") ? parseList(tokens, "(", ")", () => parseName(tokens, "a parameter")) : [];
  declared.push({ name, parameters, body: tokens.index });
  const made = tokens.build(start, () => snippet(name, parameters, parseBlock(parser)));
  tokens.take(";");
  return made;
}

/** query = [ "group" ] [ name "." ] name [ block ] [ ";" ] */
function parseMain(parser: Parser): QueryNode {
  const { tokens } = parser;
  const start = tokens.peek();
  const grouped = tokens.take("group");
  const from = parseClass(tokens);
  const made = tokens.located(start, query(from, grouped, tokens.at("{") ? parseBlock(parser) : block([])));
  tokens.take(";");
  return made;
}

/** The inside of one section's braces, which is how a model gives a class's filter and ordering. */
export function parseSection(section: "where" | "orderby", text: string): BlockNode {
  const input = textInput(text);
  const tokens = new Cursor(input, lexicon);
  const parser: Parser = { tokens, block: parseBlock, argument: () => undefined, include: includer([], tokens, 0) };
  const statements: Statement[] = [{ section }];
  parseSeparated(tokens, () => statements.push(parseBracedEntry(parser, section)));
  if (tokens.peek().kind !== "end") throw tokens.expected("the end of the text");
  return finished(block(statements), input);
}
