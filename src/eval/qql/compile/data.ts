/** Reading objects, through the store's hash indexes. */
import { sortStable } from "../../order.js";
import type { BoundOf } from "../bound.js";
import type { Row } from "../catalog.js";
import type { Scope } from "../types.js";
import { cellKey, keyOrder } from "../values/compare.js";
import type { Compute, Machine } from "./machine.js";

const NONE: readonly Row[] = [];

export function compileProperty(
  { of, property: { index } }: BoundOf<"property">,
  here: Scope | undefined,
  machine: Machine,
): Compute {
  if (of.op === "row" && of.scope === here) return ({ row }) => (row == null ? null : (row as Row)[index]);
  const object = machine.compile(of, here) as Compute<Row | null>;
  return (frame) => object(frame)?.[index] ?? null;
}

export function compileRelated(
  { of, relation: { kind, target, from, to } }: BoundOf<"related">,
  here: Scope | undefined,
  machine: Machine,
): Compute {
  const object = machine.compile(of, here) as Compute<Row | null>;
  const index = machine.store!.index(target.table, to);
  const [targets, missing] = kind === "one" ? [firstsOf(index), null] : [index, NONE];
  return (frame) => {
    const row = object(frame);
    return row == null ? null : (targets.get(cellKey(row[from.index])) ?? missing);
  };
}

const firsts = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<unknown, Row>>();

/** The first row under each key, which spares a relation to one object the way through a list. */
function firstsOf(index: ReadonlyMap<unknown, readonly Row[]>): ReadonlyMap<unknown, Row> {
  if (!firsts.has(index)) firsts.set(index, new Map(Array.from(index, ([key, rows]) => [key, rows[0]!])));
  return firsts.get(index)!;
}

export function compileLinked(
  { of, relation: { target, to, link } }: BoundOf<"linked">,
  here: Scope | undefined,
  machine: Machine,
): Compute {
  const linksOf = machine.compile(of, here) as Compute<readonly Row[] | null>;
  const [index, order] = [machine.store!.index(target.table, to), keyOrder(target.table)];
  return (frame) => {
    const links = linksOf(frame);
    if (links == null) return null;
    machine.run.hold(links.length);
    const targets = new Set(links.flatMap((row) => index.get(cellKey(row[link!.to.index])) ?? NONE));
    return sortStable([...targets], order, machine.run);
  };
}
