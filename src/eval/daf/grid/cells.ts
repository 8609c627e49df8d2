import type { Run } from "../../run.js";
import { allocateDoubles } from "../kernels/engine.js";
import { positionsOf, sharedIota, sharedOnes } from "../kernels/gather.js";
import type { Tile } from "./tile.js";

/** How the lanes, or the places, of a grid are merged. */
export interface Groups {
  /** `each` is a group of its own, `all` are one group, or they are `keyed`. */
  readonly shape: "each" | "all" | "keyed";
  readonly count: number;
  /** The group of each. One that is left out has `count`. */
  readonly of: Int32Array;
  readonly sizes: Uint32Array;
}

/** The results of a reduction: a cell for each group of lanes and group of places, in the layout of the grid. */
export interface Cells {
  readonly lanes: Groups;
  readonly places: Groups;
}

export function each(length: number): Groups {
  return { shape: "each", count: length, of: sharedIota(length), sizes: sharedOnes(length) };
}

export function all(length: number): Groups {
  return { shape: "all", count: 1, of: new Int32Array(length), sizes: Uint32Array.of(length) };
}

export function keyed(of: Int32Array, count: number): Groups {
  const sizes = new Uint32Array(count + 1);
  for (let i = 0; i < of.length; i++) sizes[of[i]!]!++;
  return { shape: "keyed", count, of, sizes: sizes.subarray(0, count) };
}

export function cellCount({ lanes, places }: Cells): number {
  return lanes.count * places.count;
}

export function describeCells({ lanes, places }: Cells): string {
  return `a reduction to ${places.count} by ${lanes.count} values`;
}

/** The number of elements in a cell. */
export function sizeOf({ lanes, places }: Cells, cell: number): number {
  return lanes.sizes[Math.floor(cell / places.count)]! * places.sizes[cell % places.count]!;
}

/** The number of elements in each cell. */
export function sizesOf(cells: Cells, run: Run): Float64Array {
  const { lanes, places } = cells;
  const sizes = allocateDoubles(cellCount(cells), describeCells(cells), run);
  for (let lane = 0, cell = 0; lane < lanes.count; lane++) {
    for (let place = 0; place < places.count; place++) sizes[cell++] = lanes.sizes[lane]! * places.sizes[place]!;
  }
  return sizes;
}

/** The cells that no element goes to. */
export function emptyCells({ lanes, places }: Cells): Int32Array {
  if (!lanes.sizes.includes(0) && !places.sizes.includes(0)) return new Int32Array(0);
  const isEmpty = new Uint8Array(lanes.count * places.count);
  for (let lane = 0, cell = 0; lane < lanes.count; lane++) {
    for (let place = 0; place < places.count; place++)
      isEmpty[cell++] = +(lanes.sizes[lane]! * places.sizes[place]! === 0);
  }
  return positionsOf(isEmpty);
}

/** Divides each cell's total by its number of elements, in place. */
export function average(totals: Float64Array, { lanes, places }: Cells): Float64Array {
  for (let lane = 0, cell = 0; lane < lanes.count; lane++) {
    for (let place = 0; place < places.count; place++) totals[cell++]! /= lanes.sizes[lane]! * places.sizes[place]!;
  }
  return totals;
}

/** Writes the cell of each value of a tile, or -1 for one that is left out. */
export function findCells(target: Int32Array, tile: Tile, { lanes, places }: Cells): void {
  const placeOf = tile.places();
  for (let s = 0; s < tile.segments; s++) {
    const laneGroup = lanes.of[tile.lanes[s]!]!;
    const base = laneGroup * places.count;
    for (let i = tile.starts[s]!, end = tile.starts[s + 1]!; i < end; i++) {
      const group = places.of[placeOf[i]!]!;
      target[i] = laneGroup === lanes.count || group === places.count ? -1 : base + group;
    }
  }
}
