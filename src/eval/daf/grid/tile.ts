import { type Elements, isWide, type NumericArray } from "../elements.js";
import { words } from "../kernels/gather.js";
import { type Kernels, type NarrowArray, TILE } from "../kernels/plain.js";
import type { Block } from "../source.js";

const WORD = 2 ** 32;

/** Whole lanes of a grid, in a block that may be reused once it has been visited. */
export interface Piece {
  readonly block: Block;
  /** The lane of the grid that each column of the block is. */
  readonly lanes: Int32Array;
}

/** A few thousand consecutive elements of a piece, as doubles, in segments that each lie within one lane. */
export class Tile {
  readonly kernels: Kernels;
  readonly values: Float64Array;
  count = 0;
  /** The true values, only when some are 64-bit integers that a double cannot hold. */
  exact: bigint[] | undefined = undefined;
  /** Where in its piece the tile starts. */
  offset = 0;
  segments = 0;
  /** Segment `s` owns the values from `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  /** The lane of each segment. */
  readonly lanes: Int32Array;
  /** The place of each value in its lane, if the piece is sparse. */
  indices: Uint32Array | undefined = undefined;
  /** If it is dense, the place of the first value. Later segments start at place 0. */
  firstPlace = 0;
  private densePlaces: Uint32Array | undefined = undefined;

  constructor(kernels: Kernels, mostLanes: number) {
    this.kernels = kernels;
    this.values = kernels.values;
    this.starts = new Int32Array(Math.min(mostLanes, TILE) + 1);
    this.lanes = new Int32Array(this.starts.length);
  }

  /** Becomes each tile of the piece in turn. A dense lane has `places` elements. */
  cover({ block: { elements, pattern }, lanes }: Piece, places: number, visit: () => void): void {
    const total = elements.values.length;
    let column = 0;
    for (let from = 0; from < total; from += TILE) {
      const to = Math.min(from + TILE, total);
      this.segments = 0;
      for (let at = from; at < to; ) {
        const end = pattern ? pattern.starts[column + 1]! : (column + 1) * places;
        if (end > at) {
          this.lanes[this.segments++] = lanes[column]!;
          at = Math.min(end, to);
          this.starts[this.segments] = at - from;
        }
        if (end <= to) column++;
      }
      this.offset = from;
      this.indices = pattern?.indices.subarray(from, to);
      this.firstPlace = from % places;
      this.load(elements, from, to);
      visit();
    }
  }

  /** The place of each value in its lane. */
  places(): Uint32Array {
    if (this.indices) return this.indices;
    this.densePlaces ??= new Uint32Array(TILE);
    const { densePlaces, starts } = this;
    for (let s = 0; s < this.segments; s++) {
      const shift = (s === 0 ? this.firstPlace : 0) - starts[s]!;
      for (let i = starts[s]!, end = starts[s + 1]!; i < end; i++) densePlaces[i] = i + shift;
    }
    return densePlaces;
  }

  /** Copies the values out. They must fit the target. */
  store(target: NumericArray, at: number): void {
    if (!(target instanceof BigInt64Array || target instanceof BigUint64Array))
      this.kernels.store(target, at, this.count);
    else if (this.exact) target.set(this.exact, at);
    else storeWide(words(target.subarray(at)), this.values, this.count);
  }

  private load({ dtype, values }: Elements, from: number, to: number): void {
    const source = values.subarray(from, to);
    this.count = to - from;
    this.exact = undefined;
    if (isWide(dtype)) this.kernels.widen();
    if (!isWide(dtype)) this.kernels.load(source as NarrowArray, dtype);
    else if (!loadWide(this.values, words(source), dtype === "Int64")) this.exact = Array.from(source as BigInt64Array);
  }
}

/** Reads 64-bit integers by their halves, which makes no `bigint`. Tells whether the doubles are exact. */
function loadWide(values: Float64Array, halves: Int32Array, isSigned: boolean): boolean {
  let isExact = true;
  for (let i = 0; i < halves.length >> 1; i++) {
    const high = halves[2 * i + 1]!;
    const value = (isSigned ? high : high >>> 0) * WORD + (halves[2 * i]! >>> 0);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) isExact = false;
    values[i] = value;
  }
  return isExact;
}

function storeWide(halves: Int32Array, values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const high = Math.floor(values[i]! / WORD);
    halves[2 * i] = values[i]! - high * WORD;
    halves[2 * i + 1] = high;
  }
}
