import { ARRAY_CLASSES, type Elements, type NumericArray } from "../elements.js";
import { findRow, gatherInto, isAscending, NOWHERE, words } from "../kernels/gather.js";
import { type Block, type Pattern, sliceBlock } from "../source.js";
import type { Grid } from "./grid.js";
import type { Piece } from "./tile.js";

/** The elements in a piece, unless one lane has more. */
const PIECE = 1 << 15;
/** Whole lanes of this many elements are worth a piece each, which saves copying them. */
const LONG_LANE = 512;
/** Searching for a place costs about as much as walking past this many. */
const SEARCH_COST = 16;

/** Takes the picked lanes and places out of stored blocks, in small pieces, and writes out zeros if the grid is dense. */
export class Picker {
  private readonly grid: Grid;
  /** For each element of the piece, where it is in the block. */
  private readonly positions: Int32Array;
  private readonly indices: Uint32Array;
  private readonly values: NumericArray;
  /** For each stored row, its place or {@link NOWHERE}, if the picks keep the rows in order. */
  private readonly placeOfRow: Int32Array | undefined;
  /** For each stored row, where in the block the current lane has it. */
  private readonly positionOfRow: Int32Array;
  private count = 0;

  constructor(grid: Grid) {
    const { stored, placePicks, places } = grid;
    const capacity = places + Math.min(PIECE, places * grid.lanes);
    const isSparse = stored.format === "sparse";
    this.grid = grid;
    this.positions = new Int32Array(capacity);
    this.indices = new Uint32Array(isSparse ? capacity : 0);
    this.values = new ARRAY_CLASSES[stored.dtype](capacity);
    this.positionOfRow = new Int32Array(isSparse ? stored.rows : 0).fill(NOWHERE);
    this.placeOfRow = isSparse && placePicks && isAscending(placePicks) ? invert(placePicks, stored.rows) : undefined;
  }

  /** The pieces that hold some lanes, from a block that starts at the stored column `start`. */
  *pieces(block: Block, start: number, width: number, lanes: Int32Array): Generator<Piece> {
    const { stored, lanePicks, placePicks, fill } = this.grid;
    const isSparse = block.pattern !== undefined && fill !== undefined;
    const isIntact = !placePicks && (isSparse || !block.pattern);
    const bits =
      this.values.BYTES_PER_ELEMENT === 4
        ? { source: words(block.elements.values), target: words(this.values) }
        : undefined;
    const columnOf = (i: number): number => (lanePicks ? lanePicks[lanes[i]!]! : lanes[i]!) - start;
    for (let next = 0; next < lanes.length; ) {
      const first = next;
      if (isIntact && block.elements.values.length >= width * LONG_LANE) {
        const column = columnOf(next++);
        yield { block: sliceBlock(block, stored.rows, column, column + 1), lanes: lanes.subarray(first, next) };
        continue;
      }
      const starts = [0];
      for (this.count = 0; next < lanes.length && this.count < PIECE && next - first < PIECE; next++) {
        if (!isIntact || !block.pattern) this.addLane(block.pattern, columnOf(next));
        else if (bits) this.copyWords(bits.target, bits.source, block.pattern, columnOf(next));
        else this.copyLane(block, block.pattern, columnOf(next));
        starts.push(this.count);
      }
      const values = this.values.subarray(0, this.count);
      if (!(isIntact && block.pattern))
        gatherInto(values, block.elements.values, this.positions.subarray(0, this.count));
      const pattern = isSparse
        ? { starts: new Uint32Array(starts), indices: this.indices.subarray(0, this.count) }
        : undefined;
      yield {
        block: { elements: { ...block.elements, values } as Elements, pattern },
        lanes: lanes.subarray(first, next),
      };
    }
  }

  private addLane(pattern: Pattern | undefined, column: number): void {
    const { stored, placePicks, fill } = this.grid;
    if (!pattern) {
      this.addDense(column * stored.rows);
      return;
    }
    const from = pattern.starts[column]!;
    const to = pattern.starts[column + 1]!;
    if (placePicks && placePicks.length * SEARCH_COST < to - from)
      this.addSearched(pattern.indices, from, to, placePicks);
    else if (fill !== undefined && this.placeOfRow) this.addMasked(pattern.indices, from, to, this.placeOfRow);
    else this.addSpread(pattern.indices, from, to);
  }

  private addDense(base: number): void {
    const { positions, count } = this;
    const { places, placePicks } = this.grid;
    for (let place = 0; place < places; place++)
      positions[count + place] = base + (placePicks ? placePicks[place]! : place);
    this.count += places;
  }

  private copyLane({ elements }: Block, { starts, indices }: Pattern, column: number): void {
    const from = starts[column]!;
    const to = starts[column + 1]!;
    this.values.set(elements.values.subarray(from, to) as never, this.count);
    this.indices.set(indices.subarray(from, to), this.count);
    this.count += to - from;
  }

  /** For a short lane, a loop costs less than the views that `set` needs. */
  private copyWords(target: Int32Array, source: Int32Array, { starts, indices: rows }: Pattern, column: number): void {
    const { indices } = this;
    let { count } = this;
    for (let i = starts[column]!, to = starts[column + 1]!; i < to; i++, count++) {
      target[count] = source[i]!;
      indices[count] = rows[i]!;
    }
    this.count = count;
  }

  /** Writes every element and keeps those that are picked, as a branch could not be predicted. */
  private addMasked(rows: Uint32Array, from: number, to: number, placeOfRow: Int32Array): void {
    const { positions, indices } = this;
    let { count } = this;
    for (let i = from; i < to; i++) {
      const place = placeOfRow[rows[i]!]!;
      positions[count] = i;
      indices[count] = place;
      count += +(place >= 0);
    }
    this.count = count;
  }

  private addSearched(rows: Uint32Array, from: number, to: number, picks: Int32Array): void {
    for (let place = 0; place < picks.length; place++) this.add(place, findRow(rows, from, to, picks[place]!));
  }

  private addSpread(rows: Uint32Array, from: number, to: number): void {
    const { positionOfRow } = this;
    const { places, placePicks } = this.grid;
    for (let i = from; i < to; i++) positionOfRow[rows[i]!] = i;
    for (let place = 0; place < places; place++)
      this.add(place, positionOfRow[placePicks ? placePicks[place]! : place]!);
    for (let i = from; i < to; i++) positionOfRow[rows[i]!] = NOWHERE;
  }

  private add(place: number, position: number): void {
    if (position === NOWHERE && this.grid.fill !== undefined) return;
    this.positions[this.count] = position;
    this.indices[this.count++] = place;
  }
}

function invert(picks: Int32Array, rows: number): Int32Array {
  const placeOfRow = new Int32Array(rows).fill(NOWHERE);
  for (let place = 0; place < picks.length; place++) placeOfRow[picks[place]!] = place;
  return placeOfRow;
}
