import { block } from "../../ast/qql/block.js";
import * as make from "../../ast/qql/constructors.js";
import type { Argument, ClassNode, Expression, InfixOperator, Link, Step } from "../../ast/qql/nodes.js";
import { valueNode } from "../../ast/qql/value.js";
import { EQUALITY, INFIX, MACROS, PATH } from "../../ast/qql/words.js";
import { parseFormatted } from "./formatted.js";
import {
  atName,
  keyword,
  type Parser,
  parseList,
  parseName,
  parseWord,
  reservedHint,
  type Tokens,
  takeKeyword,
} from "./parser.js";

/** expr = the operators from a level up. Those of one level are read in a loop, since a long chain is not nesting. */
export function parseExpression(parser: Parser, least = 1): Expression {
  const { tokens } = parser;
  const start = tokens.peek();
  let left = parseUnary(parser);
  for (let level = nextLevel(tokens), above = PATH; level >= least && level < above; level = nextLevel(tokens)) {
    const rest: Link[] = [];
    while (nextLevel(tokens) === level) rest.push(parseLink(parser, level));
    left = tokens.located(start, make.operation(left, rest));
    above = level;
  }
  return left;
}

/** Whether `empty` or `not empty` is next, and not as a call of the function `Empty`. */
export function atEmptiness(tokens: Tokens): boolean {
  const ahead = tokens.at("not") ? 1 : 0;
  return keyword(tokens, ahead) === "empty" && !tokens.at("(", ahead + 1);
}

function nextLevel(tokens: Tokens): number {
  return INFIX.get(keyword(tokens)) ?? (atEmptiness(tokens) ? EQUALITY : 0);
}

function parseLink(parser: Parser, level: number): Link {
  const { tokens } = parser;
  const operator = tokens.spelling();
  tokens.index += operator === "not" ? 2 : 1;
  if (operator === "not" || operator === "empty") return { operator: operator === "not" ? "not empty" : operator };
  return { operator: operator as InfixOperator, operand: parseExpression(parser, level + 1) };
}

/** unary = ( "-" | "isnull" ) unary | "not" equality | "class" [ name "." ] name "where" expr | path */
function parseUnary(parser: Parser): Expression {
  const { tokens } = parser;
  const start = tokens.peek();
  const operator = tokens.takeOneOf(["-", "isnull", "not"]);
  if (operator) {
    const operand = tokens.nested(() => (operator === "not" ? parseExpression(parser, EQUALITY) : parseUnary(parser)));
    return tokens.located(start, make.unary(operator, operand));
  }
  const isClass = tokens.at("class");
  const head = parseHead(parser);
  const steps: Step[] = [];
  if (isClass && takeKeyword(tokens, "where")) {
    steps.push(block([{ section: "where", item: tokens.nested(() => parseExpression(parser)) }]));
  } else {
    for (let step = parseStep(parser); step; step = parseStep(parser)) steps.push(step);
  }
  return steps.length > 0 ? tokens.located(start, make.path(head, steps)) : head;
}

/** step = "." word [ arguments ] | "[" expr { "," expr } "]" | block */
function parseStep(parser: Parser): Step | undefined {
  const { tokens } = parser;
  const start = tokens.peek();
  if (tokens.at("{")) return parser.block(parser);
  if (tokens.at("[")) {
    if (tokens.at("]", 1)) throw tokens.error("an index needs a position", tokens.peek(1));
    return tokens.located(start, make.index(parseList(tokens, "[", "]", () => parseExpression(parser))));
  }
  if (!tokens.take(".")) return undefined;
  if (!tokens.at("(", 1) || tokens.at("predecessor")) return parseMember(tokens);
  return tokens.build(tokens.peek(), () => make.method(parseWord(tokens, "a name"), parseArguments(parser)));
}

function parseMember(tokens: Tokens): Step {
  const start = tokens.peek();
  return tokens.located(start, tokens.take("predecessor") ? make.outward() : make.member(parseWord(tokens, "a name")));
}

/** arguments = "(" [ [ name ":" ] expr { "," [ name ":" ] expr } ] ")" */
function parseArguments(parser: Parser): Argument[] {
  const { tokens } = parser;
  return parseList(tokens, "(", ")", () => {
    if (!tokens.at(":", 1)) return { value: parseExpression(parser) };
    const name = parseName(tokens, "the name of a parameter");
    tokens.next();
    return { name, value: parseExpression(parser) };
  });
}

