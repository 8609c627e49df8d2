/** A block on objects, as a query. */
import type { BlockNode, Expression, Item } from "../../../ast/qql/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import { type Bound, type BoundOf, type Grouping, type Ordering, plainQuery, rowOf } from "../bound.js";
import type { Class } from "../catalog.js";
import { readsOf } from "../reads.js";
import { BOOLEAN, elementOf, innermost, isScalar, type Scope, type Type, typeName } from "../types.js";
import { isOrdered } from "../values/operators.js";
import { bindCount } from "./constants.js";
import {
  defaultOrdering,
  fieldsOf,
  inheritedFields,
  isSpread,
  misplaced,
  orderingFields,
  orderingOf,
  uniqueFields,
} from "./items.js";
import { bare, isNested, mapLists, mapValues, plainObject, setOf, truth, yielding } from "./lists.js";
import { asKey, type Binder, type Field, identityOf, Place, type Role } from "./place.js";

/** For what {@link reach} made: the objects as the source gives them, so that a block can be one query with it. */
const reached = /* @__PURE__ */ new WeakMap<Bound, Bound>();

export function reach(of: Bound, target: Class, binder: Binder): Bound {
  const scope = { element: elementOf(of.type) };
  const orderby = of.type.kind === "List" ? checkedOrder(defaultOrdering(target, scope, binder)) : [];
  const where = filterOf(target, scope, binder);
  const made = where.length + orderby.length > 0 ? { ...plainQuery(of, scope), where, orderby } : of;
  reached.set(made, of);
  return made;
}

function filterOf({ filters, name }: Class, scope: Scope, binder: Binder): Bound[] {
  return filters.flatMap((filter) => {
    if (binder.expanding.has(filter))
      throw new QueryError("data", `the filter of ${name} reaches ${name} again`, {
        hint: "let the relation lead to a base class without the filter",
      });
    binder.expanding.add(filter);
    const place = new Place(binder, scope, filter.var);
    const conditions = filter.where.map((item) => perRow(condition(item, place), item, scope, "where"));
    binder.expanding.delete(filter);
    return conditions;
  });
}

export function bindBlock(of: Bound, block: BlockNode, role: Role, around: Place | undefined, binder: Binder): Bound {
  const element = innermost(of.type);
  if (element.kind !== "Group" && !plainObject(element))
    throw errorAt(block, "type", `a block needs objects, and this is ${typeName(element)}`);
  if (isNested(of.type) && block.where.some(isEmptiness)) throw misplaced(block.where.find(isEmptiness));
  const objects = element.kind === "Mixed" ? mapValues(of, bare) : of;
  return mapLists(objects, (list) => {
    const source = reached.get(list);
    const isGrouped = role.objectsName !== undefined;
    const place = new Place(binder, { element: elementOf(list.type) }, block.var, around, role);
    binder.places.set(place.scope, place);
    const start = plainQuery(isGrouped && list.type.kind !== "List" ? asList(list) : (source ?? list), place.scope);
    return bindQuery(start, block, place, start.of === source);
  });
}

/** One object as a list of one, and null as an empty list. */
function asList(of: Bound): Bound {
  const scope = { element: of.type };
  return { ...plainQuery(setOf([of]), scope), where: [truth(rowOf(scope))] };
}

const isEmptiness = ({ type }: Item): boolean => type === "emptiness";

function condition(item: Item, place: Place): Bound {
  if (item.type === "emptiness") throw misplaced(item);
  return truth(place.binder.expression(item, place).bound);
}

