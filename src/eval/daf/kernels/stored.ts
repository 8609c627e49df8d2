import type { Dtype, NumericArray } from "../elements.js";
import type { Pattern } from "../source.js";
import { words } from "./gather.js";

/** What ../assembly/stored.ts exports. */
export interface StoredExports {
  addStoredLanes(kind: number, cells: number, raw: number, places: number, lanes: number): void;
  addStoredScattered(kind: number, cells: number, slot: number, raw: number, end: number): void;
  retype(cells: number, count: number, toIntegers: number): void;
  sumStoredSegments(kind: number, totals: number, start: number, count: number, raw: number): void;
}

const KINDS: readonly Dtype[] = ["Float32", "Int32", "UInt32"];
/** The elements that are copied in at once. */
const CHUNK = 32_768;
/** Those of dense lanes, whose kernel is fast enough to gain from the nearest cache. */
const LANES_CHUNK = 8192;
const MOST_SEGMENTS = 1024;
/** The memory that {@link StoredSums} needs: elements, their slots or bounds, and sums. */
export const STORED_BYTES = CHUNK * 8 + MOST_SEGMENTS * 8;

/** Sums of 32-bit elements that no operation changes first, which then need no tile of doubles. */
export class StoredSums {
  private readonly wasm: StoredExports;
  private readonly raw: Int32Array;
  private readonly slots: Uint32Array;
  private readonly sums: Float64Array;

  constructor(wasm: StoredExports, buffer: ArrayBuffer, at: number) {
    this.wasm = wasm;
    this.raw = new Int32Array(buffer, at, CHUNK);
    this.slots = new Uint32Array(buffer, at + CHUNK * 4, CHUNK);
    this.sums = new Float64Array(buffer, at + CHUNK * 8, MOST_SEGMENTS);
  }

  takes(dtype: Dtype): boolean {
    return KINDS.includes(dtype);
  }

  /** Adds dense lanes to `cells`, which are in the kernels' memory. */
  addLanes(cells: Float64Array, values: NumericArray, dtype: Dtype, places: number): void {
    const { wasm, raw } = this;
    const [bits, kind, total] = [words(values), KINDS.indexOf(dtype), values.length / places];
    const span = Math.min(places, LANES_CHUNK / 4);
    const together = Math.floor(LANES_CHUNK / span / 4) * 4;
    for (let lane = 0; lane < total; lane += together) {
      const lanes = Math.min(together, total - lane);
      for (let place = 0; place < places; place += span) {
        const width = Math.min(span, places - place);
        const from = lane * places + place;
        if (width === places) raw.set(bits.subarray(from, from + lanes * places));
        else
          for (let i = 0; i < lanes; i++)
            raw.set(bits.subarray(from + i * places, from + i * places + width), i * width);
        wasm.addStoredLanes(kind, cells.byteOffset + place * 8, raw.byteOffset, width, lanes);
      }
    }
  }

  /** Adds each value to the cell of its index. `cells` are in the kernels' memory. */
  addScattered(cells: Float64Array, values: NumericArray, dtype: Dtype, indices: Uint32Array): void {
    const { wasm, raw, slots } = this;
    const [bits, kind] = [words(values), KINDS.indexOf(dtype)];
    if (dtype !== "Float32") wasm.retype(cells.byteOffset, cells.length, 1);
    for (let from = 0; from < bits.length; from += CHUNK) {
      const to = Math.min(from + CHUNK, bits.length);
      raw.set(bits.subarray(from, to));
      slots.set(indices.subarray(from, to));
      wasm.addStoredScattered(
        kind,
        cells.byteOffset,
        slots.byteOffset,
        raw.byteOffset,
        raw.byteOffset + (to - from) * 4,
      );
    }
    if (dtype !== "Float32") wasm.retype(cells.byteOffset, cells.length, 0);
  }

  /** Gives `add` the sums of a few lanes at a time, and the first of those lanes. A long lane comes in parts. */
  sumLanes(
    values: NumericArray,
    dtype: Dtype,
    starts: Pattern["starts"],
    add: (sums: Float64Array, lane: number) => void,
  ): void {
    const [bits, kind, lanes] = [words(values), KINDS.indexOf(dtype), starts.length - 1];
    for (let lane = 0, next = 0; lane < lanes; lane = next) {
      const from = starts[lane]!;
      while (next < lanes && next - lane < MOST_SEGMENTS && starts[next + 1]! - from <= CHUNK) next++;
      if (next > lane) add(this.sumSegments(bits, kind, starts.subarray(lane, next + 1)), lane);
      else {
        for (let at = from, end = starts[++next]!; at < end; at += CHUNK) {
          add(this.sumSegments(bits, kind, Uint32Array.of(at, Math.min(at + CHUNK, end))), lane);
        }
      }
    }
  }

  private sumSegments(bits: Int32Array, kind: number, bounds: Uint32Array): Float64Array {
    const { wasm, raw, slots, sums } = this;
    raw.set(bits.subarray(bounds[0], bounds.at(-1)));
    slots.set(bounds);
    wasm.sumStoredSegments(kind, sums.byteOffset, slots.byteOffset, bounds.length - 1, raw.byteOffset);
    return sums.subarray(0, bounds.length - 1);
  }
}
