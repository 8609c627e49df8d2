/** Reductions that keep one running value for each cell, and so hold nothing of the data. */

import { allocateDoubles, type Engine } from "../kernels/engine.js";
import type { Task } from "../task.js";
import { type Cells, cellCount, describeCells } from "./cells.js";
import type { Grid } from "./grid.js";
import { scan, scanPieces } from "./scan.js";
import { storedAdder } from "./stored-sums.js";
import type { Tile } from "./tile.js";

export interface Fold {
  readonly combine: "sum" | "max";
  /** Changes the tile first. The next fold of the pass sees the change. */
  prepare?(tile: Tile): void;
}

/** How many elements of each cell are stored. It leaves nothing of the values, so it goes last. */
export const STORED: Fold = { combine: "sum", prepare: ({ values, count }) => values.fill(1, 0, count) };

/** Runs some folds over the stored elements of a grid, all in one pass. The fill is for the caller to add. */
export function* fold(grid: Grid, cells: Cells, folds: readonly Fold[], engine: Engine): Task<Float64Array[]> {
  const { lanes, places } = cells;
  const { kernels } = engine;
  // Places that are left out get a spare cell, which is cheaper than a test for each element.
  const width = places.count + Number(places.shape === "keyed");
  const size = lanes.count * width;
  const totals = allocateDoubles(size * folds.length, describeCells(cells), engine.run);
  const parts = folds.map((_, f) => totals.subarray(f * size, (f + 1) * size));
  for (const [f, { combine }] of folds.entries()) if (combine === "max") parts[f]!.fill(-Infinity);
  try {
    const isPlainSum = folds.length === 1 && folds[0]!.combine === "sum" && !folds[0]!.prepare;
    const addStored = isPlainSum ? storedAdder(grid, cells, totals, engine) : undefined;
    if (addStored) yield* scanPieces(grid, engine, addStored);
    else
      yield* scan(grid, engine, (tile) => {
        const way = wayOf(tile, cells);
        const live = way === "total" ? totals : kernels.borrow(totals);
        for (let f = 0; f < folds.length; f++) {
          folds[f]!.prepare?.(tile);
          (folds[f]!.combine === "sum" ? addTile : maxTile)(tile, way, live, f * size, width, cells);
        }
      });
  } finally {
    kernels.settle();
  }
  return parts.map((part) => {
    for (let lane = 1; width > places.count && lane < lanes.count; lane++) {
      part.copyWithin(lane * places.count, lane * width, lane * width + places.count);
    }
    return part.subarray(0, cellCount(cells));
  });
}

/** A segment goes to one cell, to a run of cells, or to the cells in the kernels' slots. */
type Way = "total" | "run" | "scatter";

function wayOf(tile: Tile, { places: { shape, of } }: Cells): Way {
  if (shape === "all") return "total";
  if (shape === "each" && !tile.indices) return "run";
  const { slots } = tile.kernels;
  const places = tile.places();
  if (shape === "each") slots.set(places);
  else for (let i = 0, { count } = tile; i < count; i++) slots[i] = of[places[i]!]!;
  return "scatter";
}

function addTile(tile: Tile, way: Way, totals: Float64Array, offset: number, width: number, { lanes }: Cells): void {
  const { kernels, starts } = tile;
  if (way === "scatter" && lanes.shape === "all") {
    kernels.addScattered(totals, offset, 0, tile.count);
    return;
  }
  for (let s = 0; s < tile.segments; s++) {
    const group = lanes.of[tile.lanes[s]!]!;
    if (group === lanes.count) continue;
    const at = offset + group * width;
    if (way === "total") totals[at]! += kernels.sum(starts[s]!, starts[s + 1]!);
    else if (way === "scatter") kernels.addScattered(totals, at, starts[s]!, starts[s + 1]!);
    else kernels.addRun(totals, at + (s === 0 ? tile.firstPlace : 0), starts[s]!, starts[s + 1]!);
  }
}

function maxTile(tile: Tile, way: Way, totals: Float64Array, offset: number, width: number, { lanes }: Cells): void {
  const { kernels, starts } = tile;
  for (let s = 0; s < tile.segments; s++) {
    const group = lanes.of[tile.lanes[s]!]!;
    if (group === lanes.count) continue;
    const at = offset + group * width;
    if (way === "total") totals[at] = Math.max(totals[at]!, kernels.max(starts[s]!, starts[s + 1]!));
    else if (way === "scatter") kernels.maxScattered(totals, at, starts[s]!, starts[s + 1]!);
    else kernels.maxRun(totals, at + (s === 0 ? tile.firstPlace : 0), starts[s]!, starts[s + 1]!);
  }
}
