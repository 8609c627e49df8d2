/** The reductions that are made of running totals, in double precision, with the fill of a sparse grid added last. */
import { QueryError } from "../../../core/error.js";
import { average, type Cells, findCells, sizesOf } from "../grid/cells.js";
import { type Fold, fold, STORED } from "../grid/fold.js";
import { type Grid, withStage } from "../grid/grid.js";
import type { Tile } from "../grid/tile.js";
import type { Engine } from "../kernels/engine.js";
import { exp } from "../kernels/exp.js";
import { TILE } from "../kernels/plain.js";
import type { Task } from "../task.js";
import { comparison } from "./compare.js";

const SUM: Fold = { combine: "sum" };
const SQUARES: Fold = { combine: "sum", prepare: ({ kernels, count }) => kernels.square(count) };

/** Mean squares up to this many times the variance lose at most three of its sixteen digits. */
const WELL_CONDITIONED = 1000;

/** Runs the folds, and if the fill matters also counts the elements of each cell that have it. */
function* foldSparse(
  grid: Grid,
  cells: Cells,
  folds: readonly Fold[],
  fillMatters: boolean,
  engine: Engine,
): Task<{ totals: Float64Array[]; absent: Float64Array }> {
  if (grid.fill === undefined || !fillMatters) {
    return { totals: yield* fold(grid, cells, folds, engine), absent: new Float64Array(0) };
  }
  const totals = yield* fold(grid, cells, [...folds, STORED], engine);
  const stored = totals.pop()!;
  const absent = sizesOf(cells, engine.run);
  for (let i = 0; i < absent.length; i++) absent[i]! -= stored[i]!;
  return { totals, absent };
}

function addFill(totals: Float64Array, absent: Float64Array, fill = 0): Float64Array {
  for (let i = 0; i < absent.length; i++) if (absent[i]! > 0) totals[i]! += absent[i]! * fill;
  return totals;
}

export function* sums(grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  const { totals, absent } = yield* foldSparse(grid, cells, [SUM], grid.fill !== 0, engine);
  return addFill(totals[0]!, absent, grid.fill);
}

export function* means(grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  return average(yield* sums(grid, cells, engine), cells);
}

export function* maxima(grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  const { totals, absent } = yield* foldSparse(grid, cells, [{ combine: "max" }], true, engine);
  const largest = totals[0]!;
  for (let i = 0; i < absent.length; i++) if (absent[i]! > 0) largest[i] = Math.max(largest[i]!, grid.fill!);
  return largest;
}

export function* minima(grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  const apply = ({ values, count }: Tile): void => negate(values, count);
  const largest = yield* maxima(withStage(grid, { at: undefined, dtype: "Float64", apply }, engine), cells, engine);
  negate(largest, largest.length);
  return largest;
}

function negate(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) values[i] = -values[i]!;
}

export function* geometricMeans(grid: Grid, cells: Cells, eps: number, engine: Engine): Task<Float64Array> {
  let hasNegative = false;
  const apply = ({ kernels, count }: Tile): void => {
    if (kernels.log(count, eps, Math.E, "Float64")) hasNegative = true;
  };
  const logs = yield* means(withStage(grid, { at: undefined, dtype: "Float64", apply }, engine), cells, engine);
  // The negative value may be one that no group has.
  const negatives = hasNegative ? yield* sums(withStage(grid, comparison("<", -eps), engine), cells, engine) : [];
  if (negatives.some((count) => count > 0)) throw negativeLog("GeoMean");
  for (let i = 0; i < logs.length; i++) logs[i] = exp(logs[i]!) - eps;
  return logs;
}

export function negativeLog(operation: string): QueryError {
  return new QueryError("value", `${operation} of a negative number`, {
    hint: "each value plus eps must be 0 or more",
  });
}

export interface Spread {
  readonly means: Float64Array;
  /** Of the population: divided by n. */
  readonly variances: Float64Array;
}

/** One pass gives sums and sums of squares. Only if their difference would lose digits is there a second. */
export function* spreads(grid: Grid, cells: Cells, engine: Engine): Task<Spread> {
  const { fill = 0 } = grid;
  const { totals, absent } = yield* foldSparse(grid, cells, [SUM, SQUARES], fill !== 0, engine);
  const means = average(addFill(totals[0]!, absent, fill), cells);
  const variances = average(addFill(totals[1]!, absent, fill * fill), cells);
  let isSound = true;
  for (let i = 0; i < means.length; i++) {
    const meanSquare = variances[i]!;
    variances[i] = meanSquare - means[i]! * means[i]!;
    if (meanSquare > variances[i]! * WELL_CONDITIONED || meanSquare === Infinity) isSound = false;
  }
  return { means, variances: isSound ? variances : yield* variancesAbout(means, grid, cells, engine) };
}

function* variancesAbout(means: Float64Array, grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  const cellOf = new Int32Array(TILE);
  const prepare = (tile: Tile): void => {
    const { values, count } = tile;
    findCells(cellOf, tile, cells);
    for (let i = 0; i < count; i++) if (cellOf[i]! >= 0) values[i]! -= means[cellOf[i]!]!;
    tile.kernels.square(count);
  };
  const { totals, absent } = yield* foldSparse(grid, cells, [{ combine: "sum", prepare }], true, engine);
  const squares = totals[0]!;
  for (let i = 0; i < absent.length; i++) if (absent[i]! > 0) squares[i]! += absent[i]! * (grid.fill! - means[i]!) ** 2;
  return average(squares, cells);
}
