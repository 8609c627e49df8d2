import type { OrderKeyNode } from "../../ast/d2ql/program-nodes.js";
import type { Json } from "../../core/json.js";
import { compareCodePoints } from "../../core/text.js";
import { TopK } from "../order.js";
import { compile, costOf, plainKey } from "./compile.js";
import { type Items, isMany, scalarAt } from "./items.js";
import { numeric } from "./numbers.js";
import { enter, NO_ROWS, type Operator } from "./operator.js";
import { type Machine, newFrame } from "./scope.js";

/** A key as it is ranked: a numeric string is its number, and every list or object is `undefined`. */
type Rank = null | boolean | number | string | undefined;

interface Entry {
  readonly row: Json;
  /** The first key, which mostly decides. */
  first: Rank;
  readonly others: Rank[];
  readonly weight: number;
}

/** What an entry counts for, beside its row and its keys. */
const ENTRY = 2;

function rankOf(key: Items): Rank {
  if (typeof key === "string") return numeric(key) ?? key;
  if (typeof key !== "object" || key === null) return key;
  return isMany(key) && key.length === 1 && key[0] === null ? null : undefined;
}

/** null < false < true < numbers < other strings < lists and objects, which all tie. */
function compareRanks(a: Rank, b: Rank): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  return typeof a === "string" && typeof b === "string" ? compareCodePoints(a, b) : tierOf(a) - tierOf(b);
}

function tierOf(rank: Rank): number {
  if (typeof rank === "boolean") return rank ? 2 : 1;
  return rank === null ? 0 : typeof rank === "number" ? 3 : typeof rank === "string" ? 4 : 5;
}

/** Sorts, keeping no more than about twice the rows that are `wanted`. */
export function orderStage(
  keys: readonly OrderKeyNode[],
  wanted: number,
  machine: Machine,
  isBorrowed: boolean,
): Operator {
  const { run, memory } = machine;
  const [first, ...others] = keys.map(({ by }) => compile(by, { machine }));
  const [firstSign = 1, ...signs] = keys.map(({ direction }) => (direction === "asc" ? 1 : -1));
  const cost = keys.reduce((sum, { by }) => sum + costOf(by), 0);
  const compare = (a: Entry, b: Entry): number => {
    let order = firstSign * compareRanks(a.first, b.first);
    for (let i = 0; order === 0 && i < signs.length; i++) order = signs[i]! * compareRanks(a.others[i], b.others[i]);
    return order;
  };
  const top = new TopK(wanted, compare, run);
  const candidate: Entry = { row: null, first: null, others: others.map(() => null), weight: 0 };
  const frame = newFrame();
  // A row can lose by its first key alone, unless computing another might fail.
  const key = keys.every(({ by }) => plainKey(by) !== undefined) ? plainKey(keys[0]!.by) : undefined;
  let kept = 0;
  let added = 0;

  const admit = (row: Json): void => {
    const ranks = others.length > 0 ? candidate.others.slice() : candidate.others;
    let weight = ENTRY + memory.weigh(candidate.first) + (isBorrowed ? 0 : memory.weigh(row));
    for (const rank of ranks) weight += memory.weigh(rank);
    memory.keep(weight);
    kept += weight;
    top.add({ row, first: candidate.first, others: ranks, weight });
    if (++added < wanted * 2 + 1024) return;
    const left = top.sorted().reduce((sum, entry) => sum + entry.weight, 0);
    memory.keep(left - kept);
    [kept, added] = [left, 0];
  };

  return {
    push(rows) {
      const mark = memory.mark();
      let bar = top.toBeat()?.first;
      run.tick(rows.length);
      for (let i = 0; i < rows.length; i++) {
        if (key !== undefined && typeof bar === "number") {
          const value = scalarAt(rows[i]!, key);
          if (typeof value === "number" && (firstSign > 0 ? value > bar : value < bar)) continue;
        }
        const focus = enter(frame, rows[i]!, 0);
        candidate.first = rankOf(first!(focus, frame));
        for (let k = 0; k < others.length; k++) candidate.others[k] = rankOf(others[k]!(focus, frame));
        memory.release(mark);
        run.tick(cost);
        if (top.admits(candidate)) admit(rows[i]!);
        bar = top.toBeat()?.first;
      }
      return NO_ROWS;
    },
    finish: () => top.sorted().map(({ row }) => row),
  };
}
