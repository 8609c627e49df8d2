/** The smallest productions: names, literals and junctions. */
import { junction } from "../../ast/aql/constructors.js";
import { RESERVED } from "../../ast/aql/names.js";
import type { JunctionNode, LiteralNode, LongNumberNode, ParameterNode } from "../../ast/aql/nodes.js";
import { literal, number, parameter } from "../../ast/aql/values.js";
import type { AstNode } from "../../ast/node.js";
import type { Tokens } from "./lexicon.js";

export const COMPARISONS = ["=", "!=", "<", "<=", ">", ">="] as const;

export function atIdentifier(tokens: Tokens): boolean {
  return tokens.peek().kind === "word" && !RESERVED.has(tokens.spelling());
}

export function parseIdentifier(tokens: Tokens, what: string): string {
  if (atIdentifier(tokens)) return tokens.next().value;
  const { kind, value } = tokens.peek();
  throw tokens.expected(what, kind === "word" || kind === "nodeId" ? `AQL reserves ${value}` : undefined);
}

/** value = STRING | number | "true" | "false" | "NULL" | PARAMETER, if one is next. */
export function takeValue(tokens: Tokens): LiteralNode | LongNumberNode | ParameterNode | undefined {
  const token = tokens.peek();
  if (token.kind === "number" || tokens.at("-")) return parseNumber(tokens);
  if (tokens.takeKind("string")) return tokens.located(token, literal(token.value));
  if (tokens.takeKind("parameter")) return tokens.located(token, parameter(token.value));
  if (tokens.takeKind("hole")) return tokens.build(token, () => literal(token.hole));
  const word = tokens.takeOneOf(["true", "false", "null"]);
  return word && tokens.located(token, literal(word === "null" ? null : word === "true"));
}

/** number = { "-" } NUMBER */
function parseNumber(tokens: Tokens): LiteralNode | LongNumberNode {
  const start = tokens.peek();
  let sign = "";
  while (tokens.take("-")) sign = sign ? "" : "-";
  const digits = tokens.expectKind("number", "a number").value;
  return tokens.build(start, () => number(sign + digits));
}

/** junctions = operand { "AND" operand } { "OR" operand { "AND" operand } } */
export function parseJunctions<Operand extends AstNode>(
  tokens: Tokens,
  parseOperand: () => Operand,
): Operand | JunctionNode<Operand | JunctionNode<Operand>> {
  return junction(
    "or",
    tokens.separated("or", () => junction("and", tokens.separated("and", parseOperand))),
  );
}
