import { block, type Statement } from "../../ast/qql/block.js";
import { binding, emptiness } from "../../ast/qql/constructors.js";
import type { BindingNode, BlockNode, Item } from "../../ast/qql/nodes.js";
import { isInteger, STARTERS } from "../../ast/qql/words.js";
import { atEmptiness, parseExpression, parseHead } from "./expression.js";
import { atWord, keyword, type Parser, parseWord, reservedHint, type Tokens, takeKeyword } from "./parser.js";

type Section = Statement["section"];

export function parseBlock(parser: Parser): BlockNode {
  const { tokens } = parser;
  return tokens.located(tokens.peek(), block(parseStatements(parser)));
}

/** block = "{" { statement | sep } "}" */
export function parseStatements(parser: Parser): Statement[] {
  const { tokens } = parser;
  const statements: Statement[] = [];
  tokens.nested(() => parseBraced(tokens, () => parseStatement(parser, statements)));
  return statements;
}

function parseBraced(tokens: Tokens, parseOne: () => void): void {
  tokens.expect("{");
  parseSeparated(tokens, parseOne);
  tokens.expect("}");
}

/** Two parts need a separator, unless the first ends in `}` or the second starts with a binding or a section. */
export function parseSeparated(tokens: Tokens, parseOne: () => void): void {
  for (;;) {
    while (tokens.take(";") || tokens.take(","));
    if (tokens.at("}") || tokens.peek().kind === "end") return;
    parseOne();
    if (!atBoundary(tokens) && !tokens.at("}", -1) && !atBinding(tokens)) throw tokens.expected('";" or "}"');
  }
}

function atBoundary(tokens: Tokens): boolean {
  const next = keyword(tokens);
  return next === ";" || next === "," || next === "}" || STARTERS.includes(next) || tokens.peek().kind === "end";
}

const atBinding = (tokens: Tokens): boolean => tokens.at(":=", 1) && atWord(tokens);

function parseStatement(parser: Parser, into: Statement[]): void {
  const { tokens } = parser;
  const word = keyword(tokens);
  if (!STARTERS.includes(word) || /^group$|objects/.test(word)) {
    into.push(parseEntry(parser, "select"));
    return;
  }
  tokens.next();
  const section = (word === "by" ? "groupby" : word) as Section;
  if (word === "include") {
    for (const statement of parser.include(parser)) into.push(statement);
  } else if (section === "limit" || section === "offset") {
    if (!/number|parameter|hole/.test(tokens.peek().kind)) {
      throw tokens.expected("a whole number or a parameter", atBoundary(tokens) ? reservedHint(tokens, -1) : undefined);
    }
    into.push({ section, item: parseHead(parser) });
  } else if (tokens.at("{")) {
    into.push({ section });
    parseBraced(tokens, () => into.push(parseBracedEntry(parser, section)));
  } else {
    into.push(section === "distinct" && atBoundary(tokens) ? { section } : parseEntry(parser, section));
  }
}

/** Between a section's braces, `var` declares without making an item. */
export function parseBracedEntry(parser: Parser, section: Section): Statement {
  return parseEntry(parser, section !== "var" && takeKeyword(parser.tokens, "var") ? "var" : section);
}

/** ordering = ( binding | expr ) [ "asc" | "desc" ] [ "pos" integer | "priority" [ "-" ] integer ] */
function parseEntry(parser: Parser, section: Section): Statement {
  const { tokens } = parser;
  if (section === "var") return { section, item: parseBinding(parser) };
  if (section !== "orderby") return { section, item: parseItem(parser) };
  const item = atBinding(tokens) ? parseBinding(parser) : parseExpression(parser);
  const descending = !takeKeyword(tokens, "asc") && takeKeyword(tokens, "desc");
  if (takeKeyword(tokens, "pos")) return { section, item, descending, pos: parseInteger(tokens) };
  const sign = tokens.at("-", 1) ? -1 : 1;
  if (!tokens.at("priority") || tokens.peek(sign < 0 ? 2 : 1).kind !== "number") return { section, item, descending };
  tokens.index += sign < 0 ? 2 : 1;
  return { section, item, descending, priority: sign * parseInteger(tokens) };
}

function parseInteger(tokens: Tokens): number {
  const { kind, value } = tokens.peek();
  if (kind !== "number" || !isInteger(value)) throw tokens.expected("a whole number");
  return Math.min(Number(tokens.next().value.replaceAll("_", "")), Number.MAX_VALUE);
}

/** item = binding | [ "not" ] "empty" | expr */
function parseItem(parser: Parser): Item | BindingNode {
  const { tokens } = parser;
  if (atBinding(tokens)) return parseBinding(parser);
  if (!atEmptiness(tokens)) return parseExpression(parser);
  const start = tokens.peek();
  const empty = !tokens.take("not");
  tokens.next();
  return tokens.located(start, emptiness(empty));
}

/** binding = word ":=" expr */
function parseBinding(parser: Parser): BindingNode {
  const { tokens } = parser;
  const start = tokens.peek();
  const name = parseWord(tokens, "a variable");
  tokens.expect(":=");
  return tokens.located(start, binding(name, parseExpression(parser)));
}
