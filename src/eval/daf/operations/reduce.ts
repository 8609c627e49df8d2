import { match } from "ts-pattern";
import type { NumericDtype } from "../../../ast/daf/dtypes.js";
import type { OperationNode } from "../../../ast/daf/nodes.js";
import { REGISTERED_REDUCTIONS, type ReductionName } from "../../../ast/daf/operations.js";
import { argumentsOf, dtypeOf } from "../../../ast/daf/parameters.js";
import { blame } from "../../../ast/spans.js";
import type { Dtype, Elements } from "../elements.js";
import { type Cells, emptyCells, sizesOf } from "../grid/cells.js";
import { collectDense, transposed } from "../grid/collect.js";
import { densely, dictionaryOf, type Grid, heldGrid, vectorGrid, withStage } from "../grid/grid.js";
import { reduceLists } from "../grid/lists.js";
import { scan } from "../grid/scan.js";
import type { Engine } from "../kernels/engine.js";
import { isAscending } from "../kernels/gather.js";
import { clearMode, mode } from "../kernels/mode.js";
import { quantile } from "../kernels/select.js";
import type { Task } from "../task.js";
import { inBands, suitsBands } from "./bands.js";
import { floatOf, numeric, totalOf } from "./dtypes.js";
import { type ExactReduction, exactMax, exactMin, exactMode, exactSum, reduceExactly, watched } from "./exact.js";
import { asDoubles, callRegistered } from "./registered.js";
import { geometricMeans, maxima, means, minima, spreads, sums } from "./totals.js";

/** What to reduce, and into which cells. */
export interface Reducible {
  readonly grid: Grid;
  readonly cells: Cells;
  /** Whether the lanes are rows. The elements of a cell count as being in order column by column. */
  readonly isTransposed: boolean;
}

interface Reduction {
  /** The dtype of the result when no `type` is given. */
  readonly dtype: Dtype;
  compute(input: Reducible, engine: Engine): Task<Float64Array>;
  /** For a result that must keep every digit of integers. */
  readonly exact?: ExactReduction;
}

/** The dtype of a reduction's result. It refuses strings where numbers are due, even if there are none. */
export function reducedDtype(operation: OperationNode, input: Dtype): Dtype {
  const { dtype } = reductionOf(operation, input);
  return dtypeOf(operation) ?? dtype;
}

/** A value for each cell. That of an empty cell is zero, for the caller to replace. */
export function reduce(operation: OperationNode, input: Reducible, engine: Engine): Task<Elements> {
  const needsOrder = operation.name === "Mode" || REGISTERED_REDUCTIONS.has(operation.name);
  if (needsOrder || !suitsBands(input.grid, input.cells)) return reduceAtOnce(operation, input, engine);
  return inBands(
    input.grid,
    input.cells,
    (grid, cells) => reduceAtOnce(operation, { ...input, grid, cells }, engine),
    engine,
  );
}

function* reduceAtOnce(operation: OperationNode, input: Reducible, engine: Engine): Task<Elements> {
  const { grid, cells } = input;
  const { compute, exact } = reductionOf(operation, grid.dtype);
  const dtype = reducedDtype(operation, grid.dtype);
  try {
    const terms = exact === exactSum ? largest(cells.lanes.sizes) * largest(cells.places.sizes) : 1;
    const watch = exact && watched(grid, terms);
    const values = yield* compute({ ...input, grid: watch?.grid ?? grid }, engine);
    if (exact && !watch?.wasExact()) {
      const ordered = exact === exactMode ? yield* inOrder(input, engine) : input;
      return yield* reduceExactly(ordered.grid, ordered.cells, exact, dtype as NumericDtype, engine);
    }
    for (const cell of emptyCells(cells)) values[cell] = 0;
    if (dtype === "String") return { dtype, values: new Uint32Array(values), dictionary: dictionaryOf(grid)! };
    const doubles = vectorGrid({ dtype: "Float64", values });
    const result = dtype === "Float64" ? doubles : withStage(doubles, { at: operation, dtype }, engine);
    return yield* collectDense(result, engine);
  } catch (thrown) {
    throw blame(operation, thrown);
  }
}