/** `isFresh`: the objects are straight from the source, in order of key and without their class's filter. */
function bindQuery(start: BoundOf<"query">, block: BlockNode, place: Place, isFresh: boolean): Bound {
  const { scope, binder } = place;
  const isGrouped = place.role.objectsName !== undefined;
  checkSections(block, isGrouped);
  const keys = isGrouped ? bindKeys(block, place) : undefined;
  const own = block.where
    .filter((item) => !isEmptiness(item))
    .map((item) => perRow(condition(item, place), item, scope, "where"));
  place.keys = keys;
  place.fields = selection(block, place);
  const grouping = keys && bindGrouping(block, place, keys);
  const distinct = block.distinct && distinctOf(block.distinct, place);
  const orderby = orderOf(isGrouped ? undefined : block.orderby, place, isFresh);
  const uses = [...place.variables(), ...place.fields.map(({ bound }) => bound)];
  const where = [...(isFresh ? filterOf(place.class!, scope, binder) : []), ...own, ...imposedOn(block, place)];
  imposeOnParent(block, { ...start, where }, place);

  const reads = place.fields.map(({ bound }) => readsOf(bound));
  const isSummary =
    !isGrouped &&
    !start.isSingle &&
    reads.some(({ totals }) => totals.includes(scope)) &&
    !reads.some(({ rows }) => rows.includes(scope));
  const type: Type =
    isGrouped || isSummary || !place.class
      ? { kind: "Group", via: scope }
      : { kind: "Object", class: place.class, via: scope };
  const offset = bindCount(block.offset, binder.run) ?? 0;
  const limit = bindCount(block.limit, binder.run) ?? Number.POSITIVE_INFINITY;
  return yielding(
    { ...start, where, orderby, distinct, grouping, offset, limit, isSummary, at: block },
    { op: "self", scope, uses, type },
  );
}

function checkSections(block: BlockNode, isGrouped: boolean): void {
  const refuse = (at: object | undefined, message: string, hint?: string): never => {
    throw errorAt(at ?? block, "type", message, hint);
  };
  const stray = block.groupby[0] ?? block.having[0];
  if (!isGrouped && stray)
    refuse(stray, "only a grouping query has groupby and having", "write group before the class or relation");
  if (isGrouped && block.groupby.length === 0) refuse(block, "a grouping query needs groupby");
  if (isGrouped && block.distinct) refuse(block.distinct[0], "a grouping query has no distinct");
}

/** Refuses an aggregate of the rows in a section that decides which the rows are. */
function perRow(bound: Bound, at: object | undefined, scope: Scope, section: string): Bound {
  if (!readsOf(bound).totals.includes(scope)) return bound;
  throw errorAt(at, "type", `an aggregate of the rows cannot stand in ${section}`, "to filter groups, use having");
}

/** Refuses a member that is read on a group, other than in an aggregate, in `objects` or as a grouping expression. */
function perGroup(bound: Bound, at: object | undefined, scope: Scope): Bound {
  if (!readsOf(bound).ungrouped.includes(scope)) return bound;
  throw errorAt(
    at,
    "type",
    "this differs between the members of a group",
    "add it to groupby, or use an aggregate such as .First",
  );
}

/** The definitions behind an item: itself, and for a variable what that stands for. */
function unfolded(item: Item, place: Place): Expression[] {
  const all = new Set<Expression>();
  let node = item.type === "emptiness" ? undefined : item;
  for (; node && all.size < all.add(node).size; node = node.type === "name" ? place.definitionOf(node.name) : undefined)
    place.binder.run.tick();
  return [...all];
}

function bindKeys(block: BlockNode, place: Place): Field[] {
  for (const node of block.groupby.flatMap((item) => unfolded(item, place))) {
    place.grouped.add(identityOf(node));
    if (node.type === "name" || !isSpread(node, place, "select")) continue;
    for (const { member, written } of fieldsOf(node, place, "select"))
      place.grouped.add(member ?? (written ? identityOf(written) : ""));
  }
  return uniqueFields(block.groupby, place).map((field) => {
    const { bound, written, member } = field;
    if (member) place.grouped.add(member);
    if (!isScalar(bound.type) && !plainObject(bound.type))
      throw errorAt(written ?? block, "type", `groupby does not take ${typeName(bound.type)}`);
    perRow(bound, written, place.scope, "groupby");
    return asKey(field, place);
  });
}

