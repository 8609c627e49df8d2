/** A head and its steps. */
import type { Argument, Expression, NodeOf, PathNode, Step } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { type Bound, rowOf } from "../bound.js";
import { INTEGER, innermost, isScalar, typeName } from "../types.js";
import { bindCall, type Given } from "./calls.js";
import { convert } from "./library.js";
import { bare, mapLists, NULL_VALUE } from "./lists.js";
import { lookUp, namesAfter, namesAt, stepInto } from "./names.js";
import { keyIfGrouped, type Named, type Place, type Role } from "./place.js";

export function bindArguments(given: readonly Argument[], place: Place): Given[] {
  return given.map(({ name, value }) => ({ name, value: place.binder.expression(value, place).bound }));
}

export function bindName(node: NodeOf<"name">, place: Place): Named {
  const { library } = place.binder;
  const isFunction = library.find(node.name).length > 0;
  const found = node.global && isFunction ? undefined : lookUp(node, place);
  if (found) return found;
  if (isFunction) return bindCall({ name: node.name, given: [], at: node }, place);
  const where = place.class ? ` in ${place.class.name}` : "";
  throw errorAt(
    node,
    "name",
    `unknown name ${quoted(node.name)}${where}`,
    didYouMean(node.name, [...namesAt(place), ...library.overloads.map(({ name }) => name)]),
  );
}

export function bindRow(of: Place | undefined, name: string): Named {
  return { name, bound: of ? bare(rowOf(of.scope)) : NULL_VALUE, rowOf: of };
}

/** `Namespace.Function`, if the path starts with one. */
function qualifiedCall({ head, steps: [step] }: PathNode, place: Place): Named | undefined {
  if (head.type !== "name" || (step?.type !== "member" && step?.type !== "method")) return undefined;
  if (!place.binder.library.isNamespace(head.name) || (!head.global && lookUp(head, place))) return undefined;
  const given = step.type === "method" ? bindArguments(step.arguments, place) : [];
  return bindCall({ name: step.name, namespace: head.name, given, at: step }, place);
}

export function bindPath(node: PathNode, place: Place): Named {
  const qualified = qualifiedCall(node, place);
  return bindSteps(qualified ?? place.binder.expression(node.head, place), node, place, qualified ? 1 : 0);
}

export function bindSteps(start: Named, { head, steps }: PathNode, place: Place, from = 0): Named {
  let current = start;
  let role = roleOf(head);
  for (let i = from; i < steps.length; i++) {
    const step = steps[i]!;
    role = step.type === "block" ? { ...role, isAdHoc: role.isAdHoc === true && i === 0 } : {};
    const next = bindStep(current, step, role, place);
    const prefix: Expression = { type: "path", head, steps: steps.slice(0, i + 1) };
    current = place.binder.checked(keyIfGrouped({ ...next, name: current.name + next.name }, prefix, place));
  }
  return current;
}

export const roleOf = (head: Expression): Role => ({
  isObjects: head.type === "objects",
  isAdHoc: head.type === "class",
});

function bindStep(before: Named, step: Step, role: Role, place: Place): Named {
  const { binder } = place;
  const of = before.bound;
  const element = innermost(of.type);
  if (step.type === "outward") {
    if (before.rowOf || of.type.kind === "Null") return bindRow(before.rowOf?.predecessor, "Predecessor");
    throw errorAt(
      step,
      "name",
      "predecessor follows only current or predecessor",
      "a member of that name is written @predecessor",
    );
  }
  if (step.type === "block")
    return { name: "", bound: element.kind === "Null" ? of : binder.block(of, step, role, place) };
  if (step.type === "index")
    return {
      name: "",
      bound: step.positions.reduce(
        (list, position) => binder.checked({ name: "", bound: bindIndex(list, position, step, place) }).bound,
        of,
      ),
    };
  const found = step.type === "member" ? stepInto(of, step.name, binder, step) : undefined;
  if (found) return found;
  if (step.type === "member" && binder.library.find(step.name).length === 0) {
    if (element.kind === "Null") return { name: step.name, bound: of };
    const known = [...namesAfter(of.type, binder), ...binder.library.overloads.map(({ name }) => name)];
    throw errorAt(
      step,
      "name",
      `${typeName(element)} has no member ${quoted(step.name)}`,
      didYouMean(step.name, known),
    );
  }
  const given = [{ value: of }, ...(step.type === "method" ? bindArguments(step.arguments, place) : [])];
  const called = bindCall({ name: step.name, given, isTargeted: true, at: step }, place);
  return of.type.kind === "Null" ? { name: called.name, bound: of } : called;
}

function bindIndex(of: Bound, node: Expression, at: Step, place: Place): Bound {
  const { bound } = place.binder.expression(node, place);
  if (!isScalar(bound.type)) throw errorAt(node, "type", `a position is a number, and not ${typeName(bound.type)}`);
  if (of.type.kind === "Null") return of;
  if (of.type.kind !== "List") throw errorAt(at, "type", `only a list has an index, and this is ${typeName(of.type)}`);
  return mapLists(of, (list) => ({
    op: "index",
    of: list,
    position: convert(bound, INTEGER),
    type: innermost(of.type),
  }));
}
