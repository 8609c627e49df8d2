/** What `group by` and `fold` keep of their rows as these go by, so that the rows themselves need not be kept. */
import type { CallNode } from "../../ast/d2ql/nodes.js";
import type { Json } from "../../core/json.js";
import { KeyTable } from "../keys.js";
import { TABLE_ENTRY } from "./collection-functions.js";
import { fromList, type Items, only, scalarAt } from "./items.js";
import { finite, requireNumber, TOTALS } from "./numbers.js";
import type { Machine } from "./scope.js";

/** Holds something for each group. Groups are numbered from 0, and are opened in that order. */
export interface Accumulator {
  open(): void;
  add(group: number, item: Json): void;
  /** Adds an item to each of the first `count` groups, where the items themselves do not matter. */
  addAll?(groups: Int32Array, count: number): void;
  /** Adds a member of each row to the row's group while that is a number, and tells how many rows it took. */
  addNumbers?(groups: Int32Array, rows: readonly Json[], key: string): number;
  read(group: number): Items;
}

/** The accumulator that gives the result of a call with no arguments, if there is one. */
export function accumulatorFor(call: CallNode, machine: Machine): Accumulator | undefined {
  const { name } = call;
  if (call.args.length > 0) return undefined;
  if (name === "count") return counter((count) => count);
  if (name === "exists" || name === "empty") return counter((count) => count > 0 === (name === "exists"));
  if (name === "sum" || name === "avg" || name === "min" || name === "max") return totaller(name, call);
  if (name === "first" || name === "last") return picker(name === "last", machine);
  return name === "distinct" ? distinctCollector(machine) : undefined;
}

function counter(result: (count: number) => Items): Accumulator {
  const counts: number[] = [];
  return {
    open: () => counts.push(0),
    add: (group) => counts[group]!++,
    addAll(groups, count) {
      for (let i = 0; i < count; i++) counts[groups[i]!]!++;
    },
    read: (group) => result(counts[group]!),
  };
}

function totaller(name: keyof typeof TOTALS, call: CallNode): Accumulator {
  const totals: number[] = [];
  const counts: number[] = [];
  const combine = TOTALS[name];
  const user = `${name}()`;
  return {
    open() {
      totals.push(0);
      counts.push(0);
    },
    add(group, item) {
      const number = typeof item === "number" ? item : requireNumber(item, user, call);
      totals[group] = counts[group]!++ === 0 ? number : combine(totals[group]!, number);
    },
    addNumbers(groups, rows, key) {
      for (let i = 0; i < rows.length; i++) {
        const number = scalarAt(rows[i]!, key);
        if (typeof number !== "number") return i;
        const group = groups[i]!;
        totals[group] = counts[group]!++ === 0 ? number : combine(totals[group]!, number);
      }
      return rows.length;
    },
    read: (group) => (counts[group] ? finite(totals[group]! / (name === "avg" ? counts[group] : 1), call) : null),
  };
}

function picker(takesLast: boolean, { memory }: Machine): Accumulator {
  const picks: (Json | undefined)[] = [];
  const weights: number[] = [];
  return {
    open() {
      picks.push(undefined);
      weights.push(0);
    },
    add(group, item) {
      if (!takesLast && picks[group] !== undefined) return;
      const weight = memory.weigh(item);
      memory.keep(weight - weights[group]!);
      picks[group] = item;
      weights[group] = weight;
    },
    read: (group) => (picks[group] === undefined ? null : only(picks[group])),
  };
}

/** Keeps every item. One that is borrowed from a source in memory takes only its place in the list. */
export function collector({ memory }: Machine, isBorrowed: boolean): Accumulator {
  const lists: Json[][] = [];
  return {
    open: () => lists.push([]),
    add(group, item) {
      memory.keep(isBorrowed ? 1 : memory.weigh(item));
      lists[group]!.push(item);
    },
    read: (group) => fromList(lists[group]!),
  };
}

function distinctCollector(machine: Machine): Accumulator {
  const { memory } = machine;
  const firsts = collector(machine, false);
  const keys = new KeyTable();
  const seen: Set<number>[] = [];
  return {
    open() {
      memory.keep(TABLE_ENTRY * 2);
      firsts.open();
      seen.push(new Set());
    },
    add(group, item) {
      machine.run.tick(memory.weigh(item));
      const ids = seen[group]!;
      if (ids.size === ids.add(keys.idOf(item)).size) return;
      memory.keep(TABLE_ENTRY);
      firsts.add(group, item);
    },
    read: firsts.read,
  };
}
