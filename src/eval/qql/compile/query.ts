/** The stages of a query. Each takes the elements that the one before left. */

import { KeyTable } from "../../keys.js";
import { firstByKeys } from "../../order.js";
import type { Bound, BoundOf, Grouping, Ordering } from "../bound.js";
import type { Row } from "../catalog.js";
import { groupReads } from "../traverse.js";
import { holdsFrames, isScalar, type Scope } from "../types.js";
import { type Accumulator, accumulators } from "../values/aggregates.js";
import { Frame, type Peers } from "../values/cells.js";
import { hasher, sortOrder } from "../values/compare.js";
import { CONTAINER, type Compute, type Machine, moved } from "./machine.js";

type Stage = (elements: readonly unknown[], around: Frame) => readonly unknown[];

/** Gives the frame that stands at each element in turn. */
type Stand = (around: Frame) => (element: unknown) => Frame;

const WHOLE_ROW = -1;

const atGroup: Stand = () => (element) => element as Frame;

function atRow(scope: Scope): Stand {
  return (around) => {
    const frame = new Frame(scope, around, null);
    return (row) => moved(frame, row);
  };
}

export function compileQuery(query: BoundOf<"query">, here: Scope | undefined, machine: Machine): Compute {
  const { scope, where, orderby, distinct, grouping, offset, limit, isSummary } = query;
  const [rows, end] = [atRow(scope), offset + limit];
  const wanted = distinct || grouping ? Number.POSITIVE_INFINITY : end;
  const stages = [
    where.length > 0 && filter(where, scope, rows, orderby.length > 0 ? Number.POSITIVE_INFINITY : wanted, machine),
    orderby.length > 0 && order(orderby, scope, rows, wanted, machine),
    distinct && firstOfEach(distinct, scope, machine),
    ...(grouping ? groupStages(query, grouping, end, machine) : []),
    (offset > 0 || Number.isFinite(limit)) && ((elements: readonly unknown[]) => elements.slice(offset, end)),
    isSummary && ((elements: readonly unknown[], around: Frame) => [groupFrame(scope, around, elements)]),
  ].filter((stage) => typeof stage === "function");
  const of = machine.compile(query.of, here);
  const finish = compileYields(query, machine);
  const run: Stage = (given, around) => {
    let elements = given;
    for (let i = 0; i < stages.length; i++) elements = stages[i]!(elements, around);
    return finish(elements, around);
  };
  return (around) => {
    const given = of(around);
    if (given == null) return null;
    if (!query.isSingle) return run(given as unknown[], around);
    const left = run([given], around);
    return left.length > 0 ? left[0] : null;
  };
}

function compileYields({ scope, yields, grouping, isSummary }: BoundOf<"query">, machine: Machine): Stage {
  const { run } = machine;
  const areGroups = grouping !== undefined || isSummary;
  if (yields.op === "row" && yields.scope === scope && !areGroups) return (elements) => elements;
  const compute = machine.compile(yields, scope);
  const [keepsFrames, takesNull] = [holdsFrames(yields.type), isScalar(scope.element)];
  return (elements, around) => {
    run.hold(CONTAINER + elements.length * (keepsFrames ? 4 : 1));
    if (areGroups) return elements.map((group) => compute(group as Frame));
    const peers: Peers = { rows: elements, totals: undefined };
    const frame = new Frame(scope, around, null, peers);
    const results = new Array(elements.length);
    for (let i = 0; i < elements.length; i++) {
      const row = elements[i];
      run.tick();
      results[i] =
        row == null && !takesNull
          ? null
          : compute(keepsFrames ? new Frame(scope, around, row, peers) : moved(frame, row));
    }
    return results;
  };
}

function filter(conditions: readonly Bound[], scope: Scope, stand: Stand, wanted: number, machine: Machine): Stage {
  const { run } = machine;
  const tests = conditions.map((each) => machine.compile(each, scope));
  return (elements, around) => {
    const [at, mark] = [stand(around), run.mark()];
    const kept: unknown[] = [];
    for (let i = 0; i < elements.length && kept.length < wanted; i++) {
      const frame = at(elements[i]);
      let passed = 0;
      while (passed < tests.length && tests[passed]!(frame)) passed++;
      if (passed === tests.length) kept.push(elements[i]);
      run.releaseTo(mark);
      run.tick(1 + passed);
    }
    run.hold(kept.length >>> 1);
    return kept;
  };
}

