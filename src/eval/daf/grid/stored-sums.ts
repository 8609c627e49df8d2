import type { Engine } from "../kernels/engine.js";
import type { Cells } from "./cells.js";
import type { Grid } from "./grid.js";
import type { Piece } from "./tile.js";

/**
 * A way to add whole pieces of a grid to its cells with no tile in between, if the kernels have one for this grid.
 * That takes 32-bit elements with no stage, summed along the lanes or across them.
 */
export function storedAdder(
  grid: Grid,
  { lanes, places }: Cells,
  totals: Float64Array,
  { kernels }: Engine,
): ((piece: Piece) => void) | undefined {
  const { stored } = kernels;
  const { dtype } = grid;
  if (!stored?.takes(dtype) || grid.stages.length > 0) return undefined;
  if (places.shape === "all") {
    return ({ block: { elements, pattern }, lanes: own }) => {
      const starts = pattern?.starts ?? Uint32Array.from({ length: own.length + 1 }, (_, i) => i * grid.places);
      stored.sumLanes(elements.values, dtype, starts, (sums, first) => {
        for (let i = 0; i < sums.length; i++) {
          const group = lanes.of[own[first + i]!]!;
          if (group < lanes.count) totals[group]! += sums[i]!;
        }
      });
    };
  }
  if (places.shape !== "each" || lanes.shape !== "all" || kernels.borrow(totals) === totals) return undefined;
  // Picks come in small pieces, each of which would cost a pass over the cells.
  if (grid.fill !== undefined && (grid.lanePicks || grid.placePicks)) return undefined;
  return ({ block: { elements, pattern } }) => {
    const live = kernels.borrow(totals).subarray(0, totals.length);
    if (pattern) stored.addScattered(live, elements.values, dtype, pattern.indices);
    else stored.addLanes(live, elements.values, dtype, grid.places);
  };
}