function isObjects(node: Expression): boolean {
  if (node.type === "path") return node.steps.every(({ type }) => type === "block") && isObjects(node.head);
  return node.type === "objects" || (node.type === "group" && node.of.type === "objects");
}

function selection({ select }: BlockNode, place: Place): readonly Field[] {
  if (!place.keys) return select.length > 0 ? uniqueFields(select, place) : inheritedFields(place);
  const addsKeys = select.every((item) => unfolded(item, place).some(isObjects));
  const fields = uniqueFields(addsKeys ? [{ type: "macro", name: "default" }, ...select] : select, place);
  for (const { bound, written } of fields) perGroup(bound, written ?? select[0], place.scope);
  return fields;
}

function bindGrouping(block: BlockNode, place: Place, keys: readonly Field[]): Grouping {
  const orderings = orderingFields(block.orderby ?? [], place);
  for (const { bound, written } of orderings) perGroup(bound, written, place.scope);
  return {
    keys: keys.map(({ bound }) => bound),
    having: block.having.map((item) => perGroup(condition(item, place), item, place.scope)),
    orderby: checkedOrder([...orderings, ...keys]),
  };
}

function distinctOf(items: readonly Item[], place: Place): Bound[] {
  const fields = items.length > 0 ? uniqueFields(items, place) : place.fields;
  return fields
    .filter(({ isImpliedKey }) => !isImpliedKey)
    .map(({ bound, written }) => bare(perRow(bound, written, place.scope, "distinct")));
}

function checkedOrder(fields: readonly Field[]): Ordering[] {
  const unordered = fields.find(({ bound }) => !isOrdered(bound.type));
  if (unordered)
    throw errorAt(
      unordered.written,
      "type",
      `cannot order by ${quoted(unordered.name)}, which is ${typeName(unordered.bound.type)}`,
    );
  return fields.map((field) => orderingOf({ ...field, bound: bare(field.bound) }));
}

/** Ties go by key, which for objects that are straight from the source is the order that they already have. */
function orderOf(orderby: BlockNode["orderby"], place: Place, isFresh: boolean): Ordering[] {
  const { scope, binder, class: own } = place;
  if (!orderby) return isFresh ? checkedOrder(defaultOrdering(own!, scope, binder)) : [];
  const fields = orderingFields(orderby, place);
  for (const { bound, written } of fields) perRow(bound, written, scope, "orderby");
  return [...checkedOrder(fields), ...(isFresh || !own ? [] : [{ by: bare(rowOf(scope)), descending: false }])];
}

function imposeOnParent(block: BlockNode, rows: BoundOf<"query">, { parent }: Place): void {
  const empty: Bound = { op: "empty", of: rows, type: BOOLEAN };
  const conditions = block.where.flatMap((item): Bound[] =>
    item.type !== "emptiness" ? [] : [item.empty ? empty : { op: "not", of: empty, type: BOOLEAN }],
  );
  if (conditions.length === 0) return;
  if (!parent) throw misplaced(block.where.find(isEmptiness));
  parent.imposed.set(block, [...(parent.imposed.get(block) ?? []), ...conditions]);
}

function imposedOn({ select }: BlockNode, place: Place): Bound[] {
  if (place.imposed.size === 0) return [];
  const selected = new Set<object | undefined>(
    [...select, ...place.fields.flatMap(({ written }) => written ?? [])]
      .flatMap((item) => unfolded(item, place))
      .map((node) => (node.type === "path" ? node.steps.at(-1) : node.type === "group" ? node.block : node)),
  );
  return [...place.imposed].flatMap(([block, conditions]) => {
    const at = block.where.find(isEmptiness);
    if (!selected.has(block)) throw misplaced(at);
    return conditions.map((each) => perRow(each, at, place.scope, "where"));
  });
}
