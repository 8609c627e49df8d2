import type { Elements } from "../elements.js";
import { type Cells, cellCount, describeCells } from "../grid/cells.js";
import type { Grid } from "../grid/grid.js";
import { allocate, type Engine } from "../kernels/engine.js";
import type { Task } from "../task.js";

/** The cells in a band: as doubles they fit the processor's second cache. */
const BAND_CELLS = 1 << 16;

/** Whether to reduce a few groups of lanes at a time. Each band visits every block, so the blocks must be at hand. */
export function suitsBands({ stored }: Grid, cells: Cells): boolean {
  return cells.lanes.shape === "keyed" && cellCount(cells) > 4 * BAND_CELLS && stored.isAtHand;
}

/** Reduces band after band into one result, so that the running totals of all the groups are never held at once. */
export function* inBands(
  grid: Grid,
  cells: Cells,
  reduce: (grid: Grid, cells: Cells) => Task<Elements>,
  { run }: Engine,
): Task<Elements> {
  const { lanes, places } = cells;
  const width = Math.ceil(BAND_CELLS / places.count);
  const members = Array.from({ length: Math.ceil(lanes.count / width) }, (): number[] => []);
  for (let lane = 0; lane < grid.lanes; lane++) {
    if (lanes.of[lane]! < lanes.count) members[Math.floor(lanes.of[lane]! / width)]!.push(lane);
  }
  const of = new Int32Array(grid.lanes);
  let result: Elements | undefined;
  for (const [band, only] of members.entries()) {
    const first = band * width;
    const count = Math.min(width, lanes.count - first);
    of.fill(count);
    for (const lane of only) of[lane] = lanes.of[lane]! - first;
    const groups = { ...lanes, count, of, sizes: lanes.sizes.subarray(first, first + count) };
    const { dtype, values } = yield* reduce({ ...grid, only: Int32Array.from(only) }, { lanes: groups, places });
    result ??= { dtype, values: allocate(dtype, cellCount(cells), describeCells(cells), run) } as Elements;
    result.values.set(values as never, first * places.count);
  }
  return result!;
}
