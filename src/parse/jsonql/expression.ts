import * as make from "../../ast/jsonql/constructors.js";
import type { ArithmeticOperator, Expression, Scalar, WildcardNode } from "../../ast/jsonql/nodes.js";
import { QueryError } from "../../core/error.js";
import { limitError } from "../../core/limits.js";
import { type Level, parseChain } from "../chain.js";
import { type Kind, pairAt, type Tokens } from "./lexicon.js";

const COMPARISONS = ["=", "!=", "<", "<=", ">", ">=", "==", "=>"] as const;
const OPERAND_STARTS = ["(", "{", "+", "-", "true", "false", "null", "id", "not", "maybe"];

/** expression = conjunction { "or" conjunction } */
export function parseExpression(tokens: Tokens): Expression {
  return parseLogical(tokens, "or", parseConjunction);
}

/** conjunction = membership { "and" membership } */
function parseConjunction(tokens: Tokens): Expression {
  return parseLogical(tokens, "and", parseMembership);
}

function parseLogical(tokens: Tokens, operator: "and" | "or", parse: (tokens: Tokens) => Expression): Expression {
  const start = tokens.peek();
  const operands = tokens.separated(operator, () => parse(tokens));
  return operands.length === 1 ? operands[0]! : tokens.located(start, make.logical(operator, operands));
}

/** membership = comparison { ["not"] "in" candidates } — each `in` holds those before it, and so is a level deeper. */
function parseMembership(tokens: Tokens, start = tokens.peek(), operand = parseComparison(tokens)): Expression {
  if (!atMembership(tokens)) return operand;
  const operator = tokens.take("not") ? "not in" : "in";
  tokens.next();
  return tokens.nested(() => {
    const items = parseCandidates(tokens);
    const whole = tokens.build(start, () => make.membership(operand, operator, items));
    return parseMembership(tokens, start, whole);
  });
}

function atMembership(tokens: Tokens, ahead = 0): boolean {
  return tokens.at("in", ahead) || (tokens.at("not", ahead) && tokens.at("in", ahead + 1));
}

/** candidates = "(" expression { "," expression } ")" | comparison — or a template's hole that holds a list. */
function parseCandidates(tokens: Tokens): Expression[] {
  const next = tokens.peek();
  if (Array.isArray(next.hole)) return Array.from(tokens.next().hole as unknown[], (item) => constant(tokens, item));
  if (!tokens.take("(")) return [parseComparison(tokens)];
  const items = tokens.separated(",", () => parseExpression(tokens));
  tokens.expect(")");
  return items;
}

/** comparison = sum [ ("=" | "!=" | "<" | "<=" | ">" | ">=") sum ] */
function parseComparison(tokens: Tokens): Expression {
  const start = tokens.peek();
  const left = parseChain(tokens, SUM);
  const written = tokens.takeOneOf(COMPARISONS);
  if (!written) return left;
  const right = parseChain(tokens, SUM);
  const next = tokens.peek();
  if (tokens.takeOneOf(COMPARISONS)) throw tokens.error("comparisons do not chain", next, 'join them with "and"');
  const operator = written === "==" ? "=" : written === "=>" ? ">=" : written;
  return tokens.located(start, make.comparison(left, operator, right));
}

/** sum = product { ("+" | "-") product } */
const SUM: Level<Kind, ArithmeticOperator, Expression> = {
  takeOperator: (tokens) => tokens.takeOneOf(["+", "-"]),
  parseOperand: (tokens) => parseChain(tokens, PRODUCT),
  make: make.arithmetic,
};

/** product = prefixed { ("*" | "/" | "%") prefixed } — a `*` that no operand follows is the next item. */
const PRODUCT: Level<Kind, ArithmeticOperator, Expression> = {
  takeOperator: (tokens) => (tokens.at("*") && !atOperand(tokens, 1) ? undefined : tokens.takeOneOf(["*", "/", "%"])),
  parseOperand: parsePrefixed,
  make: make.arithmetic,
};

export function atOperand(tokens: Tokens, ahead = 0): boolean {
  const { kind } = tokens.peek(ahead);
  if (kind === "word" || kind === "symbol") return OPERAND_STARTS.includes(tokens.spelling(ahead));
  return kind !== "end" && !pairAt(tokens, ahead);
}

/** Whether an operator that joins two operands is next, other than `*`. */
export function atInfix(tokens: Tokens, ahead = 0): boolean {
  const spelling = tokens.spelling(ahead);
  return /^(?:and|or|[-+/%]|[=!<>]=?|=>)$/.test(spelling) || atMembership(tokens, ahead);
}

