/** Steps into lists and objects. A step on a query becomes part of that query, so that no list is made in between. */
import { type Bound, type BoundOf, constant, plainQuery, rowOf } from "../bound.js";
import { readsOf } from "../reads.js";
import { BOOLEAN, elementOf, listOf, NULL, optionsOf, type Scope, sameType, type Type, unify } from "../types.js";

export const NULL_VALUE: Bound = /* @__PURE__ */ constant(null, NULL);

export function yielding(query: BoundOf<"query">, yields: Bound): Bound {
  return { ...query, yields, type: query.isSingle ? yields.type : listOf(yields.type) };
}

/** A query of its own over a list, or over one value. */
export function over(of: Bound, each: (element: Bound) => Bound): Bound {
  const scope = { element: elementOf(of.type) };
  return yielding(plainQuery(of, scope), each(rowOf(scope)));
}

/** The list of what each element gives. `each` must use its element once. */
export function mapElements(list: Bound, each: (element: Bound) => Bound): Bound {
  return list.op === "query" && !list.isSingle ? yielding(list, each(list.yields)) : over(list, each);
}

/** Applies a step to every value inside the innermost list. */
export function mapValues(of: Bound, step: (value: Bound) => Bound): Bound {
  return of.type.kind === "List" ? mapElements(of, (element) => mapValues(element, step)) : step(of);
}

export const isNested = (type: Type): boolean => type.kind === "List" && type.of.kind === "List";

/** Applies a step to each innermost list. */
export function mapLists(of: Bound, step: (list: Bound) => Bound): Bound {
  return isNested(of.type) ? mapElements(of, (element) => mapLists(element, step)) : step(of);
}

/** The type of plain objects that all values of a type are, if there is one. */
export function plainObject(type: Type): Extract<Type, { kind: "Object" }> | undefined {
  const [first, ...others] = optionsOf(type);
  if (first?.kind !== "Object") return undefined;
  return others.every((other) => other.kind === "Object" && other.class.table === first.class.table)
    ? { kind: "Object", class: first.class }
    : undefined;
}

/** An object without the block that it remembers. Anything else stays as it is. */
export function bare(of: Bound): Bound {
  const type = plainObject(of.type);
  if (!type || sameType(type, of.type)) return of;
  if (of.op === "self") return bare(rowOf(of.scope));
  return of.op === "query" ? yielding(of, bare(of.yields)) : { op: "bare", of, type };
}

/** An expression of the block that a value remembers. */
export function enter(of: Bound, scope: Scope, body: Bound): Bound {
  if (of.op === "self" && of.scope === scope) return body;
  return of.op === "query" ? yielding(of, enter(of.yields, scope, body)) : { op: "enter", of, body, type: body.type };
}

/** A list for a use to which the order of its elements and their blocks make no difference. */
export function unordered(list: Bound): Bound {
  if (list.op !== "query" || list.isSingle || list.grouping || list.isSummary) return list;
  const isWhole = list.offset === 0 && list.limit === Number.POSITIVE_INFINITY && !list.distinct;
  return isWhole && (list.yields.op === "self" || !readsTotals(list))
    ? yielding({ ...list, orderby: [] }, bare(list.yields))
    : list;
}

const readsTotals = ({ yields, scope }: BoundOf<"query">): boolean => readsOf(yields).totals.includes(scope);

export function truth(of: Bound): Bound {
  return of.type.kind === "Boolean" ? of : { op: "truth", of: unordered(of), type: BOOLEAN };
}

export function widen(of: Bound, type: Type): Bound {
  return of.type.kind === "Null" || sameType(of.type, type) ? of : { op: "widen", of, type };
}

/** A set literal, or the values of a macro's members. */
export function setOf(items: readonly Bound[]): Bound {
  const element = items.map(({ type }) => type).reduce(unify, NULL);
  return { op: "set", operands: items.map((item) => widen(item, element)), type: listOf(element) };
}