function order(orderings: readonly Ordering[], scope: Scope, stand: Stand, wanted: number, machine: Machine): Stage {
  const { run } = machine;
  const keys = orderings.map(({ by, descending }) => ({
    read: machine.compile(by, scope),
    compare: sortOrder(by.type),
    descending,
  }));
  return (elements, around) => {
    if (elements.length < 2) return elements;
    const mark = run.mark();
    run.hold(Math.min(elements.length, wanted * 2) * (CONTAINER + keys.length));
    const sorted = firstByKeys(elements, stand(around), keys, wanted, run);
    run.releaseTo(mark + (sorted.length >>> 1));
    return sorted;
  };
}

/** Numbers the distinct keys of the rows from 0, in order of first appearance. */
function numbering(keys: readonly Bound[], scope: Scope, machine: Machine): () => Compute<number> {
  const computes = keys.map((key) => machine.compile(key, scope));
  const hashes = keys.map(({ type }) => hasher(type, machine.run));
  const hashOf = (value: unknown, i: number): unknown => (value == null ? null : hashes[i]!(value));
  return () => {
    const table = new KeyTable();
    if (keys.length !== 1) return (frame) => table.idOfTuple(computes.map((compute, i) => hashOf(compute(frame), i)));
    // Most keys have been seen in just this spelling, which spares making their lower case.
    const [compute, seen] = [computes[0]!, new Map<unknown, number>()];
    return (frame) => {
      const value = compute(frame);
      if (typeof value !== "string") return table.idOf(hashOf(value, 0));
      return seen.get(value) ?? seen.set(value, table.idOf(hashOf(value, 0))).get(value)!;
    };
  };
}

function firstOfEach(keys: readonly Bound[], scope: Scope, machine: Machine): Stage {
  const start = numbering(keys, scope, machine);
  return (rows, around) => {
    const [at, idOf] = [atRow(scope)(around), start()];
    let count = 0;
    return rows.filter((row) => {
      machine.run.tick(keys.length);
      if (idOf(at(row)) < count) return false;
      machine.run.hold(CONTAINER * keys.length);
      return ++count;
    });
  };
}

const groupFrame = (scope: Scope, around: Frame, rows: readonly unknown[]): Frame =>
  new Frame(scope, around, rows[0] ?? null, { rows, totals: undefined });

function groupStages(
  query: BoundOf<"query">,
  { keys, having, orderby }: Grouping,
  wanted: number,
  machine: Machine,
): Stage[] {
  const { run } = machine;
  const { scope } = query;
  const start = numbering(keys, scope, machine);
  // Aggregates of a property are worked out as the rows go by. The members are kept only if something else needs them.
  const { totals, readsMembers } = groupReads(query);
  const isOwnRow = (bound: Bound): boolean => bound.op === "row" && bound.scope === scope;
  const streamed = totals.filter(({ each }) => isOwnRow(each.op === "property" ? each.of : each));
  const keepsMembers = readsMembers || streamed.length < totals.length;
  const reads = streamed.map(({ each }) => (each.op === "property" ? each.property.index : WHOLE_ROW));
  const starts = streamed.map((total) => accumulators(total, total.each.type, run));
  const group: Stage = (rows, around) => {
    const [frame, idOf] = [new Frame(scope, around, null), start()];
    const groups: { readonly members: unknown[]; readonly tallies: Accumulator[] }[] = [];
    run.hold(keepsMembers ? rows.length >>> 1 : 0);
    for (let i = 0; i < rows.length; i++) {
      run.tick(keys.length + reads.length);
      const row = rows[i] as Row | null;
      const id = idOf(moved(frame, row));
      if (id === groups.length) {
        run.hold(CONTAINER * (3 + keys.length + reads.length));
        groups.push({ members: [row], tallies: starts.map((each) => each()) });
      } else if (keepsMembers) groups[id]!.members.push(row);
      const { tallies } = groups[id]!;
      for (let j = 0; j < reads.length; j++)
        tallies[j]!.add(row == null || reads[j] === WHOLE_ROW ? row : row[reads[j]!]);
    }
    return groups.map(
      ({ members, tallies }) =>
        new Frame(scope, around, members[0], {
          rows: members,
          totals: new Map(streamed.map((total, i) => [total, tallies[i]!.result()])),
        }),
    );
  };
  return [
    group,
    filter(having, scope, atGroup, Number.POSITIVE_INFINITY, machine),
    order(orderby, scope, atGroup, wanted, machine),
  ];
}
