/** Finds the rows of a construct among the solutions of the row around it. */

import { KeyTable } from "../keys.js";
import { compileResults, compileValues } from "./expression.js";
import { compileAggregate, compileBindings, type Level, type Members } from "./gather.js";
import { compileLone, type Machine, type Next } from "./machine.js";
import { optionalGroupsOf } from "./search.js";
import type { Datum, Entity } from "./source.js";
import { talliesOf } from "./tallies.js";
import { type AggregateTerm, type Pattern, type Term, type Variable, variablesOf } from "./terms.js";
import { keyOf } from "./values.js";

/** The rows of one construct. A row is whatever `enter` needs to make it the current one. */
export interface Rows<Row> {
  /** What is known within a row. */
  readonly level: Level;
  /** `wanted` rows are enough, if they come in the right order. */
  find(wanted: number): readonly Row[];
  enter(row: Row): void;
  /** Enters each row as it is found, until `next` gives true. Present where no row depends on those after it. */
  readonly each?: ((next: Next) => boolean) | undefined;
  /** In a group: the value of each key. */
  readonly keys?: { current: readonly Datum[] };
}

interface Group {
  readonly keys: readonly Datum[];
  readonly members: (Entity | null)[];
  readonly totals: () => Datum[];
  known?: Datum[];
}

/** Rows are not null, so the subject's group has matched, and so have those that it needs. */
function matching(subject: Variable, outer: Level): Level {
  return { ...outer, matched: new Set([...outer.matched, ...optionalGroupsOf([subject], outer)]) };
}

function within(outer: Level, varying: readonly Variable[]): Level & { readonly members: Members } {
  return { ...outer, bound: new Set([...outer.bound, ...varying]), members: { varying, current: [] } };
}

/** Computes some aggregates over the current members of a level. */
function totalsIn(aggregates: readonly AggregateTerm[], subject: Variable | undefined, level: Level): () => Datum[] {
  const computes = aggregates.map((aggregate) => compileAggregate(aggregate, subject, level));
  return () => computes.map((compute) => compute());
}

function show(aggregates: readonly AggregateTerm[], totals: readonly Datum[], { machine }: Level): void {
  for (let i = 0; i < aggregates.length; i++) machine.totals.set(aggregates[i]!, totals[i]!);
}

/** A construct with no subject has one row. At the top, its untied variables must still have a match. */
export function loneRow(
  aggregates: readonly AggregateTerm[],
  isOnlyTotals: boolean,
  level: Level,
  isTop: boolean,
): Rows<null> {
  const exists = isTop && !isOnlyTotals ? compileBindings(new Set(), level, true) : undefined;
  const totals = totalsIn(aggregates, undefined, level);
  return {
    level,
    find: () => (!exists || exists.each(() => true) ? [null] : []),
    enter: () => show(aggregates, totals(), level),
  };
}

/** A row for each subject, outside any group. */
export function subjectRows(
  subject: Variable,
  aggregates: readonly AggregateTerm[],
  outer: Level,
  isTop: boolean,
): Rows<Entity> {
  const { bindings, run } = outer.machine;
  const { slot } = subject;
  const matched = matching(subject, outer);
  const { each, isInLoadOrder, whole } = compileBindings(new Set([subject]), matched, isTop);
  const all = within(matched, [subject]);
  const totals = totalsIn(aggregates, subject, all);
  const isPiecemeal = isInLoadOrder && aggregates.length === 0;
  const eachRow = (next: Next): boolean => each(() => bindings[slot] !== null && next());
  const search = (enough: number): Entity[] => {
    const rows: Entity[] = [];
    eachRow(() => rows.push(bindings[slot]!) >= enough);
    return isInLoadOrder ? rows : rows.sort((a, b) => a.index - b.index);
  };
  return {
    level: { ...matched, bound: all.bound },
    each: isPiecemeal && !whole ? eachRow : undefined,
    find(wanted) {
      const rows = whole?.() ?? search(isPiecemeal ? wanted : Number.POSITIVE_INFINITY);
      run.tick(rows.length);
      all.members.current = rows;
      if (aggregates.length > 0) show(aggregates, totals(), all);
      return rows;
    },
    enter(row) {
      bindings[slot] = row;
    },
  };
}

