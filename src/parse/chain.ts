import type { Link } from "../ast/chain.js";
import type { Cursor } from "./cursor.js";

/** One precedence level of infix operators. */
export interface Level<Kind extends string, Operator, Operand> {
  /** Takes an operator of this level, if one is next. */
  takeOperator(tokens: Cursor<Kind>): Operator | undefined;
  parseOperand(tokens: Cursor<Kind>): Operand;
  /** The node's constructor, which is given at least one link. */
  make(first: Operand, rest: Link<Operator, Operand>[]): Operand;
}

/** chain = operand { operator operand } — in a loop, since a long chain is not nesting. */
export function parseChain<Kind extends string, Operator, Operand extends object>(
  tokens: Cursor<Kind>,
  level: Level<Kind, Operator, Operand>,
): Operand {
  const start = tokens.peek();
  const first = level.parseOperand(tokens);
  let operator = level.takeOperator(tokens);
  if (operator === undefined) return first;
  const rest: Link<Operator, Operand>[] = [];
  for (; operator !== undefined; operator = level.takeOperator(tokens)) {
    rest.push({ operator, operand: level.parseOperand(tokens) });
  }
  return tokens.build(start, () => level.make(first, rest));
}