/** [ name "." ] name */
export function parseClass(tokens: Tokens): ClassNode {
  const start = tokens.peek();
  const first = parseName(tokens, "a class");
  return tokens.located(
    start,
    tokens.take(".") ? make.classOf(parseWord(tokens, "a class"), first) : make.classOf(first),
  );
}

export function parseHead(parser: Parser): Expression {
  const { tokens } = parser;
  const start = tokens.peek();
  const argument = start.kind === "parameter" ? parser.argument(start.value) : undefined;
  if (argument) {
    tokens.next();
    return argument;
  }
  if (!tokens.take("("))
    return tokens.build(start, () => parseValue(parser) ?? parseKeyword(parser) ?? parseNamed(parser));
  const inner = tokens.nested(() => parseExpression(parser));
  tokens.expect(")");
  return inner;
}

/** number | string | parameter | "[" [ expr { "," expr } ] "]" */
function parseValue(parser: Parser): Expression | undefined {
  const { tokens } = parser;
  if (tokens.at("[")) return make.set(parseList(tokens, "[", "]", () => parseExpression(parser)));
  const { kind } = tokens.peek();
  if (kind === "word" || kind === "name" || kind === "symbol" || kind === "end") return undefined;
  const token = tokens.next();
  if (kind === "hole") return valueNode(token.hole);
  if (kind === "formatted") return parseFormatted(parser, token, parseExpression);
  if (kind === "parameter") return make.parameter(token.value);
  return kind === "number" ? make.number(token.value) : make.string(token.value, kind === "verbatim");
}

/** "true" | "false" | "null" | macro | ( "property" | "loadgroup" ) name | class | objects | group */
function parseKeyword(parser: Parser): Expression | undefined {
  const { tokens } = parser;
  if (atName(tokens)) return undefined;
  const constant = tokens.takeOneOf(["true", "false", "null"]);
  if (constant) return make.literal(constant === "null" ? null : constant === "true");
  const macro = tokens.takeOneOf(MACROS);
  if (macro) return make.macro(macro);
  const override = tokens.takeOneOf(["property", "loadgroup"]);
  if (override) return make.override(override, parseName(tokens, `a ${override}`));
  if (tokens.take("class")) return parseClass(tokens);
  if (tokens.take("group")) return make.group(parseGrouped(tokens), parser.block(parser));
  const objects = parseObjects(tokens);
  return objects && tokens.at("{", 1) && tokens.take("group") ? make.group(objects, parser.block(parser)) : objects;
}

function parseObjects(tokens: Tokens): Expression | undefined {
  const start = tokens.peek();
  return tokens.takeOneOf(["objects", "selectobjects"]) && tokens.located(start, make.objects());
}

/** objects | [ "class" ] name { "." name } */
function parseGrouped(tokens: Tokens): Expression {
  const start = tokens.peek();
  const objects = parseObjects(tokens);
  if (objects) return objects;
  const head = tokens.take("class") ? parseClass(tokens) : make.name(parseName(tokens, "a relation to group"));
  tokens.located(start, head);
  const steps: Step[] = [];
  while (tokens.take(".")) steps.push(parseMember(tokens));
  return tokens.located(start, make.path(head, steps));
}

/** [ "global" ] ( name [ arguments ] | ( "pos" | "empty" ) arguments | "current" | "predecessor" ) */
function parseNamed(parser: Parser): Expression {
  const { tokens } = parser;
  const global = tokens.take("global");
  const row = tokens.takeOneOf(["current", "predecessor"]);
  if (row) return make.row(row, global);
  const isCall = tokens.at("(", 1);
  if (!atName(tokens) && !(isCall && (tokens.at("pos") || tokens.at("empty")))) {
    const isDoubled = tokens.at("=") && tokens.at("=", -1);
    throw tokens.expected("an expression", isDoubled ? "equality is written =" : reservedHint(tokens));
  }
  const { value } = tokens.next();
  return isCall ? make.call(value, parseArguments(parser), global) : make.name(value, global);
}
