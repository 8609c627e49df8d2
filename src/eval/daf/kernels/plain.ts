import type { Dtype, NumericArray } from "../elements.js";
import type { StoredSums } from "./stored.js";

/** The elements in a tile: as doubles they fit the processor's nearest cache. */
export const TILE = 2048;

/** A typed array that holds no `bigint`. */
export type NarrowArray = Exclude<NumericArray, BigInt64Array | BigUint64Array>;

/**
 * The loops that WebAssembly can speed up, in plain JavaScript. All work on one tile of doubles, whatever the dtype
 * of the data, so each loop only ever sees one class of array.
 */
export class Kernels {
  readonly values: Float64Array;
  /** For each value, the cell that {@link addScattered} adds it to. */
  readonly slots: Uint32Array;
  readonly stored: StoredSums | undefined = undefined;

  constructor(values: Float64Array = new Float64Array(TILE), slots: Uint32Array = new Uint32Array(TILE)) {
    this.values = values;
    this.slots = slots;
  }

  /** Fills the tile. Until {@link widen}, only {@link store}, {@link roundToFloat32} and {@link log} may use it. */
  load(source: NarrowArray, _dtype: Dtype): void {
    this.values.set(source);
  }

  /** Makes the values readable as doubles, if they were kept as `Float32`. */
  widen(): void {}

  /** Copies the tile out. Its values must fit the target. */
  store(target: NarrowArray, at: number, count: number): void {
    target.set(this.values.subarray(0, count), at);
  }

  roundToFloat32(count: number): void {
    const { values } = this;
    for (let i = 0; i < count; i++) values[i] = Math.fround(values[i]!);
  }

  /** Whether every value is a whole number from `least` up to `beyond`. An integer has no -0, so that becomes 0. */
  areWhole(count: number, least: number, beyond: number): boolean {
    const { values } = this;
    let areAll = true;
    for (let i = 0; i < count; i++) {
      const value = values[i]! + 0;
      if (!(value >= least && value < beyond && Math.trunc(value) === value)) areAll = false;
      values[i] = value;
    }
    return areAll;
  }

  square(count: number): void {
    const { values } = this;
    for (let i = 0; i < count; i++) values[i]! *= values[i]!;
  }

  /** Takes the logarithm of each value plus `eps`, and tells whether any such sum was negative. */
  log(count: number, eps: number, base: number, _dtype: Dtype): boolean {
    const { values } = this;
    const logOfBase = Math.log(base);
    let hasNegative = false;
    for (let i = 0; i < count; i++) {
      const x = values[i]! + eps;
      if (x < 0) hasNegative = true;
      values[i] = base === 2 ? Math.log2(x) : base === 10 ? Math.log10(x) : Math.log(x) / logOfBase;
    }
    return hasNegative;
  }

  /** Adding zero makes -0 into 0, which is what a sparse matrix gives. */
  divide(from: number, to: number, divisor: number): void {
    const { values } = this;
    for (let i = from; i < to; i++) values[i] = values[i]! / divisor + 0;
  }

  /** Four running totals, so that no addition waits for the one before it. */
  sum(from: number, to: number): number {
    const { values } = this;
    let [a, b, c, d, i] = [0, 0, 0, 0, from];
    for (; i + 4 <= to; i += 4) {
      a += values[i]!;
      b += values[i + 1]!;
      c += values[i + 2]!;
      d += values[i + 3]!;
    }
    let total = a + c + (b + d);
    for (; i < to; i++) total += values[i]!;
    return total;
  }

  /** Adds values to consecutive cells. */
  addRun(cells: Float64Array, at: number, from: number, to: number): void {
    const { values } = this;
    for (let i = from, cell = at; i < to; i++, cell++) cells[cell]! += values[i]!;
  }

  /** Adds values to the cells of their slots, counted from `at`. */
  addScattered(cells: Float64Array, at: number, from: number, to: number): void {
    const { values, slots } = this;
    for (let i = from; i < to; i++) cells[at + slots[i]!]! += values[i]!;
  }

  // The same three for the largest value, where NaN wins. A new largest value is rare, so a branch is cheap.

  max(from: number, to: number): number {
    const { values } = this;
    let largest = -Infinity;
    for (let i = from; i < to; i++) if (!(values[i]! <= largest)) largest = Math.max(largest, values[i]!);
    return largest;
  }

  maxRun(cells: Float64Array, at: number, from: number, to: number): void {
    const { values } = this;
    for (let i = from, cell = at; i < to; i++, cell++) {
      if (!(values[i]! <= cells[cell]!)) cells[cell] = Math.max(cells[cell]!, values[i]!);
    }
  }

  maxScattered(cells: Float64Array, at: number, from: number, to: number): void {
    const { values, slots } = this;
    for (let i = from; i < to; i++) {
      const cell = at + slots[i]!;
      if (!(values[i]! <= cells[cell]!)) cells[cell] = Math.max(cells[cell]!, values[i]!);
    }
  }

  /** Where to add to these cells during one tile. It may be a copy, which {@link settle} writes back. */
  borrow(cells: Float64Array): Float64Array {
    return cells;
  }

  settle(): void {}
}
