import { isNode } from "../../ast/node.js";
import { rootOf } from "../../ast/qql/constructors.js";
import type { Ast, BlockNode, Item, Node, Query } from "../../ast/qql/nodes.js";
import { walkNodes } from "../../ast/walk.js";
import { getOwn, jsonKey } from "../../core/json.js";

/**
 * Whether two queries must give the same result on any model. It sees past spelling and the case of names, the order
 * of filters and of their operands, mirrored comparisons, and the names of variables that only filter or order.
 */
export function equivalent(a: Query, b: Query): boolean {
  return normalForm(rootOf(a)) === normalForm(rootOf(b));
}

const MIRRORED = { "=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

function normalForm(ast: Ast): string {
  if (ast.type === "snippets") return jsonKey(normal(ast, new Map()));
  const { select } = ast.block;
  const isDefault = select.length === 1 && select[0]!.type === "macro" && select[0]!.name === "default";
  return jsonKey(
    normal({ ...ast, block: { ...ast.block, select: isDefault ? [] : select } }, privateVariables(ast.block)),
  );
}

/** The variables whose names reach no result and can hide nothing: those used only in the block's own filters and orderings. */
function privateVariables(block: BlockNode): Map<string, string> {
  const uses = new Map<string, number>();
  const count = (node: Node, by: number): void => {
    if ("name" in node) uses.set(node.name.toLowerCase(), (uses.get(node.name.toLowerCase()) ?? 0) + by);
  };
  walkNodes<Node>(block, (node) => count(node, 1));
  for (const item of [...block.where, ...block.having, ...(block.orderby ?? [])]) {
    walkNodes<Node>(item, (node, parent) => {
      const isRemoved =
        parent?.type === "set" || (parent?.type === "operation" && /[+-]/.test(parent.rest[0]!.operator));
      if (node.type === "name" && !node.global && !isRemoved) count(node, -1);
      return node.type !== "block";
    });
  }
  return new Map(
    block.var.flatMap(({ name }, i) =>
      uses.get(name.toLowerCase()) === 1 ? [[name.toLowerCase(), `#${i}`] as const] : [],
    ),
  );
}

function normal(value: unknown, renamed: ReadonlyMap<string, string>): unknown {
  if (Array.isArray(value)) return value.map((item) => normal(item, renamed));
  if (typeof value !== "object" || value === null) return value;
  const node = isNode(value) ? (value as Node) : undefined;
  if (node?.type === "formatted" && node.pieces.length < 2 && node.pieces.every(({ type }) => type === "constant")) {
    return { type: "string", value: (node.pieces[0] as { value: string } | undefined)?.value ?? "" };
  }
  const fieldOf = (key: string, field: unknown): unknown => {
    if (key === "name" || key === "model")
      return (
        (node && renamed.get(String(field).toLowerCase())) ??
        (node?.type === "binding" ? field : String(field).toLowerCase())
      );
    if (key === "text") return String(field).replaceAll("_", "").toLowerCase();
    const isFree = key === "where" || (key === "having" && !mayGroupByCondition(node as BlockNode));
    return isFree ? junction("and", field as Item[], renamed) : normal(field, renamed);
  };
  const fields = Object.entries(value).filter(
    ([key, field]) => key !== "verbatim" && key !== "spelling" && !(key === "offset" && field.text === "0"),
  );
  return Object.fromEntries(fields.map(([key, field]) => [key, fieldOf(key, field)]));
}

/** A grouping expression is known by its text, so in `having` its operands cannot change places. */
function mayGroupByCondition(block: BlockNode): boolean {
  const isCondition = (item: Item): boolean =>
    item.type === "unary"
      ? isCondition(item.operand)
      : item.type === "operation" && /^(?:and|or)$|[<=>]/.test(item.rest[0]!.operator);
  const keys = block.groupby.flatMap<Item>((key) => (key.type === "name" ? block.var.map(({ value }) => value) : key));
  return keys.some(isCondition);
}

/** Whether evaluating it may be an error, which an earlier condition could have spared. */
function canFail(item: Item): boolean {
  let found = false;
  walkNodes<Node>(item, (node) => {
    found ||=
      /^(?:call|method|hole)$/.test(node.type) ||
      (node.type === "operation" && node.rest.some(({ operator }) => /formattedas|regex/.test(operator)));
  });
  return found;
}

function operandsOf(operator: "and" | "or", item: Item): Item[] {
  if (item.type !== "operation" || item.rest[0]!.operator !== operator) return [item];
  return [item.first, ...item.rest.map(({ operand }) => operand!)].flatMap((each) => operandsOf(operator, each));
}

function junction(operator: "and" | "or", items: readonly Item[], renamed: ReadonlyMap<string, string>): unknown {
  const operands = items.flatMap((item) => operandsOf(operator, item));
  const keyed = operands.map((item) => condition(item, renamed)).map((form) => ({ form, key: jsonKey(form) }));
  if (!operands.some(canFail)) keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
  return { [operator]: keyed.map(({ form }) => form) };
}

/** An operator takes its name from its first operand, so only in a condition may the operands change places. */
function condition(item: Item, renamed: ReadonlyMap<string, string>): unknown {
  if (item.type === "unary" && item.operator === "not") return { not: condition(item.operand, renamed) };
  if (item.type !== "operation") return normal(item, renamed);
  const { operator, operand } = item.rest[0]!;
  if (operator === "and" || operator === "or") return junction(operator, [item], renamed);
  const mirrored = getOwn(MIRRORED, operator.replace("cs_", ""));
  if (!mirrored || item.rest.length > 1) return normal(item, renamed);
  const [left, right] = [item.first, operand].map((side) => normal(side, renamed));
  return jsonKey(left) <= jsonKey(right)
    ? [left, operator, right]
    : [right, operator.replace(/[<=>]+/, mirrored), left];
}
