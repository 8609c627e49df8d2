/** A bound plan in words. */
import { match, P } from "ts-pattern";
import { quoted } from "../../core/text.js";
import type { PlanStep } from "../plan.js";
import type { Bound, BoundOf, Ordering } from "./bound.js";
import { childrenOf } from "./traverse.js";
import { isScalar } from "./types.js";
import { formatter } from "./values/convert.js";

/** An expression in short, much as a query would write it. */
export function describe(bound: Bound, depth = 0): string {
  if (depth > 8) return "…";
  const inner = (each: Bound): string => describe(each, depth + 1);
  const operand = (each: Bound): string =>
    /^(?:chain|and|or|coalesce)$/.test(each.op) ? `(${inner(each)})` : inner(each);
  const step = (of: Bound, name: string): string => (operand(of) === "current" ? name : `${operand(of)}.${name}`);
  const list = (items: readonly Bound[], between = ", "): string =>
    items.slice(0, 6).map(operand).join(between) + (items.length > 6 ? `${between}…` : "");
  return match<Bound, string>(bound)
    .with({ op: "constant" }, ({ value, type }) =>
      value === null || !isScalar(type)
        ? "null"
        : type.kind === "Text"
          ? quoted(value as string)
          : formatter(type)(value),
    )
    .with({ op: "all" }, ({ table }) => table.name)
    .with({ op: "property" }, ({ of, property }) => step(of, property.name))
    .with({ op: "related" }, ({ of, relation }) => step(of, relation.name))
    .with({ op: P.union("row", "self") }, () => "current")
    .with({ op: "members" }, () => "objects")
    .with({ op: "variable" }, ({ name }) => name)
    .with({ op: "key" }, ({ value }) => inner(value))
    .with({ op: "enter" }, ({ of, body }) => step(of, inner(body)))
    .with({ op: "onMember" }, ({ body }) => inner(body))
    .with(
      { op: "query" },
      ({ of, yields, at }) =>
        `${inner(of)}${at ? " { … }" : ""}${/^current$|^\{/.test(inner(yields)) ? "" : `.${operand(yields)}`}`,
    )
    .with({ op: "aggregate" }, ({ of, name }) => step(of, name))
    .with({ op: "total" }, ({ each, name }) => step(each, name))
    .with({ op: "index" }, ({ of, position }) => `${operand(of)}[${inner(position)}]`)
    .with(
      { op: "chain" },
      ({ first, rest }) =>
        operand(first) +
        rest
          .slice(0, 6)
          .map((link) => ` ${link.operator} ${operand(link.operand)}`)
          .join(""),
    )
    .with({ op: P.union("and", "or", "coalesce") }, ({ op, operands }) =>
      list(operands, op === "coalesce" ? " ?? " : ` ${op} `),
    )
    .with({ op: "set" }, ({ operands }) => `[${list(operands)}]`)
    .with({ op: "call" }, ({ callable, operands }) => `${callable.name}(${list(operands)})`)
    .with(
      { op: P.union("not", "isnull", "negate") },
      ({ op, of }) => `${op === "negate" ? "-" : `${op} `}${operand(of)}`,
    )
    .with({ op: "empty" }, ({ of }) => `${operand(of)} empty`)
    .with({ op: "convert" }, ({ of, type }) => `${type.kind}(${inner(of)})`)
    .with({ op: P.union("concatenate", "formattingGroup") }, () => '"…"')
    .with({ op: "record" }, ({ names }) => `{ ${names.join("; ")} }`)
    .with({ of: P._ }, ({ of }) => inner(of))
    .exhaustive();
}

export const describeAll = (items: readonly Bound[]): string => items.map((item) => describe(item)).join("; ");

export const describeOrder = (orderings: readonly Ordering[]): string =>
  orderings.map(({ by, descending }) => describe(by) + (descending ? " desc" : "")).join("; ");

/** The stages of a query, in the order in which they run. */
export function stagesOf({ where, orderby, distinct, grouping, offset, limit }: BoundOf<"query">): string[] {
  return [
    ...where.map((condition) => `where ${describe(condition)}`),
    orderby.length > 0 && `orderby ${describeOrder(orderby)}`,
    distinct && `distinct ${describeAll(distinct)}`,
    grouping && `groupby ${describeAll(grouping.keys)}`,
    ...(grouping?.having ?? []).map((condition) => `having ${describe(condition)}`),
    grouping && `order the groups by ${describeOrder(grouping.orderby)}`,
    offset > 0 && `offset ${offset}`,
    Number.isFinite(limit) && `limit ${limit}`,
  ].filter((text) => typeof text === "string");
}

/** The steps of a plan on objects in memory. */
export function localSteps(bound: Bound, seen = new Set<Bound>()): PlanStep[] {
  if (seen.size === seen.add(bound).size || bound.op === "self") return [];
  const inside = (parts: readonly Bound[]): PlanStep[] => parts.flatMap((part) => localSteps(part, seen));
  if (bound.op === "all") return [{ kind: "read", text: `all of ${bound.table.name}` }];
  if (bound.op === "related" || bound.op === "linked") {
    const { name, target, to } = bound.relation;
    return [...inside([bound.of]), { kind: "read", text: `${name}, by the index of ${target.table.name}.${to.name}` }];
  }
  if (bound.op === "record")
    return [{ kind: "local", text: `select ${bound.names.join("; ")}`, steps: inside(bound.operands) }];
  if (bound.op !== "query") return inside(childrenOf(bound));
  const stages = stagesOf(bound).map((text): PlanStep => ({ kind: "local", text }));
  return [
    ...inside([bound.of]),
    ...inside(childrenOf(bound).filter((part) => part !== bound.yields)),
    ...stages,
    ...inside([bound.yields]),
  ];
}
