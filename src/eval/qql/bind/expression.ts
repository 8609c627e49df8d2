import { match, P } from "ts-pattern";
import type { Expression, NodeOf, OperationNode } from "../../../ast/qql/nodes.js";
import { errorAt, within } from "../../../ast/spans.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { type Bound, constant, type Operation, type Operator } from "../bound.js";
import { BOOLEAN, isNumeric, listOf, NULL, optionsOf, TEXT, type Type, typeName, unify } from "../types.js";
import { formatter } from "../values/convert.js";
import { operatorType, plainOperator, textTest } from "../values/operators.js";
import { bindCall } from "./calls.js";
import { bindNumber, bindParameter } from "./constants.js";
import { isSpread, valueFields } from "./items.js";
import { bare, setOf, truth, unordered, widen } from "./lists.js";
import { bindClass, namesIn, ownProperty } from "./names.js";
import { bindArguments, bindName, bindPath, bindRow, roleOf } from "./path.js";
import { keyIfGrouped, type Named, type Place } from "./place.js";
import { bindFormatted } from "./strings.js";

const unnamed = (bound: Bound): Named => ({ bound, name: "" });

export function bindExpression(node: Expression, place: Place): Named {
  const { binder } = place;
  const bind = (inner: Expression): Named => binder.expression(inner, place);
  const members = (): Named => unnamed(setOf(valueFields(node, place).map(({ bound }) => bound)));
  if (isSpread(node, place, "value")) return members();
  return match<Expression, Named>(node)
    .with({ type: "name" }, (name) => bindName(name, place))
    .with({ type: "path" }, (path) => bindPath(path, place))
    .with({ type: "operation" }, (operation) => bindOperation(operation, place))
    .with({ type: "number" }, (number) => unnamed(bindNumber(number)))
    .with({ type: "string" }, ({ value }) => unnamed(constant(value, TEXT)))
    .with({ type: "formatted" }, (text) => unnamed(bindFormatted(text, place)))
    .with({ type: "literal" }, ({ value }) => unnamed(constant(value, value === null ? NULL : BOOLEAN)))
    .with({ type: "parameter" }, (parameter) => unnamed(bindParameter(parameter, binder.run)))
    .with({ type: "set" }, ({ items }) => unnamed(setOf(items.map((item) => bind(item).bound))))
    .with({ type: "call" }, (call) =>
      bindCall({ name: call.name, given: bindArguments(call.arguments, place), at: call }, place),
    )
    .with({ type: "unary" }, (unary) => bindUnary(unary, bind(unary.operand)))
    .with({ type: "current" }, () => bindRow(place, ""))
    .with({ type: "predecessor" }, () => bindRow(place.predecessor, "Predecessor"))
    .with({ type: "class" }, (from) => bindClass(from, binder))
    .with({ type: "objects" }, () => bindObjects(node, place))
    .with({ type: "group" }, (group) => bindGroup(group, place))
    .with({ type: "property" }, ({ name }) => {
      const found = ownProperty(name, place, node);
      if (found) return found;
      throw errorAt(node, "name", `unknown property ${quoted(name)}`, didYouMean(name, namesIn(place.class?.members)));
    })
    .with({ type: P.union("macro", "loadgroup") }, members)
    .exhaustive();
}

function bindObjects(node: Expression, { scope, role: { objectsName } }: Place): Named {
  if (objectsName === undefined)
    throw errorAt(node, "type", "only a grouping query has objects", "write group before the class or relation");
  return { name: objectsName, bound: { op: "members", scope, type: listOf(scope.element) } };
}

function bindGroup({ of, block }: NodeOf<"group">, place: Place): Named {
  const { name, bound } = place.binder.expression(of, place);
  const last = of.type === "path" ? of.steps.at(-1) : undefined;
  const objectsName = of.type === "class" ? "Objects" : last?.type === "member" ? name.slice(-last.name.length) : name;
  return {
    name,
    bound: bound.type.kind === "Null" ? bound : place.binder.block(bound, block, { ...roleOf(of), objectsName }, place),
  };
}

function bindUnary(node: NodeOf<"unary">, { name, bound: of }: Named): Named {
  if (node.operator === "not") return { name, bound: { op: "not", of: truth(of), type: BOOLEAN } };
  if (node.operator === "isnull") return { name, bound: { op: "isnull", of: bare(of), type: BOOLEAN } };
  if (!optionsOf(of.type).every((type) => isNumeric(type) || type.kind === "Timespan" || type.kind === "Null")) {
    throw errorAt(node, "type", `- does not take ${typeName(of.type)}`);
  }
  return { name, bound: { op: "negate", of, type: of.type } };
}

function bindOperation(node: OperationNode, place: Place): Named {
  const operands = [node.first, ...node.rest.map(({ operand }) => operand)].map(
    (each) => each && place.binder.expression(each, place),
  );
  const name = operands.find((each) => each?.name)?.name ?? "";
  const bounds = operands.map((each) => each?.bound) as Bound[];
  const { operator } = node.rest[0]!;
  if (operator === "and" || operator === "or")
    return { name, bound: { op: operator, operands: bounds.map(truth), type: BOOLEAN } };
  if (operator !== "??") return { name, bound: bindChain(node, bounds, place) };
  const type = bounds.map((each) => each.type).reduce(unify);
  return { name, bound: { op: "coalesce", operands: bounds.map((each) => widen(each, type)), type } };
}

/** A chain is cut where a postfix operator follows, and where its start is a grouping expression. */
function bindChain(node: OperationNode, [start, ...operands]: readonly Bound[], place: Place): Bound {
  let first = start!;
  let rest: Operation[] = [];
  const typeSoFar = (): Type => (rest.at(-1) ?? first).type;
  const soFar = (): Bound => (rest.length > 0 ? { op: "chain", first, rest, type: typeSoFar(), at: node } : first);
  const restart = (from: Bound): void => {
    [first, rest] = [place.binder.checked(unnamed(from)).bound, []];
  };
  for (const [i, link] of node.rest.entries()) {
    if (link.operand)
      rest.push(within(node, () => bindLink(link.operator as Operator, typeSoFar(), operands[i]!, place)));
    else restart({ op: "empty", of: unordered(soFar()), type: BOOLEAN });
    if (link.operator === "not empty") restart({ op: "not", of: first, type: BOOLEAN });
    if (place.grouped.size === 0 || i >= LONGEST_KEY) continue;
    const whole = unnamed(soFar());
    const key = keyIfGrouped(whole, { ...node, rest: node.rest.slice(0, i + 1) }, place);
    if (key !== whole) restart(key.bound);
    else rest = [...rest];
  }
  return soFar();
}

/** The operators in the start of a chain that is compared with the grouping expressions. */
const LONGEST_KEY = 32;

function bindLink(operator: Operator, left: Type, operand: Bound, { binder }: Place): Operation {
  const type = operatorType(operator, left, operand.type);
  if (!type) {
    const hint = [left, operand.type].some(({ kind }) => kind === "List")
      ? "an aggregate such as .Any, .Sum or .Max makes one value of a list"
      : undefined;
    throw errorAt(undefined, "type", `${operator} does not take ${typeName(left)} and ${typeName(operand.type)}`, hint);
  }
  // A bad pattern or format is refused even if no row reaches it.
  if (operand.op === "constant" && typeof operand.value === "string") {
    if (operator === "formattedas") formatter(left, operand.value);
    if (plainOperator(operator) === "matchesregex") textTest("matchesregex", operand.value, true, binder.run);
  }
  return { operator, operand, type };
}