/** prefixed = ("maybe" | "not") membership | ("+" | "-") prefixed | atom */
function parsePrefixed(tokens: Tokens): Expression {
  const start = tokens.peek();
  const isInParentheses = tokens.at("(", -1);
  const operator = tokens.takeOneOf(["maybe", "not", "+", "-"]);
  if (!operator) return parseAtom(tokens);
  const parse = (): Expression => {
    if (operator === "+" || operator === "-") return make.signed(operator, parsePrefixed(tokens));
    return (operator === "not" ? make.not : make.maybe)(parseMembership(tokens));
  };
  // Canonical text may put parentheses around a prefix operator, so the two are one level.
  return tokens.located(start, isInParentheses ? parse() : tokens.nested(parse));
}

/** atom = constant | parameter | reference | call | join | "(" expression ")" */
function parseAtom(tokens: Tokens): Expression {
  const token = tokens.peek();
  if (!atOperand(tokens)) {
    const hint = token.kind === "word" ? `a property of that name is written <${token.value}>` : undefined;
    throw tokens.expected("an expression", hint);
  }
  if (tokens.at("{")) return tokens.nested(() => parseJoin(tokens));
  if (tokens.take("(")) {
    const inner = tokens.nested(() => parseExpression(tokens));
    tokens.expect(")");
    return inner;
  }
  const isName = token.kind === "name" || token.kind === "quoted";
  if (isName && tokens.at("(", 1)) return tokens.nested(() => parseCall(tokens));
  if (isName || token.kind === "label") return parseReference(tokens);
  const word = tokens.spelling();
  tokens.next();
  if (token.kind === "parameter") return tokens.located(token, make.parameter(token.value));
  if (word === "id") return tokens.located(token, make.variable());
  if (token.kind === "word") return constant(tokens, word === "null" ? null : word === "true");
  if (token.kind === "hole") return constant(tokens, token.hole);
  return constant(tokens, token.kind === "number" ? Number(token.value) : token.value);
}

/** The literal for the token just taken. */
function constant(tokens: Tokens, value: unknown): Expression {
  return tokens.build(tokens.peek(-1), () => {
    if (value === null || ["string", "number", "boolean"].includes(typeof value)) return make.literal(value as Scalar);
    throw new QueryError("usage", 'a hole takes a string, a number, a boolean or null, or after "in" a list of them');
  });
}

/** reference = label [".id"] | [label "."] name { "." name } [".id"] */
function parseReference(tokens: Tokens): Expression {
  const start = tokens.next();
  const label = start.kind === "label" ? start.value : undefined;
  const path = label === undefined ? [start.value] : [];
  let endsInId = false;
  while (!endsInId && tokens.take(".")) {
    endsInId = tokens.take("id");
    if (!endsInId) path.push((tokens.takeKind("quoted") ?? tokens.expectKind("name", "a property name")).value);
  }
  return tokens.build(start, () => {
    const { maxDepth } = tokens.input;
    if (path.length > maxDepth) throw limitError("maxDepth", maxDepth, "the path has too many steps");
    return path.length === 0 ? make.variable(label) : make.property(label, path, endsInId);
  });
}

/** call = name "(" { (expression | "*") [","] } ")" */
function parseCall(tokens: Tokens): Expression {
  const name = tokens.next();
  tokens.expect("(");
  const values: (Expression | WildcardNode)[] = [];
  while (tokens.at("*") || atOperand(tokens)) {
    values.push(takeWildcard(tokens) ?? parseExpression(tokens));
    tokens.take(",");
  }
  tokens.expect(")");
  return tokens.build(name, () => make.call(name.value, values));
}

export function takeWildcard(tokens: Tokens): WildcardNode | undefined {
  return tokens.at("*") ? tokens.located(tokens.next(), make.wildcard()) : undefined;
}

/** join = "{" [label [","]] expression "}" */
function parseJoin(tokens: Tokens): Expression {
  const start = tokens.next();
  const label = takeDeclaration(tokens);
  const condition = parseExpression(tokens);
  tokens.expect("}");
  return tokens.located(start, make.join(label, condition));
}

/** A label straight after a bracket declares that label, unless it starts an expression. */
export function takeDeclaration(tokens: Tokens): string | undefined {
  if (tokens.peek().kind !== "label" || tokens.at(".", 1) || tokens.at(":", 1) || atInfix(tokens, 1)) return undefined;
  const { value } = tokens.next();
  tokens.take(",");
  return value;
}
