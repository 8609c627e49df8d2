import * as make from "../../ast/d2ql/constructors.js";
import type { EntryNode, Expression, ObjectNode, Operator, Step } from "../../ast/d2ql/nodes.js";
import { valueExpression } from "../../ast/d2ql/values.js";
import { LEVELS } from "../../ast/d2ql/vocabulary.js";
import { type Level, parseChain } from "../chain.js";
import { atName, type Kind, type Tokens } from "./lexicon.js";

/** The operator that is next, if one is. */
export function operatorAt(tokens: Tokens, ahead = 0): Operator | undefined {
  const spelling = tokens.spelling(ahead);
  return spelling === "like" ? "~" : LEVELS.flat().find((operator) => operator === spelling);
}

/** level = tighter { operator tighter }, where the tightest level is made of unary expressions. */
function levelParser(depth: number): (tokens: Tokens) => Expression {
  const operators = LEVELS[depth];
  if (!operators) return parseUnary;
  const hasLike = operators.includes("~");
  const level: Level<Kind, Operator, Expression> = {
    takeOperator: (tokens) => (hasLike && tokens.take("like") ? "~" : tokens.takeOneOf(operators)),
    parseOperand: levelParser(depth + 1),
    make: make.operation,
  };
  return (tokens) => parseChain(tokens, level);
}

const parseLoosest = /* @__PURE__ */ levelParser(0);

export function parseExpression(tokens: Tokens): Expression {
  return parseLoosest(tokens);
}

/** An expression within brackets of some kind. */
function parseInner(tokens: Tokens): Expression {
  return tokens.nested(() => parseLoosest(tokens));
}

/** unary = ("-" | "+") unary | postfix */
function parseUnary(tokens: Tokens): Expression {
  const start = tokens.peek();
  const sign = tokens.takeOneOf(["-", "+"]);
  if (!sign) return parsePostfix(tokens);
  const operand = tokens.nested(() => parseUnary(tokens));
  return tokens.located(start, make.unary(sign, operand));
}

/** postfix = (NAME | WORD args | primary) { "." WORD [ args ] | "[" expr "]" } */
function parsePostfix(tokens: Tokens): Expression {
  const start = tokens.peek();
  const startsAtFocus = atName(tokens) || (start.kind === "word" && tokens.at("(", 1) && !atConstant(tokens));
  const from = startsAtFocus ? undefined : parsePrimary(tokens);
  const steps = from ? [] : [parseMember(tokens)];
  for (;;) {
    if (tokens.take(".")) steps.push(parseMember(tokens));
    else if (tokens.at("[")) steps.push(tokens.build(tokens.peek(), () => make.index(parseSubscript(tokens))));
    else return from && steps.length === 0 ? from : tokens.located(start, make.path(from, steps));
  }
}

/** subscript = "[" expr "]" */
export function parseSubscript(tokens: Tokens): Expression {
  tokens.expect("[");
  const inner = parseInner(tokens);
  tokens.expect("]");
  return inner;
}

/** member = WORD [ "(" [ expr { "," expr } ] ")" ] */
function parseMember(tokens: Tokens): Step {
  const name = tokens.takeKind("word");
  if (!name) throw tokens.expected("a field or a function", 'a field with another kind of name is read as x["a-b"]');
  if (!tokens.take("(")) return tokens.located(name, make.field(name.value));
  const args = tokens.at(")") ? [] : tokens.separated(",", () => parseInner(tokens));
  tokens.expect(")");
  return tokens.build(name, () => make.call(name.value, args));
}

const atConstant = (tokens: Tokens): boolean => tokens.at("true") || tokens.at("false") || tokens.at("null");

/** primary = STRING | number | DATE | "true" | "false" | "null" | VAR | "(" expr ")" | object | array */
function parsePrimary(tokens: Tokens): Expression {
  const token = tokens.peek();
  const { kind, value } = token;
  const leaf = (make: () => Expression): Expression => tokens.build(tokens.next(), make);
  if (kind === "string") return leaf(() => make.literal(value));
  if (kind === "integer" || kind === "decimal") return leaf(() => make.literal(Number(value)));
  if (kind === "variable") return leaf(() => make.variable(value));
  if (kind === "hole") return leaf(() => valueExpression(token.hole));
  if (atConstant(tokens)) return leaf(() => make.literal(value === "null" ? null : value === "true"));
  if (tokens.at("{")) return parseObject(tokens);
  if (tokens.take("[")) return tokens.located(token, make.array(parseList(tokens, "]", parseInner)));
  if (!tokens.take("(")) throw tokens.expected("an expression", hintAt(tokens));
  const inner = parseInner(tokens);
  tokens.expect(")");
  return inner;
}

function hintAt(tokens: Tokens): string | undefined {
  if (tokens.at("=") && tokens.at("=", -1)) return "equality is a single =";
  const { kind, value } = tokens.peek();
  return kind === "word" ? `${value} is reserved: a field of that name is $this.${value}` : undefined;
}

/** object = "{" [ fields ] "}" */
export function parseObject(tokens: Tokens): ObjectNode {
  const start = tokens.peek();
  tokens.expect("{");
  const entries = parseList(tokens, "}", parseEntry);
  return tokens.build(start, () => make.object(entries));
}

/** entry = (WORD | STRING) ":" expr */
export function parseEntry(tokens: Tokens): EntryNode {
  if (!atKey(tokens)) throw tokens.expected("a key");
  const key = tokens.next();
  tokens.expect(":");
  return tokens.located(key, make.entry(key.value, parseInner(tokens)));
}

export function atKey(tokens: Tokens, ahead = 0): boolean {
  return tokens.peek(ahead).kind === "word" || atQuoted(tokens, ahead);
}

/** Whether the token is a string in quotes, and not a date. */
export function atQuoted(tokens: Tokens, ahead = 0): boolean {
  const { kind, start } = tokens.peek(ahead);
  return kind === "string" && tokens.input.text[start] !== "@";
}

/** list = [ item { "," item } [ "," ] ] close */
export function parseList<Item>(tokens: Tokens, close: string, parseItem: (tokens: Tokens) => Item): Item[] {
  const items: Item[] = [];
  while (!tokens.take(close)) {
    items.push(parseItem(tokens));
    if (!tokens.take(",") && !tokens.at(close)) throw tokens.expected(`"," or "${close}"`);
  }
  return items;
}
