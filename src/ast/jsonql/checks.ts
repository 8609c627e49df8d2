/** What is wrong with a construct whatever the data. The constructs within it were checked as they were made. */
import { errorAt } from "../spans.js";
import { childrenOf, walkNodes } from "../walk.js";
import { isVariable, underMaybe } from "./constructors.js";
import { isAggregate, isFollow } from "./functions.js";
import type { Ast, Expression, Node } from "./nodes.js";

/** The operands of the top-level `and`s of a condition. Two `not`s around one cancel. */
export function conjunctsOf(condition: Expression | undefined): readonly Expression[] {
  if (!condition) return [];
  if (condition.type === "logical" && condition.operator === "and") return condition.operands.flatMap(conjunctsOf);
  const negated = (inner: Expression | undefined): Expression | undefined =>
    inner?.type === "prefix" && inner.operator === "not" ? inner.operand : undefined;
  const twice = negated(negated(condition));
  return twice ? conjunctsOf(twice) : [condition];
}

export function checkConstruct(ast: Ast): void {
  if (ast.type === "value" && ast.mergeAll) {
    throw errorAt(undefined, "syntax", "MERGEALL needs objects or arrays to merge, and (…) makes neither");
  }
  for (const item of ast.items) {
    const value = item.type === "pair" ? item.value : item;
    if (ast.groupBy && value.type === "wildcard") {
      throw errorAt(value, "syntax", '"*" cannot be used with GROUPBY', "name the properties that you want");
    }
    checkExpression(item);
  }
  checkCondition(ast.where, ast.label);
  for (const key of ast.groupBy ?? []) checkExpression(key, "GROUPBY");
  for (const key of ast.orderBy ?? []) checkExpression(key);
}

function checkCondition(condition: Expression | undefined, subject: string | undefined): void {
  for (const conjunct of conjunctsOf(condition)) {
    const relation = underMaybe(conjunct);
    checkExpression(relation && isOuterJoin(relation, subject) ? relation : conjunct, "a condition");
  }
}

/** `barred` names the place, if it is one where no aggregate may stand. */
function checkExpression(at: Node, barred?: string): void {
  if (at.type === "object" || at.type === "array" || at.type === "property" || at.type === "literal") return;
  if (at.type === "join") {
    checkCondition(at.condition, at.label);
    return;
  }
  if (barred && isAggregate(at)) throw errorAt(at, "syntax", `an aggregate cannot stand in ${barred}`);
  if ((underMaybe(at)?.type ?? "property") !== "property") {
    const message = '"maybe" takes a property, or a condition that joins two variables, as in maybe author = ?user';
    throw errorAt(at, "syntax", message, "to compare a property that may be missing, write (maybe p) = …");
  }
  for (const child of childrenOf(at)) checkExpression(child, isAggregate(at) ? "another aggregate" : barred);
}

/** `A = B` or `A in B`, relating two variables without making them one. */
function isOuterJoin(relation: Expression, subject: string | undefined): boolean {
  if (relation.type === "comparison") {
    if (relation.operator !== "=" || (isVariable(relation.left) && isVariable(relation.right))) return false;
  } else if (relation.type !== "membership" || relation.operator !== "in") return false;
  const variables = new Set<unknown>();
  const visit = (at: Node, parent: Node | undefined): boolean => {
    const isStep = parent?.type === "call" && isFollow(parent.name) && parent.arguments[1] === at;
    if (at.type === "join") variables.add(at.label ?? at);
    else if (at.type === "variable" || (at.type === "property" && !isStep)) variables.add(at.label ?? subject);
    return at.type !== "join";
  };
  walkNodes<Node>(relation, visit);
  return variables.size > 1;
}
