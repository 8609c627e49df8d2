/** Walking and rewriting a bound plan. */
import { match, P } from "ts-pattern";
import type { Bound, BoundOf, Ordering } from "./bound.js";

/** A copy of the node with each of its children replaced. */
export function mapChildren(bound: Bound, change: (child: Bound) => Bound): Bound {
  const all = (list: readonly Bound[]): Bound[] => list.map((each) => change(each));
  const ordered = (list: readonly Ordering[]): Ordering[] => list.map((each) => ({ ...each, by: change(each.by) }));
  return match<Bound, Bound>(bound)
    .with({ op: P.union("constant", "all", "row", "members") }, () => bound)
    .with({ op: P.union("property", "related", "linked", "supplied", "bare", "aggregate", "show") }, (b) => ({
      ...b,
      of: change(b.of),
    }))
    .with({ op: "chain" }, (b) => ({
      ...b,
      first: change(b.first),
      rest: b.rest.map((link) => ({ ...link, operand: change(link.operand) })),
    }))
    .with({ op: "query" }, ({ grouping, ...b }) => ({
      ...b,
      of: change(b.of),
      where: all(b.where),
      orderby: ordered(b.orderby),
      distinct: b.distinct && all(b.distinct),
      grouping: grouping && {
        keys: all(grouping.keys),
        having: all(grouping.having),
        orderby: ordered(grouping.orderby),
      },
      yields: change(b.yields),
    }))
    .with({ operands: P._ }, (b) => ({ ...b, operands: all(b.operands) }))
    .with({ op: P.union("variable", "key") }, (b) => ({ ...b, value: change(b.value) }))
    .with({ op: P.union("enter", "onMember") }, (b) => ({ ...b, of: change(b.of), body: change(b.body) }))
    .with({ op: "self" }, (b) => ({ ...b, uses: all(b.uses) }))
    .with({ op: "total" }, (b) => ({ ...b, each: change(b.each) }))
    .with({ op: "index" }, (b) => ({ ...b, of: change(b.of), position: change(b.position) }))
    .with({ op: "formattingGroup" }, (b) => ({
      ...b,
      parts: b.parts.map((part) => part.map((piece) => (typeof piece === "string" ? piece : change(piece)))),
    }))
    .with({ op: "cases" }, (b) => ({
      ...b,
      of: change(b.of),
      cases: b.cases.map(({ scope, body }) => ({ scope, body: change(body) })),
    }))
    .with({ op: P.union("not", "isnull", "truth", "empty", "negate", "convert", "widen") }, (b) => ({
      ...b,
      of: change(b.of),
    }))
    .exhaustive();
}

export function childrenOf(bound: Bound): Bound[] {
  const children: Bound[] = [];
  mapChildren(bound, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** Every node of a plan, once each, and before its children. */
export function nodesOf(...plans: readonly Bound[]): Set<Bound> {
  const nodes = new Set(plans);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return nodes;
}

/** What the groups of a query are asked for: their row aggregates, and whether also their members. */
export function groupReads({ scope, grouping, yields }: BoundOf<"query">): {
  readonly totals: BoundOf<"total">[];
  readonly readsMembers: boolean;
} {
  const parts = [yields, ...(grouping?.having ?? []), ...(grouping?.orderby ?? []).map(({ by }) => by)];
  const nodes = [...nodesOf(...parts)].filter((node) => "scope" in node && node.scope === scope);
  return {
    totals: nodes.filter((node) => node.op === "total"),
    readsMembers: nodes.some(({ op }) => op === "members"),
  };
}
