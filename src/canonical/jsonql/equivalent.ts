import { underMaybe } from "../../ast/jsonql/constructors.js";
import { rootOf } from "../../ast/jsonql/constructs.js";
import { parametersOf } from "../../ast/jsonql/functions.js";
import type { Ast, ComparisonOperator, Expression, Node, Query } from "../../ast/jsonql/nodes.js";
import { isNode } from "../../ast/node.js";
import { walkNodes } from "../../ast/walk.js";
import { canonical } from "./print.js";

export const MIRRORED = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const satisfies Record<
  ComparisonOperator,
  ComparisonOperator
>;

/**
 * Whether two queries must give the same result. It sees past spelling, the names of labels, mirrored comparisons,
 * the order of the values after `in`, and the order of conditions none of which can fail.
 */
export function equivalent(a: Query, b: Query): boolean {
  return canonical(a) === canonical(b) || normalForm(rootOf(a)) === normalForm(rootOf(b));
}

/** Operands are put in an order that does not depend on the names of labels, which are then numbered as they come. */
function normalForm(ast: Ast): string {
  const numbers = new Map<string, number>();
  return JSON.stringify(new Normalizer(ast).normalize(ast, false), (key, value: unknown) => {
    if (key !== "label") return value;
    if (!numbers.has(value as string)) numbers.set(value as string, numbers.size);
    return numbers.get(value as string);
  });
}

const withoutLabels = (value: unknown): string => JSON.stringify(value, (key, field) => (key === "label" ? 0 : field));

function sorted<Item>(items: readonly Item[]): Item[] {
  const keyed = items.map((item) => ({ item, key: withoutLabels(item) }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))).map(({ item }) => item);
}

/** Whether evaluating the node itself may be an error, which an earlier operand could have spared. */
function canFail(node: Node): boolean {
  if (node.type === "call") return /^(?:upper|lower|[lr]?trim)$/.test(node.name) || !parametersOf(node.name);
  return (
    node.type === "arithmetic" &&
    node.rest.some(({ operator, operand }) => "/%".includes(operator) && !isDivisor(operand))
  );
}

const isDivisor = (operand: Expression): boolean =>
  operand.type === "literal" && typeof operand.value === "number" && operand.value !== 0;

/** Among three variables or more, the order of mention may decide which side of an outer join is optional. */
function dependsOnOrder(ast: Ast): boolean {
  const variables = new Set<string | Node>();
  let hasOuterJoin = false;
  walkNodes<Node>(ast, (node) => {
    if ("label" in node && node.label !== undefined) variables.add(node.label);
    else if ("condition" in node || ("items" in node && node.type !== "membership")) variables.add(node);
    hasOuterJoin ||= (underMaybe(node)?.type ?? "property") !== "property";
  });
  return hasOuterJoin && variables.size > 2;
}

class Normalizer {
  /** The nodes whose operands keep their order: those that can fail or whose order may matter, and those that hold one. */
  private readonly fixed = new Set<Node>();

  constructor(ast: Ast) {
    const parents = new Map<Node, Node[]>();
    const failing: Node[] = [];
    const isOrdered = dependsOnOrder(ast);
    walkNodes<Node>(ast, (node, parent) => {
      if (parent && !parents.get(node)?.push(parent)) parents.set(node, [parent]);
      if (canFail(node) || (isOrdered && ("label" in node || node.type === "join"))) failing.push(node);
    });
    for (let node = failing.pop(); node; node = failing.pop()) {
      if (!this.fixed.has(node)) for (const parent of parents.get(node) ?? []) failing.push(parent);
      this.fixed.add(node);
    }
  }

  /** `and` and `or` give one of their operands as a value, so only in a condition does their order not matter. */
  normalize(value: unknown, isCondition: boolean): unknown {
    if (Array.isArray(value)) return value.map((item) => this.normalize(item, isCondition));
    if (typeof value !== "object" || value === null) return value;
    const node = isNode(value) ? (value as Node) : undefined;
    const passesOn = node?.type === "logical" || (node?.type === "prefix" && node.operator === "not");
    const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
    const copy = Object.fromEntries(
      fields.map(([key, field]) => [
        key,
        this.normalize(field, key === "where" || key === "condition" || (isCondition && passesOn)),
      ]),
    ) as unknown as Node;
    return node && !this.fixed.has(node) ? this.reorder(copy, isCondition) : copy;
  }

  private reorder(node: Node, isCondition: boolean): Node {
    if (node.type === "logical" && isCondition) return { ...node, operands: sorted(node.operands) };
    if (node.type === "membership") return { ...node, items: sorted(node.items) };
    if (node.type !== "comparison") return node;
    // As a value, a comparison of two lists gives its results in the order of its sides.
    const isFree =
      isCondition || [node.left, node.right].some(({ type }) => type === "literal" || type === "parameter");
    if (!isFree || withoutLabels(node.left) <= withoutLabels(node.right)) return node;
    return { ...node, left: node.right, operator: MIRRORED[node.operator], right: node.left };
  }
}
