/** Text that predicates and operands share when they differ only in spelling or in the order of operands. */
import type { ComparisonOperator, OperandNode, ParameterNode, PredicateNode } from "../../ast/aql/nodes.js";
import { NODE_ID } from "../../ast/aql/shortcuts.js";
import { print } from "./print.js";

/** Spells a parameter: by its name, or by its value where that is known. */
type Spell = (parameter: ParameterNode) => string;

const MIRRORED = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

export function comparisonKey(left: string, operator: ComparisonOperator, right: string): string {
  const [straight, mirrored] = [`${left} ${operator} ${right}`, `${right} ${MIRRORED[operator]} ${left}`];
  return [straight, mirrored].sort()[0]!;
}

/** `variableKey` spells the variable of a path. */
export function operandKey(operand: OperandNode, spell: Spell, variableKey: (name: string) => string = String): string {
  if (operand.type === "literal") return JSON.stringify(operand.value);
  if (operand.type === "parameter") return spell(operand);
  if (operand.type === "call") {
    return `${operand.name}(${operand.operands.map((each) => operandKey(each, spell, variableKey)).join()})`;
  }
  if (!("steps" in operand)) return print(operand);
  const head = operand.type === "path" ? variableKey(operand.variable) + predicateKey(operand.predicate, spell) : "";
  return head + operand.steps.map((step) => `/${step.attribute}${predicateKey(step.predicate, spell)}`).join("");
}

export function predicateKey(predicate: PredicateNode | undefined, spell: Spell): string {
  if (!predicate) return "";
  if (predicate.type === "nodeId") return `[${comparisonKey(`/${NODE_ID}`, "=", JSON.stringify(predicate.id))}]`;
  if (predicate.type === "regex")
    return `[${operandKey(predicate.path, spell)} ~ ${JSON.stringify(predicate.pattern)}]`;
  if (predicate.type === "comparison") {
    return `[${comparisonKey(operandKey(predicate.left, spell), predicate.operator, operandKey(predicate.right, spell))}]`;
  }
  const operands = predicate.operands.map((operand) => predicateKey(operand, spell));
  return `[${predicate.type}${operands.sort().join("")}]`;
}
