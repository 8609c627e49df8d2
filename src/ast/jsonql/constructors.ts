/** The parser and the builder both make expressions here, so that one meaning has one AST. */
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";
import { type Link, leftChain } from "../chain.js";
import { node } from "../node.js";
import { isFollow, OPERATOR_FUNCTIONS, parametersOf } from "./functions.js";
import type * as Ast from "./nodes.js";
import type { ArithmeticOperator, Expression, Scalar } from "./nodes.js";

const refuse = (message: string, hint?: string): QueryError => new QueryError("syntax", message, { hint });

export function literal(value: Scalar): Ast.LiteralNode {
  if (typeof value === "number" && !Number.isFinite(value)) throw refuse("a number must be finite, up to 1.8e308");
  return node<Ast.LiteralNode>({ type: "literal", value: value === 0 ? 0 : value });
}

export function parameter(name: string): Ast.ParameterNode {
  return node<Ast.ParameterNode>({ type: "parameter", name });
}

export function wildcard(): Ast.WildcardNode {
  return node<Ast.WildcardNode>({ type: "wildcard" });
}

export function variable(label?: string): Ast.VariableNode {
  return node<Ast.VariableNode>({ type: "variable", label });
}

export function property(label: string | undefined, path: string[], id = false): Ast.PropertyNode {
  if (path.includes("")) throw refuse("a property's name cannot be empty");
  return node<Ast.PropertyNode>({ type: "property", label, path, id: id || undefined });
}

export function join(label: string | undefined, condition: Expression): Ast.JoinNode {
  return node<Ast.JoinNode>({ type: "join", label, condition });
}

function prefix(operator: Ast.PrefixNode["operator"], operand: Expression): Ast.PrefixNode {
  return node<Ast.PrefixNode>({ type: "prefix", operator, operand });
}

export function not(operand: Expression): Expression {
  return prefix("not", operand);
}

/** Where `maybe` may stand is checked with the construct that holds it. */
export function maybe(operand: Expression): Expression {
  const inner = underMaybe(operand);
  return inner?.type === "comparison" ? operand : prefix("maybe", operand);
}

/** The `x` of `maybe x`. */
export function underMaybe(content: Ast.Node): Expression | undefined {
  return content.type === "prefix" && content.operator === "maybe" ? content.operand : undefined;
}

/** Whether the node stands for a variable: `id`, a label or a join. */
export function isVariable(content: Ast.Node | undefined): content is Ast.VariableNode | Ast.JoinNode {
  return content?.type === "variable" || content?.type === "join";
}

const isNumber = (operand: Expression): operand is Ast.LiteralNode & { value: number } =>
  operand.type === "literal" && typeof operand.value === "number";

/** A sign is part of a number, and `+x` is `number(x)`. */
export function signed(sign: "+" | "-", operand: Expression): Expression {
  if (isNumber(operand)) return literal(sign === "-" ? -operand.value : operand.value);
  return sign === "-" ? prefix("-", operand) : call("number", [operand]);
}

/** One operand is itself. Both operators are associative, so parentheses among the same one are dropped. */
export function logical(operator: "and" | "or", given: readonly Expression[]): Expression {
  const operands: Expression[] = [];
  for (const operand of given) {
    if (operand.type !== "logical" || operand.operator !== operator) operands.push(operand);
    else for (const inner of operand.operands) operands.push(inner);
  }
  return operands.length === 1 ? operands[0]! : node<Ast.LogicalNode>({ type: "logical", operator, operands });
}

/** `a = maybe ?x` is `maybe a = ?x`. */
export function comparison(left: Expression, operator: Ast.ComparisonOperator, right: Expression): Expression {
  const [innerLeft, innerRight] = [underMaybe(left), underMaybe(right)];
  if (operator === "=" && isVariable(innerRight)) return maybe(comparison(left, "=", innerRight));
  if (operator === "=" && isVariable(innerLeft)) return maybe(comparison(innerLeft, "=", right));
  return node<Ast.ComparisonNode>({ type: "comparison", left, operator, right });
}

/** `p in {…}` is `p = {…}`, and `p not in {…}` is `p != {…}`. */
export function membership(operand: Expression, operator: "in" | "not in", items: Expression[]): Expression {
  const [first] = items;
  if (!first) throw refuse(`"${operator}" needs at least one value`, "a list that may be empty can be a parameter");
  if (items.length === 1 && first.type === "join") return comparison(operand, operator === "in" ? "=" : "!=", first);
  return node<Ast.MembershipNode>({ type: "membership", operand, operator, items });
}

export const isAdditive = (operator: ArithmeticOperator): boolean => operator === "+" || operator === "-";

/** The links are of one precedence level, and there is at least one. */
export function arithmetic(first: Expression, rest: readonly Link<ArithmeticOperator, Expression>[]): Expression {
  const level = isAdditive(rest[0]!.operator);
  const sameLevel = (operand: Expression): Ast.ArithmeticNode | undefined =>
    operand.type === "arithmetic" && isAdditive(operand.rest[0]!.operator) === level ? operand : undefined;
  return node<Ast.ArithmeticNode>({ type: "arithmetic", ...leftChain(first, rest, sameLevel) });
}

/** A name that the language lacks may be the caller's own function, and is looked up when the query runs. */
export function call(name: string, given: (Expression | Ast.WildcardNode)[]): Expression {
  if (name === "") throw refuse("a function's name cannot be empty");
  if (name !== "count" && given.some(({ type }) => type === "wildcard")) throw refuse('only count takes "*"');
  checkArguments(name, given);
  const [first, second] = given as [Expression, Expression];
  const operator = getOwn(OPERATOR_FUNCTIONS, name);
  if (operator) return arithmetic(first, [{ operator, operand: second }]);
  return name === "negate" ? signed("-", first) : node<Ast.CallNode>({ type: "call", name, arguments: given });
}

function checkArguments(name: string, given: readonly Ast.Node[]): void {
  const parameters = parametersOf(name)?.split(", ");
  if (!parameters) return;
  const least = parameters.filter((each) => !each.endsWith("?")).length;
  if (given.length < least || given.length > parameters.length) {
    const count = least === parameters.length ? least : `${least} to ${parameters.length}`;
    const message = `${name} takes ${count} argument${count === 1 ? "" : "s"}, not ${given.length}`;
    throw refuse(message, `write ${name}(${parameters.join(", ")})`);
  }
  if (isFollow(name) && plainName(given[1]!) === undefined) {
    throw refuse(`the second argument of ${name} must be a plain property name`);
  }
}

/** The name of a property of the subject that is no path. */
export function plainName(content: Ast.Node): string | undefined {
  const isPlain = content.type === "property" && content.label === undefined && content.path.length === 1;
  return isPlain && !content.id ? content.path[0] : undefined;
}
