/** What follows WHERE and grouping: ORDER BY, DISTINCT, and TOP or LIMIT. */
import type { Ast } from "../../ast/aql/nodes.js";
import type { Budget } from "../../core/budget.js";
import type { Json } from "../../core/json.js";
import { type Compare, TopK } from "../order.js";
import { sortOrder } from "./compare.js";
import type { Next } from "./expand.js";
import { Identities } from "./identity.js";
import type { Magnitude } from "./magnitudes.js";

/** Takes rows one by one, and gives the result. */
export interface Collector {
  readonly add: Next;
  finish(): Json[][];
}

/** The current row. Its cells are made only if it may be in the result. */
export interface Current {
  cells(): Json[];
  /** Writes its sort keys into a list. */
  keys(into: Magnitude[]): Magnitude[];
  /** Counts cells that are kept. */
  hold(cells: readonly Json[]): void;
}

interface Entry {
  keys: Magnitude[];
  cells: Json[];
  /** Its place among the rows as they came, which settles ties. */
  place: number;
}

/** What an entry costs beside its cells, in values, for each sort key and for itself. */
const ENTRY_COST = 4;

export function collector(ast: Ast, current: Current, budget: Budget): Collector {
  const { top, backward, limit = top ?? Number.POSITIVE_INFINITY, offset = 0 } = ast;
  if (!ast.orderBy && !backward) return inOrderOfArrival(ast, limit, current, budget);
  const signs = (ast.orderBy ?? []).map(({ descending }) => (descending ? -1 : 1));
  const compare: Compare<Entry> = (a, b) => {
    for (let i = 0; i < signs.length; i++) {
      const order = sortOrder(a.keys[i], b.keys[i]);
      if (order !== 0) return order * signs[i]!;
    }
    return a.place - b.place;
  };
  const best = new TopK<Entry>(offset + limit, backward ? (a, b) => compare(b, a) : compare, budget);
  const probe: Entry = { keys: [], cells: [], place: 0 };
  let room = (offset + limit) * 2 + 16;
  const entryFor = (cells: Json[], isHeld: boolean): Entry => {
    if (isHeld) {
      current.hold(cells);
      budget.hold(ENTRY_COST * (signs.length + 1));
    }
    return { keys: probe.keys.slice(), cells, place: probe.place };
  };
  const identities = new Identities(budget);
  /** With DISTINCT, of each set of equal rows, the one that sorts first. */
  const firsts: Entry[] = [];
  return {
    add() {
      current.keys(probe.keys);
      probe.place++;
      if (ast.distinct) {
        const cells = current.cells();
        const id = identities.ofCells(cells);
        const first = firsts[id];
        if (!first || compare(probe, first) < 0) firsts[id] = entryFor(cells, !first);
      } else if (best.admits(probe)) best.add(entryFor(current.cells(), room-- > 0));
      return false;
    },
    finish() {
      for (const entry of firsts) best.add(entry);
      const rows = best.sorted().map(({ cells }) => cells);
      return backward ? rows.reverse() : rows.slice(offset);
    },
  };
}

function inOrderOfArrival({ distinct, offset = 0 }: Ast, limit: number, current: Current, budget: Budget): Collector {
  const identities = new Identities(budget);
  const rows: Json[][] = [];
  let skipped = 0;
  return {
    add() {
      if (rows.length >= limit) return true;
      const cells = current.cells();
      if (distinct && identities.size > identities.ofCells(cells)) return false;
      if (skipped++ < offset) return false;
      current.hold(cells);
      return rows.push(cells) >= limit;
    },
    finish: () => rows,
  };
}
