import { match } from "ts-pattern";
import type { Expression } from "../../ast/d2ql/nodes.js";
import type { FoldNode, GroupNode, SelectNode, Stage } from "../../ast/d2ql/program-nodes.js";
import { columnName } from "../../ast/d2ql/shapes.js";
import type { Json } from "../../core/json.js";
import { KeyTable } from "../keys.js";
import { TABLE_ENTRY } from "./collection-functions.js";
import { type CompiledValue, compile, compileObject, compileValue, costOf, plainKey } from "./compile.js";
import { Groups } from "./groups.js";
import { collapse, isTrue, scalarAt } from "./items.js";
import { enter, NO_ROWS, type Operator } from "./operator.js";
import { orderStage } from "./order-stage.js";
import { type Machine, newFrame } from "./scope.js";

/** What a stage needs to know of those around it. */
export interface Position {
  /** Whether its input rows are already in memory or counted, so that keeping one costs only a reference. */
  readonly isBorrowed: boolean;
  /** How many of its rows the stages after it can use. */
  readonly wanted: number;
}

/** A row whose making held no more than this is counted at that, and not weighed again. */
const LIGHT_ROW = 64;

export function compileStage(stage: Stage, machine: Machine, { isBorrowed, wanted }: Position): Operator {
  return match(stage)
    .with({ type: "where" }, ({ predicate }) => filter(predicate, machine))
    .with({ type: "select" }, (select) => project(select, machine))
    .with({ type: "transform" }, ({ value }) => map(compileValue(value, { machine }), costOf(value), machine))
    .with({ type: "order" }, ({ keys }) => orderStage(keys, wanted, machine, isBorrowed))
    .with({ type: "limit" }, ({ count }) => limit(count))
    .with({ type: "skip" }, ({ count }) => skip(count))
    .with({ type: "count" }, countRows)
    .with({ type: "group" }, (group) => groupBy(group, machine, isBorrowed))
    .with({ type: "fold" }, (stage) => fold(stage, machine, isBorrowed))
    .exhaustive();
}

function filter(predicate: Expression, machine: Machine): Operator {
  const { run, memory } = machine;
  const test = compile(predicate, { machine });
  const cost = costOf(predicate);
  const frame = newFrame();
  let seen = 0;
  return {
    push(rows) {
      const passed: Json[] = [];
      const mark = memory.mark();
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i]!;
        if (isTrue(test(enter(frame, row, seen + i), frame))) passed.push(row);
        memory.release(mark);
        run.tick(cost);
      }
      seen += rows.length;
      return passed;
    },
  };
}

function project({ columns }: SelectNode, machine: Machine): Operator {
  const entries = columns.map((column, i) => ({ key: columnName(column, i), value: column.value }));
  const cost = columns.reduce((sum, { value }) => sum + costOf(value), 0);
  return map(compileObject(entries, { machine }), cost, machine);
}

/** When a batch is done, what is held is the size of its new rows. */
function map(evaluate: CompiledValue, cost: number, { run, memory }: Machine): Operator {
  const frame = newFrame();
  let seen = 0;
  return {
    push(rows) {
      const made: Json[] = new Array(rows.length);
      memory.release();
      for (let i = 0; i < rows.length; i++) {
        const mark = memory.mark();
        const row = evaluate(enter(frame, rows[i]!, seen + i), frame);
        made[i] = row;
        run.tick(cost);
        if (memory.mark() - mark <= LIGHT_ROW) continue;
        memory.release(mark);
        run.hold(memory.weigh(row));
      }
      seen += rows.length;
      return made;
    },
  };
}

function limit(count: number): Operator {
  let left = count;
  return {
    push(rows) {
      const passed = rows.length <= left ? rows : rows.slice(0, left);
      left -= passed.length;
      return passed;
    },
    isFull: () => left === 0,
  };
}

function skip(count: number): Operator {
  let left = count;
  return {
    push(rows) {
      const passed = left === 0 ? rows : rows.slice(left);
      left -= rows.length - passed.length;
      return passed;
    },
  };
}

function countRows(): Operator {
  let count = 0;
  return {
    push(rows) {
      count += rows.length;
      return NO_ROWS;
    },
    finish: () => [count],
  };
}

function groupBy({ key, fields }: GroupNode, machine: Machine, isBorrowed: boolean): Operator {
  const { run, memory } = machine;
  const keyOf = compile(key, { machine });
  const [name, cost, plain] = [columnName({ value: key }, 0), costOf(key), plainKey(key)];
  const groups = new Groups(fields, false, machine, isBorrowed);
  const table = new KeyTable();
  const keys: Json[] = [];
  const frame = newFrame();
  let seen = 0;
  return {
    push(rows) {
      const ids = new Int32Array(rows.length);
      const mark = memory.mark();
      run.tick(rows.length);
      for (let i = 0; i < rows.length; i++) {
        const scalar = plain === undefined ? undefined : scalarAt(rows[i]!, plain);
        const known = scalar === undefined ? undefined : table.find(scalar);
        if (known !== undefined) {
          ids[i] = known;
          continue;
        }
        const value = collapse(keyOf(enter(frame, rows[i]!, seen + i), frame));
        run.tick(typeof value === "object" ? cost + memory.weigh(value) : cost);
        ids[i] = table.idOf(value);
        memory.release(mark);
        if (table.size === keys.length) continue;
        memory.keep(memory.weigh(value) + TABLE_ENTRY);
        keys.push(value);
        groups.open();
      }
      seen += rows.length;
      groups.add(rows, ids);
      return NO_ROWS;
    },
    finish: () => keys.map((value, id) => kept({ [name]: value, ...groups.read(id) }, machine)),
  };
}

function fold({ fields }: FoldNode, machine: Machine, isBorrowed: boolean): Operator {
  const groups = new Groups(fields, true, machine, isBorrowed);
  groups.open();
  return {
    push(rows) {
      groups.add(rows, new Int32Array(rows.length));
      return NO_ROWS;
    },
    finish: () => [kept(groups.read(0), machine)],
  };
}

function kept(row: Json, { memory }: Machine): Json {
  memory.release();
  memory.keep(memory.weigh(row));
  return row;
}
