/** SELECT: makes the cells of a row, or of a group. */
import type { Ast, ColumnNode, OperandNode } from "../../ast/aql/nodes.js";
import { pathsOf } from "../../ast/aql/parts.js";
import type { Json } from "../../core/json.js";
import { compileAggregate } from "./aggregates.js";
import { type Collector, type Current, collector } from "./collect.js";
import type { Read } from "./functions.js";
import { Identities } from "./identity.js";
import type { Magnitude } from "./magnitudes.js";
import { compileMagnitude, compileOperand, type RowScope } from "./operands.js";

/** What a row's array costs beside its cells, in values. */
const ROW_COST = 2;

export function compileOutput(ast: Ast, scope: RowScope): Collector {
  const plain = ast.columns.flatMap(({ value }) => (value.type === "aggregate" ? [] : value));
  const current = currentRow(plain, ast, scope);
  return plain.length === ast.columns.length ? collector(ast, current, scope.run) : grouped(ast, plain, current, scope);
}

/** A whole number that JavaScript would round is given as its digits. */
function compileColumn(value: OperandNode, scope: RowScope): Read {
  const isTooLong = value.type === "longNumber" && Math.abs(Number(value.text)) > Number.MAX_SAFE_INTEGER;
  return isTooLong ? () => value.text : compileOperand(value, scope);
}

function currentRow(values: readonly OperandNode[], { orderBy = [] }: Ast, scope: RowScope): Current {
  const { run } = scope;
  const reads = values.map((value) => compileColumn(value, scope));
  const measures = orderBy.map(({ path }) => compileMagnitude(path, scope));
  const isMade = values.map(({ type }) => type === "call");
  const makesText = isMade.includes(true);
  /** The values that the strings of the last row count as. Only calls make new ones. */
  let made = 0;
  return {
    cells() {
      run.tick(reads.length);
      made = 0;
      const cells = new Array<Json>(reads.length);
      for (let i = 0; i < reads.length; i++) {
        const cell = (reads[i]!() ?? null) as Json;
        if (makesText && isMade[i] && typeof cell === "string") {
          made += cell.length >>> 4;
          run.fit(made);
        }
        cells[i] = cell;
      }
      return cells;
    },
    keys(into) {
      run.tick(measures.length);
      for (let i = 0; i < measures.length; i++) into[i] = measures[i]!();
      return into;
    },
    hold: (cells) => run.hold(cells.length + ROW_COST + made),
  };
}

/** Whether a query has exactly one row: it has aggregates, and no other column holds a path. */
export function isOneGroup(columns: readonly ColumnNode[]): boolean {
  const plain = columns.filter(({ value }) => value.type !== "aggregate");
  return plain.length < columns.length && pathsOf(plain).length === 0;
}

/** Beside an aggregate, the other columns are the key of a group. A group sorts by the values of its first row. */
function grouped(ast: Ast, plain: readonly OperandNode[], current: Current, scope: RowScope): Collector {
  const { run } = scope;
  const byColumn = ast.columns.map(({ value }) =>
    value.type === "aggregate" ? compileAggregate(value, scope) : undefined,
  );
  const accumulators = byColumn.filter((accumulator) => accumulator !== undefined);
  const identities = new Identities(run);
  const isOne = isOneGroup(ast.columns);
  const readOnly = plain.length === 1 ? compileColumn(plain[0]!, scope) : undefined;
  const groups: { readonly cells: Json[]; readonly keys: Magnitude[] }[] = [];
  const open = (): void => {
    const cells = current.cells();
    const keys = current.keys([]);
    current.hold(cells);
    run.hold(ROW_COST * (1 + accumulators.length + keys.length));
    groups.push({ cells, keys });
  };
  const add = (): boolean => {
    const group = isOne ? 0 : readOnly ? identities.ofCell(readOnly()) : identities.ofCells(current.cells());
    if (group === groups.length) open();
    run.tick(accumulators.length);
    for (let i = 0; i < accumulators.length; i++) accumulators[i]!.add(group);
    return false;
  };
  const finish = (): Json[][] => {
    if (isOne && groups.length === 0) open();
    let group = 0;
    const cells = (): Json[] => {
      let next = 0;
      return byColumn.map((accumulator) => (accumulator ? accumulator.result(group) : groups[group]!.cells[next++]!));
    };
    const keys = (into: Magnitude[]): Magnitude[] => Object.assign(into, groups[group]!.keys);
    const results = collector(ast, { cells, keys, hold: (row) => run.hold(row.length) }, run);
    while (group < groups.length && !results.add()) group++;
    return results.finish();
  };
  return { add, finish };
}
