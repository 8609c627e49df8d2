import { isFloat, type NumericDtype } from "../../../ast/daf/dtypes.js";
import { floatText } from "../../../ast/daf/values.js";
import { blame } from "../../../ast/spans.js";
import { QueryError } from "../../../core/error.js";
import { isWide } from "../elements.js";
import type { Tile } from "./tile.js";

/** An element-wise step, done to each tile on its way from the store to whatever uses it. */
export interface Stage {
  /** The node to blame for an error. */
  readonly at: object | undefined;
  readonly dtype: NumericDtype;
  /** Whether the results are sure to be values of the dtype, and so need no conversion. */
  readonly fits?: boolean;
  /** Whether `apply` works through kernels alone that take a tile which is not widened. */
  readonly takesNarrow?: boolean;
  /** Changes the doubles of the tile in place. */
  apply?(tile: Tile): void;
  /** The result for an integer that a double cannot hold, given what `apply` made of the nearest double. */
  exact?(value: bigint, rough: number): bigint | number;
}

/** The least value of each integer dtype, and the first that is too large. Doubles hold both exactly. */
const RANGES: Readonly<Partial<Record<NumericDtype, readonly [number, number]>>> = {
  Bool: [0, 2],
  Int8: [-(2 ** 7), 2 ** 7],
  Int16: [-(2 ** 15), 2 ** 15],
  Int32: [-(2 ** 31), 2 ** 31],
  Int64: [-(2 ** 63), 2 ** 63],
  UInt8: [0, 2 ** 8],
  UInt16: [0, 2 ** 16],
  UInt32: [0, 2 ** 32],
  UInt64: [0, 2 ** 64],
};

/** What no value of an integer dtype exceeds in size. */
export function magnitudeOf(dtype: NumericDtype): number {
  return RANGES[dtype]![1];
}

export function runStage(stage: Stage, tile: Tile): void {
  try {
    if (!stage.takesNarrow) tile.kernels.widen();
    stage.apply?.(tile);
    if (tile.exact && stage.exact && !isFloat(stage.dtype)) runExactly(stage, tile, tile.exact);
    else {
      tile.exact = undefined;
      if (!stage.fits) convertTile(tile, stage.dtype);
    }
  } catch (thrown) {
    throw blame(stage.at, thrown);
  }
}

function runExactly(stage: Stage, tile: Tile, exact: readonly bigint[]): void {
  const results = exact.map((value, i) => BigInt(convert(stage.exact!(value, tile.values[i]!), stage.dtype)));
  tile.values.set(results.map(Number));
  tile.exact = isWide(stage.dtype) ? results : undefined;
}

function convertTile(tile: Tile, dtype: NumericDtype): void {
  const { values, count } = tile;
  if (dtype === "Float32") tile.kernels.roundToFloat32(count);
  if (isFloat(dtype)) return;
  const [least, beyond] = RANGES[dtype]!;
  if (tile.kernels.areWhole(count, Math.max(least, -Number.MAX_SAFE_INTEGER), Math.min(beyond, 2 ** 53))) return;
  // Either a value does not fit, or one is too large for doubles to be exact.
  tile.exact = Array.from(values.subarray(0, count), (value) => BigInt(convert(value, dtype)));
}

/** One value, as the dtype holds it. A float rounds; for an integer, nothing wraps or truncates. */
export function convert(value: bigint | number, dtype: NumericDtype): bigint | number {
  if (isFloat(dtype)) return dtype === "Float32" ? Math.fround(Number(value)) : Number(value);
  if (fits(value, dtype)) return value;
  throw misfit(value, dtype);
}

export function fits(value: bigint | number, dtype: NumericDtype): boolean {
  const range = RANGES[dtype];
  return !range || (value >= range[0] && value < range[1] && (typeof value === "bigint" || Number.isInteger(value)));
}

function misfit(value: bigint | number, dtype: NumericDtype): QueryError {
  const isWhole = typeof value === "bigint" || Number.isInteger(value);
  const text = typeof value === "bigint" || Number.isSafeInteger(value) ? String(value) : floatText(value);
  const hint = isWhole
    ? "choose a type that holds it"
    : Number.isFinite(value)
      ? "round first, with % Round"
      : undefined;
  return new QueryError("value", `${text} does not fit ${dtype}`, { hint });
}
