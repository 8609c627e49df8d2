/** What a name means, at the start of a path and after a dot. */
import type { ClassNode, NodeOf } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { type Bound, rowOf } from "../bound.js";
import type { Class, Loadgroup, Member, Relation } from "../catalog.js";
import { readsOf } from "../reads.js";
import { innermost, listOf, PROPERTY_TYPES, type Type } from "../types.js";
import { bare, enter, mapValues, plainObject } from "./lists.js";
import { asKey, type Binder, type Field, type Named, type Place } from "./place.js";

export function bindClass(node: ClassNode, { catalog, reach }: Binder): Named {
  if (node.model !== undefined && node.model.toLowerCase() !== catalog.name?.toLowerCase()) {
    const hint = catalog.classes.has(node.model.toLowerCase())
      ? `for a step on the class, write ${node.model} { ${node.name} }, or in an expression (class ${node.model}).${node.name}`
      : catalog.name && `this one is ${quoted(catalog.name)}`;
    throw errorAt(node, "name", `unknown model ${quoted(node.model)}`, hint);
  }
  const found = catalog.classes.get(node.name.toLowerCase());
  if (!found)
    throw errorAt(node, "name", `unknown class ${quoted(node.name)}`, didYouMean(node.name, namesIn(catalog.classes)));
  return { name: found.name, bound: reach({ op: "all", table: found.table, type: listOf(objectOf(found)) }, found) };
}

export const namesIn = (named: ReadonlyMap<string, { readonly name: string }> | undefined): string[] =>
  Array.from(named?.values() ?? [], ({ name }) => name);

export const objectOf = (target: Class): Type => ({ kind: "Object", class: target });

export function memberOf(object: Bound, member: Member, binder: Binder): Bound {
  const of = bare(object);
  if (member.kind === "property") return { op: "property", of, property: member, type: PROPERTY_TYPES[member.type] };
  const { kind, target, link } = member;
  const type = kind === "one" ? objectOf(target) : listOf(objectOf(target));
  if (!link) return binder.reach({ op: "related", of, relation: member, type }, target);
  const toLinks: Relation = { ...member, target: { ...link.class, ordering: undefined }, to: link.by, link: undefined };
  return binder.reach({ op: "linked", of: memberOf(of, toLinks, binder), relation: member, type }, target);
}

/** A member of the block's own row. */
export function ownMember(member: Member, place: Place): Field {
  const format = member.kind === "property" ? member.format : undefined;
  const field = { name: member.name, bound: memberOf(rowOf(place.scope), member, place.binder), format, member };
  return place.grouped.has(member) ? asKey(field, place) : field;
}

/** A variable of the block that gave the rows; on a group, also a selected item. */
function remembered(
  type: Type,
  name: string,
  binder: Binder,
  at: object,
): (Omit<Named, "bound"> & { read(of: Bound): Bound }) | undefined {
  const scope = "via" in type ? type.via : undefined;
  if (!scope) return undefined;
  const place = binder.places.get(scope)!;
  const isGroup = type.kind === "Group";
  const found =
    place.variable(name) ??
    (isGroup ? place.fields.find((field) => field.name.toLowerCase() === name.toLowerCase()) : undefined);
  if (found) {
    if (isGroup && scope.element.kind !== "Group" && readsOf(found.bound).ungrouped.includes(scope)) {
      throw errorAt(at, "type", `${quoted(found.name)} differs between the members of a group`);
    }
    return { name: found.name, read: (of) => enter(of, scope, found.bound) };
  }
  const earlier = isGroup && scope.element.kind !== "Group" ? undefined : remembered(scope.element, name, binder, at);
  return earlier && { name: earlier.name, read: (of) => enter(of, scope, earlier.read(rowOf(scope))) };
}

/** After a dot: a variable of the block that gave the rows, or else a member. */
export function stepInto(of: Bound, name: string, binder: Binder, at: object): Named | undefined {
  const type = innermost(of.type);
  const variable = remembered(type, name, binder, at);
  if (variable) return { name: variable.name, bound: mapValues(of, variable.read) };
  const member = plainObject(type)?.class.members.get(name.toLowerCase());
  if (!member) return undefined;
  const format = member.kind === "property" ? member.format : undefined;
  return { name: member.name, format, bound: mapValues(of, (object) => memberOf(object, member, binder)) };
}

/** The names that may follow a dot. */
export function namesAfter(given: Type, binder: Binder): string[] {
  const type = innermost(given);
  const place = "via" in type && type.via ? binder.places.get(type.via) : undefined;
  const own = type.kind === "Group" ? place!.fields.map(({ name }) => name) : namesIn(plainObject(type)?.class.members);
  return [...(place?.variableNames() ?? []), ...own];
}

export function ownProperty(name: string, place: Place, at: object): Named | undefined {
  if (!place.class) return stepInto(rowOf(place.scope), name, place.binder, at);
  const member = place.class.members.get(name.toLowerCase());
  return member && ownMember(member, place);
}

/** The loadgroup that a bare name means, if no variable or member hides it. */
export function loadgroupNamed({ name, global }: NodeOf<"name">, place: Place): Loadgroup | undefined {
  const { library } = place.binder;
  const isHidden =
    place.definitionOf(name) ||
    place.class?.members.has(name.toLowerCase()) ||
    (global && (library.isNamespace(name) || library.find(name).length > 0));
  return isHidden ? undefined : place.class?.loadgroups.get(name.toLowerCase());
}

/** A variable, a member, or an outer variable; and in the block of `class X`, a member of the class around it. */
export function lookUp(node: NodeOf<"name">, place: Place): Named | undefined {
  const { name } = node;
  const own = place.variable(name, node) ?? ownProperty(name, place, node) ?? outerVariable(node, place);
  return own ?? (place.role.isAdHoc && place.parent ? ownProperty(name, place.parent, node) : undefined);
}

/** Inside `objects`, a variable of the group that reads a member is read on each object. */
function outerVariable(node: NodeOf<"name">, from: Place): Named | undefined {
  let member: Bound | undefined;
  for (let inner = from; inner.parent; inner = inner.parent) {
    member = inner.role.isObjects ? (member ?? rowOf(inner.scope)) : undefined;
    const { scope } = inner.parent;
    const found = inner.parent.variable(node.name, node);
    if (!found) continue;
    const { bound: body } = found;
    return member && readsOf(body).rows.includes(scope)
      ? { ...found, bound: { op: "onMember", scope, of: member, body, type: body.type } }
      : found;
  }
  return undefined;
}

/** The variables, members and loadgroups that a bare name may be. */
export function namesAt(place: Place): string[] {
  const names = [
    ...namesAfter(place.class ? objectOf(place.class) : place.scope.element, place.binder),
    ...namesIn(place.class?.loadgroups),
  ];
  for (let each: Place | undefined = place; each; each = each.parent)
    names.push(...each.variableNames().slice(0, 1000));
  return names;
}
