/** What the language reads from the shape of a node alone. */
import type { Expression, LiteralNode } from "./nodes.js";
import type { ColumnNode, Definition } from "./program-nodes.js";

/** The name that a bare name or a last `.name` gives to a column. */
export function lastFieldName(value: Expression): string | undefined {
  const last = value.type === "path" ? value.steps.at(-1) : undefined;
  return last?.type === "field" ? last.name : undefined;
}

export function columnName({ value, alias }: Pick<ColumnNode, "value" | "alias">, position: number): string {
  return alias ?? lastFieldName(value) ?? `column${position + 1}`;
}

/** The names of a path that is bare names joined by dots. */
export function plainPath(value: Expression): string[] | undefined {
  if (value.type !== "path" || value.from) return undefined;
  const names = value.steps.flatMap((step) => (step.type === "field" ? step.name : []));
  return names.length === value.steps.length ? names : undefined;
}

/** The name, if the expression is nothing else. To the right of `is`, that is a type and not a field. */
export function bareName(value: Expression): string | undefined {
  return value.type === "path" && !value.from && value.steps.length === 1 ? lastFieldName(value) : undefined;
}

/** The value of a literal, a negative number included. */
export function literalValue(value: Expression): LiteralNode["value"] | undefined {
  if (value.type === "literal") return value.value;
  const size =
    value.type === "unary" && value.operator === "-" && value.operand.type === "literal" && value.operand.value;
  return typeof size === "number" && size > 0 ? -size : undefined;
}

export function isVariable(value: Expression | undefined, name: string): boolean {
  return value?.type === "variable" && value.name === name;
}

/** The expression of a scalar definition. */
export function scalarOf(definition: Definition | undefined): Expression | undefined {
  if (definition?.type !== "define") return undefined;
  const { source, stages, sink } = definition.body;
  return source.type === "expressionSource" && stages.length === 0 && !sink ? source.value : undefined;
}

/** The expressions directly within one. */
export function operandsOf(value: Expression): readonly Expression[] {
  if (value.type === "array") return value.elements;
  if (value.type === "object") return value.entries.map((entry) => entry.value);
  if (value.type === "unary") return [value.operand];
  if (value.type === "operation") return [value.first].concat(value.rest.map((link) => link.operand));
  if (value.type !== "path") return [];
  const inner = value.steps.flatMap((step) =>
    step.type === "call" ? step.args : step.type === "index" ? step.index : [],
  );
  return value.from ? [value.from].concat(inner) : inner;
}

/** The operands of a tree of one junction. */
export function termsOf(expression: Expression, junction: "and" | "or"): Expression[] {
  const isJunction = expression.type === "operation" && expression.rest.every((link) => link.operator === junction);
  return isJunction ? operandsOf(expression).flatMap((operand) => termsOf(operand, junction)) : [expression];
}
