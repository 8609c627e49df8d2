/** The slow way for integers, for when doubles would lose digits. */
import { isFloat, type NumericDtype } from "../../../ast/daf/dtypes.js";
import { type Elements, isWide } from "../elements.js";
import { type Cells, cellCount, findCells } from "../grid/cells.js";
import { densely, type Grid } from "../grid/grid.js";
import { scan } from "../grid/scan.js";
import { convert, magnitudeOf, type Stage } from "../grid/stage.js";
import type { Tile } from "../grid/tile.js";
import { allocate, type Engine } from "../kernels/engine.js";
import { TILE } from "../kernels/plain.js";
import type { Task } from "../task.js";

/** Sees the values of a cell in order, and after each gives the result so far. */
export type ExactReduction = () => (value: bigint) => bigint;

function folding(combine: (result: bigint, value: bigint) => bigint): ExactReduction {
  return () => {
    let result: bigint | undefined;
    return (value) => {
      result = result === undefined ? value : combine(result, value);
      return result;
    };
  };
}

export const exactSum = /* @__PURE__ */ folding((total, value) => total + value);
export const exactMax = /* @__PURE__ */ folding((largest, value) => (value - largest > 0n ? value : largest));
export const exactMin = /* @__PURE__ */ folding((least, value) => (value - least < 0n ? value : least));

export const exactMode: ExactReduction = () => {
  const counts = new Map<bigint, number>();
  let [best, most] = [0n, 0];
  return (value) => {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > most) [best, most] = [value, count];
    return best;
  };
};

/** A grid, and a way to ask after a pass over it whether doubles held every value, and every sum of `terms` of them. */
export function watched(grid: Grid, terms: number): { grid: Grid; wasExact(): boolean } {
  const { dtype } = grid;
  if (dtype === "String" || isFloat(dtype) || magnitudeOf(dtype) * terms <= Number.MAX_SAFE_INTEGER) {
    return { grid, wasExact: () => true };
  }
  let largest = Math.abs(grid.fill ?? 0);
  let total = largest * terms;
  const apply = ({ values, count }: Tile): void => {
    let [most, sum] = [largest, total];
    for (let i = 0; i < count; i++) {
      const size = Math.abs(values[i]!);
      if (size > most) most = size;
      sum += size;
    }
    [largest, total] = [most, sum];
  };
  const watcher: Stage = { at: undefined, dtype, fits: true, apply };
  return {
    grid: { ...grid, stages: [...grid.stages, watcher] },
    wasExact: () => Math.min(largest * terms, total) <= Number.MAX_SAFE_INTEGER,
  };
}

/** What a cell's state and a counted value weigh on the heap, in the values of `limits.maxValues`. */
const CELL_WEIGHT = 8;
const COUNTED_WEIGHT = 2;

export function* reduceExactly(
  grid: Grid,
  cells: Cells,
  reduction: ExactReduction,
  dtype: NumericDtype,
  engine: Engine,
): Task<Elements> {
  const count = cellCount(cells);
  engine.run.fit(count * CELL_WEIGHT + (reduction === exactMode ? grid.lanes * grid.places * COUNTED_WEIGHT : 0));
  const steps = Array.from({ length: count }, reduction);
  const results = new Array<bigint>(count).fill(0n);
  const cellOf = new Int32Array(TILE);
  yield* scan(densely(grid), engine, (tile) => {
    findCells(cellOf, tile, cells);
    for (let i = 0; i < tile.count; i++) {
      const cell = cellOf[i]!;
      if (cell >= 0) results[cell] = steps[cell]!(tile.exact?.[i] ?? BigInt(tile.values[i]!));
    }
  });
  const values = allocate(dtype, count, "the result", engine.run);
  for (const [cell, result] of results.entries()) {
    const value = convert(result, dtype);
    values[cell] = isWide(dtype) ? value : Number(value);
  }
  return { dtype, values };
}
