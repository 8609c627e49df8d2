/** The distinct values among some numbers, ascending, and the place of each number among them. */
import { NOWHERE } from "./gather.js";
import { lowerBound } from "./mode.js";

export interface Ranks<Keys> {
  /** With NaN last, if it occurs. */
  readonly keys: Keys;
  /** {@link NOWHERE} for NaN. */
  readonly of: Int32Array;
}

/** Whole numbers in a range this much longer than their count are still ranked by a table, without sorting. */
const SPARE_RANGE = 1 << 12;

export function rankNumbers(values: Float64Array): Ranks<Float64Array> {
  let least = Infinity;
  let most = -Infinity;
  let isWhole = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value < least) least = value;
    if (value > most) most = value;
    if (Math.floor(value) !== value) isWhole = false;
  }
  const range = most - least + 1;
  const isCompact = isWhole && range > 0 && range <= values.length + SPARE_RANGE && Math.abs(most) < 2 ** 52;
  return isCompact ? byTable(values, least, range) : bySorting(values);
}

function byTable(values: Float64Array, least: number, range: number): Ranks<Float64Array> {
  const of = new Int32Array(values.length);
  const table = new Int32Array(range);
  for (let i = 0; i < of.length; i++) {
    of[i] = values[i]! - least;
    table[of[i]!] = 1;
  }
  const keys = new Float64Array(range);
  let count = 0;
  for (let offset = 0; offset < range; offset++) {
    if (table[offset] === 0) continue;
    keys[count] = least + offset;
    table[offset] = count++;
  }
  for (let i = 0; i < of.length; i++) of[i] = table[of[i]!]!;
  return { keys: keys.subarray(0, count), of };
}

function bySorting(values: Float64Array): Ranks<Float64Array> {
  const sorted = values.slice().sort();
  let count = 0;
  for (let i = 0; i < sorted.length && !Number.isNaN(sorted[count - 1]); i++) {
    // Adding zero makes one key of -0 and 0.
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i]! + 0;
  }
  const keys = sorted.subarray(0, count);
  const of = new Int32Array(values.length);
  for (let i = 0; i < of.length; i++) of[i] = Number.isNaN(values[i]) ? NOWHERE : lowerBound(keys, values[i]!);
  return { keys, of };
}

/** For 64-bit integers that doubles would confuse. */
export function rankWide(values: BigInt64Array | BigUint64Array): Ranks<readonly bigint[]> {
  const places = new Map<bigint, number>();
  for (const value of values.slice().sort()) if (!places.has(value)) places.set(value, places.size);
  return { keys: [...places.keys()], of: Int32Array.from(values, (value) => places.get(value)!) };
}
