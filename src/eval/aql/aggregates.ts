/** The aggregate functions. Each keeps its state for all groups in arrays, by the group's number. */
import { match } from "ts-pattern";
import type { AggregateNode, PathNode } from "../../ast/aql/nodes.js";
import type { Json } from "../../core/json.js";
import { hasOrder, sortOrder } from "./compare.js";
import { Identities } from "./identity.js";
import type { Magnitude } from "./magnitudes.js";
import { compileMagnitude, compileOperand, type RowScope } from "./operands.js";

export interface Accumulator {
  /** Takes in the current row. */
  add(group: number): void;
  result(group: number): Json;
}

export function compileAggregate({ name, distinct, path }: AggregateNode, scope: RowScope): Accumulator {
  if (!path) return counter(() => true);
  return match(name)
    .with("COUNT", () => (distinct ? distinctCounter : valueCounter)(path, scope))
    .with("MIN", () => extreme(path, -1, scope))
    .with("MAX", () => extreme(path, 1, scope))
    .with("SUM", () => total(path, scope, (sum) => sum))
    .with("AVG", () => total(path, scope, (sum, count) => sum / count))
    .exhaustive();
}

function counter(counts: (group: number) => boolean): Accumulator {
  const totals: number[] = [];
  return {
    add(group) {
      totals[group] = (totals[group] ?? 0) + (counts(group) ? 1 : 0);
    },
    result: (group) => totals[group] ?? 0,
  };
}

function valueCounter(path: PathNode, scope: RowScope): Accumulator {
  const read = compileOperand(path, scope);
  return counter(() => read() !== undefined);
}

function distinctCounter(path: PathNode, scope: RowScope): Accumulator {
  const read = compileOperand(path, scope);
  const values = new Identities(scope.run);
  const seen: Set<number>[] = [];
  return counter((group) => {
    const value = read();
    if (group === seen.length) {
      scope.run.hold(SET_COST);
      seen.push(new Set());
    }
    const ids = seen[group]!;
    const isNew = value !== undefined && ids.size < ids.add(values.ofCell(value)).size;
    if (isNew) scope.run.hold(1);
    return isNew;
  });
}

/** An empty `Set` takes the room of about this many values. */
const SET_COST = 12;

/** MIN and MAX go by the sort order, and give the value as it is stored. */
function extreme(path: PathNode, sign: 1 | -1, scope: RowScope): Accumulator {
  const [read, measure] = [compileOperand(path, scope), compileMagnitude(path, scope)];
  const magnitudes: Magnitude[] = [];
  const values: unknown[] = [];
  return {
    add(group) {
      const magnitude = measure();
      const best = magnitudes[group];
      if (!hasOrder(magnitude) || (best !== undefined && sign * sortOrder(magnitude, best) <= 0)) return;
      magnitudes[group] = magnitude;
      values[group] = read();
    },
    result: (group) => (values[group] ?? null) as Json,
  };
}

function total(path: PathNode, scope: RowScope, finish: (sum: number, count: number) => number): Accumulator {
  const measure = compileMagnitude(path, scope);
  const sums: number[] = [];
  const counts: number[] = [];
  return {
    add(group) {
      const magnitude = measure();
      if (typeof magnitude !== "number" || Number.isNaN(magnitude)) return;
      sums[group] = (sums[group] ?? 0) + magnitude;
      counts[group] = (counts[group] ?? 0) + 1;
    },
    result: (group) => (counts[group] ? finish(sums[group]!, counts[group]) : null),
  };
}