function reductionOf(operation: OperationNode, input: Dtype): Reduction {
  const { eps = 0, p = 0.5 } = argumentsOf(operation);
  const number = (): NumericDtype => numeric(input, operation);
  const float = (compute: OnGrid): Reduction => ({ dtype: floatOf(number()), compute: onGrid(compute) });
  const spread = (isRoot: boolean, isRelative: boolean): Reduction =>
    float(function* (grid, cells, engine) {
      const { means, variances } = yield* spreads(grid, cells, engine);
      for (let i = 0; i < variances.length; i++) {
        variances[i] = (isRoot ? Math.sqrt(variances[i]!) : variances[i]!) / (isRelative ? means[i]! + eps : 1);
      }
      return variances;
    });
  if (REGISTERED_REDUCTIONS.has(operation.name)) return number() && registered(operation);
  return match<ReductionName, Reduction>(operation.name as ReductionName)
    .with("Count", () => ({ dtype: "UInt32", compute: onGrid(counts) }))
    .with("Sum", () => ({ dtype: totalOf(number()), compute: onGrid(sums), exact: exactSum }))
    .with("Min", () => ({ dtype: number(), compute: onGrid(minima), exact: exactMin }))
    .with("Max", () => ({ dtype: number(), compute: onGrid(maxima), exact: exactMax }))
    .with("Mode", () => ({ dtype: input, compute: modes, exact: exactMode }))
    .with("Mean", () => float(means))
    .with("Median", "Quantile", () =>
      float((grid, cells, engine) =>
        reduceLists(grid, cells, (values, absent) => quantile(values, absent, grid.fill ?? 0, p), engine),
      ),
    )
    .with("GeoMean", () => float((grid, cells, engine) => geometricMeans(grid, cells, eps, engine)))
    .with("Var", () => spread(false, false))
    .with("Std", () => spread(true, false))
    .with("VarN", () => spread(false, true))
    .with("StdN", () => spread(true, true))
    .exhaustive();
}

type OnGrid = (grid: Grid, cells: Cells, engine: Engine) => Task<Float64Array>;

/** For a reduction to which the order of the elements is nothing. */
function onGrid(compute: OnGrid): Reduction["compute"] {
  return ({ grid, cells }, engine) => compute(grid, cells, engine);
}

/** Needs no values, but the operations before it still refuse those that they cannot take. */
function* counts(grid: Grid, cells: Cells, engine: Engine): Task<Float64Array> {
  if (grid.stages.length > 0) yield* scan(grid, engine, () => {});
  return sizesOf(cells, engine.run);
}

/** Only a tie depends on where the zeros of a sparse grid are, or on the layout. */
function* modes(input: Reducible, engine: Engine): Task<Float64Array> {
  const { grid, cells } = input;
  if (grid.fill !== undefined || !isInOrder(input)) {
    let hasTie = false;
    const untied = (values: Float64Array, absent: number): number => {
      const found = hasTie ? undefined : clearMode(values, absent, grid.fill ?? 0);
      hasTie = found === undefined;
      return found ?? 0;
    };
    const results = yield* reduceLists(grid, cells, untied, engine);
    if (!hasTie) return results;
  }
  const ordered = yield* inOrder(input, engine);
  return yield* reduceLists(ordered.grid, ordered.cells, mode, engine);
}

function registered(operation: OperationNode): Reduction {
  const call = callRegistered(operation, REGISTERED_REDUCTIONS);
  return {
    dtype: "Float64",
    *compute(input, engine) {
      const { grid, cells } = yield* inOrder(input, engine);
      const doubles = withStage(grid, asDoubles(operation), engine);
      return yield* reduceLists(doubles, cells, (values) => call(values.slice()), engine);
    },
  };
}

function isInOrder({ grid: { lanePicks }, cells: { lanes, places }, isTransposed }: Reducible): boolean {
  if (lanes.shape === "each") return true;
  return (!lanePicks || isAscending(lanePicks)) && !(isTransposed && places.shape !== "each");
}

/** The same, so that a scan meets every element of a cell, in the query's order. */
function* inOrder(input: Reducible, engine: Engine): Task<Reducible> {
  const { grid, cells } = input;
  if (isInOrder(input)) return { ...input, grid: densely(grid) };
  const elements = yield* collectDense(grid, engine);
  if (!input.isTransposed || cells.places.shape === "each") {
    return { ...input, grid: heldGrid({ elements }, grid.lanes, grid.places) };
  }
  const turned = heldGrid(
    { elements: transposed(elements, grid.lanes, grid.places, engine.run) },
    grid.places,
    grid.lanes,
  );
  return { grid: turned, cells: { lanes: cells.places, places: cells.lanes }, isTransposed: false };
}

function largest(sizes: Uint32Array): number {
  let most = 0;
  for (let i = 0; i < sizes.length; i++) if (sizes[i]! > most) most = sizes[i]!;
  return most;
}
