/** Adding an element-wise operation to a grid. Those that need a whole column first take a pass to learn of it. */
import type { NumericDtype } from "../../../ast/daf/dtypes.js";
import type { OperationNode } from "../../../ast/daf/nodes.js";
import { argumentsOf, dtypeOf } from "../../../ast/daf/parameters.js";
import { within } from "../../../ast/spans.js";
import { all, type Cells, each } from "../grid/cells.js";
import { computed } from "../grid/collect.js";
import { type Grid, withStage, withUnevenStage } from "../grid/grid.js";
import { convert, type Stage } from "../grid/stage.js";
import type { Tile } from "../grid/tile.js";
import type { Engine } from "../kernels/engine.js";
import type { Task } from "../task.js";
import { comparison } from "./compare.js";
import { floatOf, numeric } from "./dtypes.js";
import { absAll, magnitude, stageOf } from "./eltwise.js";
import { sums } from "./totals.js";

/** A longer chain is computed so far, since every later pass would run all of it again. */
const MOST_STAGES = 32;

/** Whether the result for an element depends on the rest of its column. */
export function needsColumn(operation: OperationNode): boolean {
  return operation.name === "Fraction" || (operation.name === "Significant" && "high" in argumentsOf(operation));
}

export function* shortened(grid: Grid, engine: Engine): Task<Grid> {
  return grid.stages.length < MOST_STAGES ? grid : yield* computed(grid, engine);
}

/** `isTransposed`: the lanes are rows, so a column is one place of every lane. */
export function* transform(operation: OperationNode, input: Grid, isTransposed: boolean, engine: Engine): Task<Grid> {
  const dtype = numeric(input.dtype, operation);
  const grid = yield* shortened(input, engine);
  if (!needsColumn(operation))
    return withStage(grid, stageOf(operation, dtype, grid.lanes * grid.places, engine.run), engine);
  const columns: Cells = isTransposed
    ? { lanes: all(grid.lanes), places: each(grid.places) }
    : { lanes: each(grid.lanes), places: all(grid.places) };
  return yield* (operation.name === "Fraction" ? fraction : significant)(operation, grid, dtype, columns, engine);
}

function* fraction(
  operation: OperationNode,
  grid: Grid,
  input: NumericDtype,
  columns: Cells,
  engine: Engine,
): Task<Grid> {
  const totals = yield* sums(grid, columns, engine);
  // A column that sums to zero becomes zeros. One that sums to NaN becomes NaN, even where nothing is stored.
  let keepsZeros = grid.fill === 0;
  for (let i = 0; i < totals.length; i++) {
    if (totals[i] === 0) totals[i] = Infinity;
    else if (Number.isNaN(totals[i])) keepsZeros = false;
  }
  const stage = { at: operation, dtype: dtypeOf(operation) ?? floatOf(input), apply: dividing(totals, columns) };
  return withUnevenStage(grid, stage, keepsZeros ? 0 : undefined);
}

function* significant(
  operation: OperationNode,
  grid: Grid,
  dtype: NumericDtype,
  columns: Cells,
  engine: Engine,
): Task<Grid> {
  const given = argumentsOf(operation);
  const [high = 0, low = 0] = within(operation, () =>
    [given.high!, given.low!].map((bound) => Number(convert(bound, dtype))),
  );
  const below = comparison("<", high);
  const isHigh: Stage = {
    ...below,
    apply: (tile) => {
      absAll(tile.values, tile.count);
      below.apply?.(tile);
      for (let i = 0; i < tile.count; i++) tile.values[i] = 1 - tile.values[i]!;
    },
    exact: (value) => Number(magnitude(value) >= high),
  };
  const highs = yield* sums(withStage(grid, isHigh, engine), columns, engine);
  const withoutLow: Stage = {
    at: operation,
    dtype,
    fits: true,
    apply: ({ values, count }) => zeroBelow(values, count, low),
    exact: (value) => (magnitude(value) < low ? 0 : value),
  };
  const kept = withStage(grid, withoutLow, engine);
  const divisors = highs.map((count) => (count > 0 ? 1 : Infinity));
  const stage: Stage = {
    ...withoutLow,
    apply: dividing(divisors, columns),
    exact: (value, rough) => (rough === 0 ? 0 : value),
  };
  return withUnevenStage(kept, stage, kept.fill === 0 ? 0 : undefined);
}

function zeroBelow(values: Float64Array, count: number, low: number): void {
  for (let i = 0; i < count; i++) if (Math.abs(values[i]!) < low) values[i] = 0;
}

/** Divides each element by the divisor of its column. */
function dividing(divisors: Float64Array, { lanes }: Cells): (tile: Tile) => void {
  return (tile) => (lanes.shape === "each" ? divideLanes(tile, divisors) : dividePlaces(tile, divisors));
}

function divideLanes({ kernels, segments, starts, lanes }: Tile, divisors: Float64Array): void {
  for (let s = 0; s < segments; s++) kernels.divide(starts[s]!, starts[s + 1]!, divisors[lanes[s]!]!);
}

function dividePlaces(tile: Tile, divisors: Float64Array): void {
  const { values, count } = tile;
  const places = tile.places();
  for (let i = 0; i < count; i++) values[i] = values[i]! / divisors[places[i]!]! + 0;
}