/** A row for each key of GROUPBY; or, within a group, for each subject. */
export function memberRows(
  { subject: own, groupBy }: Pattern,
  aggregates: readonly AggregateTerm[],
  outer: Level,
  isTop: boolean,
): Rows<Group> {
  const { machine } = outer;
  const { bindings, run } = machine;
  const subject = own!.root;
  const matched = matching(subject, outer);
  const keyTerms: readonly Term[] = groupBy ?? [{ type: "variable", variable: subject }];
  const mentioned = keyTerms.flatMap((key) => [...variablesOf(key)]);
  // An optional group is bound whole, so that no later search finds half of it null.
  const optional = optionalGroupsOf(mentioned, matched).flatMap(({ variables, needs }) => [...variables, ...needs]);
  const varying = [...new Set([...(outer.members?.varying ?? []), subject, ...mentioned, ...optional])];
  const { each, whole } = compileBindings(new Set(varying), matched, isTop);
  const level = within(matched, varying);
  const slots = varying.map(({ slot }) => slot);
  const eachKey = compileKeys(keyTerms, level);
  const tallies = groupBy && varying.length === 1 ? talliesOf(aggregates, subject, machine) : undefined;
  const totals = totalsIn(tallies ? [] : aggregates, subject, level);
  const lone = keyTerms.length === 1 ? compileLone(keyTerms[0]!, machine) : undefined;
  const keys = { current: [] as readonly Datum[] };

  const find = (): Group[] => {
    const table = new KeyTable();
    const groups: Group[] = [];
    const started = tallies?.map((start) => start()) ?? [];
    const keepsAll = level.members.isRead || !groupBy;
    const add = (id: number): void => {
      for (let i = 0; i < started.length; i++) started[i]!.add(id);
      const { members } = groups[id]!;
      if (!keepsAll && members.length > 0) return;
      run.hold(slots.length);
      for (let i = 0; i < slots.length; i++) members.push(bindings[slots[i]!]!);
    };
    const join = (values: readonly Datum[]): void => {
      const id = values.length === 1 ? table.idOf(keyOf(values[0]!)) : table.idOfTuple(values.map(keyOf));
      if (id === groups.length) {
        run.hold(4 + values.length + started.length);
        groups.push({
          keys: values.slice(),
          members: [],
          totals: tallies ? () => started.map((tally) => tally.result(id)) : totals,
        });
      }
      add(id);
    };
    const visit = (): false => {
      const key = lone?.();
      if (key === undefined || typeof key === "object") return bindings[subject.slot] !== null && eachKey(join);
      const id = table.idOf(key);
      if (id < groups.length) add(id);
      else join([key]);
      return false;
    };
    if (whole && varying.length === 1) visitAll(whole(), subject.slot, visit, machine);
    else each(visit);
    if (groupBy || aggregates.length === 0) return groups;
    level.members.current = groups.flatMap(({ members }) => members);
    show(aggregates, totals(), level);
    return groups;
  };
  const enter = (group: Group): void => {
    level.members.current = group.members;
    keys.current = group.keys;
    if (groupBy) {
      group.known ??= group.totals();
      show(aggregates, group.known, level);
    }
    for (let i = 0; i < slots.length; i++) bindings[slots[i]!] = group.members[i]!;
  };
  return { level, find, enter, ...(groupBy && { keys }) };
}

function visitAll(entities: readonly Entity[], slot: number, visit: () => void, { bindings, run }: Machine): void {
  for (let i = 0; i < entities.length; i++) {
    run.tick();
    bindings[slot] = entities[i]!;
    visit();
  }
}

/** An object with several values of a key is in the group of each. The list that `visit` gets is used again. */
function compileKeys(terms: readonly Term[], { machine }: Level): (visit: (values: readonly Datum[]) => void) => false {
  const lists = terms.map((term) => compileValues(term, machine));
  const distinct = (values: readonly Datum[]): readonly Datum[] => {
    const seen = new KeyTable();
    return values.filter((value) => seen.size === seen.idOf(keyOf(value)));
  };
  const current: Datum[] = [];
  let count = 0;
  const singles = terms.map((term, i) => {
    const results = compileResults(term.type === "follow" ? { type: "constant", value: null } : term, machine);
    const keep = (value: Datum): boolean => {
      current[i] = value;
      return ++count > 1;
    };
    return (): boolean => {
      count = 0;
      return !results(keep) && count === 1 && term.type !== "follow";
    };
  });
  return (visit) => {
    if (singles.every((isSingle) => isSingle())) visit(current);
    else {
      const tuples = lists.reduce(
        (before: (readonly Datum[])[], list) => {
          const values = distinct(list());
          machine.run.fit(before.length * values.length * terms.length);
          return before.flatMap((tuple) => values.map((value) => [...tuple, value]));
        },
        [[]],
      );
      for (const tuple of tuples) visit(tuple);
    }
    return false;
  };
}
