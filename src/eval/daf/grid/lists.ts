/** Reductions that need all the values of a cell at once. They hold one lane, or one band of cells, at a time. */
import { allocateDoubles, type Engine } from "../kernels/engine.js";
import { TILE } from "../kernels/plain.js";
import type { Task } from "../task.js";
import { type Cells, cellCount, describeCells, findCells, sizeOf, sizesOf } from "./cells.js";
import { fold, STORED } from "./fold.js";
import type { Grid } from "./grid.js";
import { scan } from "./scan.js";

/** The values in a band: 128 MB. A larger grid is read once for each band. */
const BAND = 1 << 24;

/** Gets the stored values of a cell that is not empty, which it may reorder, and the number of the others. */
export type ListReduction = (values: Float64Array, absent: number) => number;

export function* reduceLists(grid: Grid, cells: Cells, reduce: ListReduction, engine: Engine): Task<Float64Array> {
  const results = allocateDoubles(cellCount(cells), describeCells(cells), engine.run);
  const finish = (cell: number, values: Float64Array): void => {
    const size = sizeOf(cells, cell);
    engine.run.tick(1 + values.length);
    if (size > 0) results[cell] = reduce(values, size - values.length);
  };
  yield* (cells.lanes.shape === "each" || cells.lanes.of.length === 1 ? byLanes : byBands)(grid, cells, finish, engine);
  return results;
}

type Finish = (cell: number, values: Float64Array) => void;

/** No cell spans lanes, so each lane's cells are finished as soon as it has passed. */
function* byLanes(grid: Grid, { lanes, places }: Cells, finish: Finish, engine: Engine): Task<void> {
  const list = allocateDoubles(grid.places, `a list of ${grid.places} values`, engine.run);
  const starts = new Uint32Array(places.count + 1);
  for (let group = 0; group < places.count; group++) starts[group + 1] = starts[group]! + places.sizes[group]!;
  const ends = starts.slice();
  const isSeen = new Uint8Array(grid.lanes);
  const finishLane = (lane: number): void => {
    const laneGroup = lanes.of[lane]!;
    for (let group = 0; laneGroup < lanes.count && group < places.count; group++) {
      finish(laneGroup * places.count + group, list.subarray(starts[group], ends[group]));
    }
    ends.set(starts);
    isSeen[lane] = 1;
  };
  let current = -1;
  yield* scan(grid, engine, (tile) => {
    const placeOf = places.shape === "all" ? undefined : tile.places();
    for (let s = 0; s < tile.segments; s++) {
      if (current >= 0 && current !== tile.lanes[s]) finishLane(current);
      current = tile.lanes[s]!;
      const [from, to] = [tile.starts[s]!, tile.starts[s + 1]!];
      if (placeOf) for (let i = from; i < to; i++) list[ends[places.of[placeOf[i]!]!]!++] = tile.values[i]!;
      else {
        list.set(tile.values.subarray(from, to), ends[0]);
        ends[0]! += to - from;
      }
    }
  });
  if (current >= 0) finishLane(current);
  for (let lane = 0; lane < grid.lanes; lane++) if (!isSeen[lane]) finishLane(lane);
}

function* byBands(grid: Grid, cells: Cells, finish: Finish, engine: Engine): Task<void> {
  const counts =
    grid.fill === undefined ? sizesOf(cells, engine.run) : (yield* fold(grid, cells, [STORED], engine))[0]!;
  const cellOf = new Int32Array(TILE);
  let band: Float64Array = new Float64Array(0);
  let first = 0;
  do {
    let [beyond, total] = [first, 0];
    while (beyond < counts.length && (beyond === first || total + counts[beyond]! <= BAND)) total += counts[beyond++]!;
    if (band.length < total) band = allocateDoubles(total, `a list of ${total} values`, engine.run);
    const ends = new Uint32Array(beyond - first);
    for (let i = 1; i < ends.length; i++) ends[i] = ends[i - 1]! + counts[first + i - 1]!;
    yield* scan(grid, engine, (tile) => {
      findCells(cellOf, tile, cells);
      distribute(band, ends, first, cellOf, tile.values.subarray(0, tile.count));
    });
    for (let i = 0; i < ends.length; i++) {
      finish(first + i, band.subarray(ends[i]! - counts[first + i]!, ends[i]));
      if (i % TILE === 0) yield;
    }
    first = beyond;
  } while (first < counts.length);
}

function distribute(
  band: Float64Array,
  ends: Uint32Array,
  first: number,
  cellOf: Int32Array,
  values: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const at = cellOf[i]! - first;
    if (at >= 0 && at < ends.length) band[ends[at]!++] = values[i]!;
  }
}
