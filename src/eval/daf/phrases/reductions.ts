/** Reductions, whole and by groups. Reducing nothing is an error, even for `Sum` and `Count`, unless `||` covers it. */
import { defaultValue } from "../../../ast/daf/constructors.js";
import type { IfMissingNode, OperationNode } from "../../../ast/daf/nodes.js";
import type { GroupPhrase, ReducePhrase } from "../../../ast/daf/phrases.js";
import type { Literal } from "../../../ast/daf/values.js";
import { errorAt, within } from "../../../ast/spans.js";
import type { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import { type Dtype, type Elements, overwritten } from "../elements.js";
import { all, type Cells, each, emptyCells, type Groups } from "../grid/cells.js";
import { heldGrid, vectorGrid } from "../grid/grid.js";
import { convert } from "../grid/stage.js";
import { type Reducible, reduce, reducedDtype } from "../operations/reduce.js";
import type { Task } from "../task.js";
import { type Grouping, groupByKey } from "./keys.js";
import { lengthOf } from "./labels.js";
import { defaultElements } from "./properties.js";
import type { Matrix, Scope, State, Vector } from "./state.js";
import { ended } from "./vector.js";

export function reducible({ grid, isTransposed }: Matrix, rows: Groups, columns: Groups): Reducible {
  const cells: Cells = isTransposed ? { lanes: rows, places: columns } : { lanes: columns, places: rows };
  return { grid, cells, isTransposed };
}

function ofVector(vector: Vector, places: Groups, { run }: Scope): Reducible {
  return { grid: vectorGrid(ended(vector, run).elements), cells: { lanes: each(1), places }, isTransposed: false };
}

export function* reduceWhole(state: Vector | Matrix, phrase: ReducePhrase, scope: Scope): Task<State> {
  if (state.kind === "vector") {
    const input = ofVector(state, all(lengthOf(state.names)), scope);
    return { kind: "scalar", elements: yield* reduceUngrouped(input, 1, phrase, scope) };
  }
  const { type } = phrase.reduction;
  const rows = (type === "reduceToColumn" ? each : all)(lengthOf(state.rows));
  const columns = (type === "reduceToRow" ? each : all)(lengthOf(state.columns));
  const elements = yield* reduceUngrouped(reducible(state, rows, columns), rows.count * columns.count, phrase, scope);
  if (type === "reduce") return { kind: "scalar", elements };
  return { kind: "vector", names: type === "reduceToRow" ? state.columns : state.rows, elements };
}

/** Here a default keeps its own dtype. */
function* reduceUngrouped(input: Reducible, count: number, phrase: ReducePhrase, scope: Scope): Task<Elements> {
  const { reduction, ifMissing } = phrase;
  const { lanes, places, dtype } = input.grid;
  reducedDtype(reduction, dtype);
  if (lanes > 0 && places > 0) return yield* reduce(reduction, input, scope);
  if (ifMissing) return defaultElements(ifMissing, count);
  throw nothingToReduce(reduction, "there are no values");
}

export function* reduceGroups(state: Vector | Matrix, phrase: GroupPhrase, scope: Scope): Task<State> {
  if (state.kind === "vector") {
    const grouping = yield* groupByKey(state.names, phrase.key, scope);
    const elements = yield* reduceGrouped(ofVector(state, grouping.groups, scope), grouping, phrase, scope);
    return { kind: "vector", names: grouping.names, elements };
  }
  const ofRows = phrase.reduction.type === "reduceToRow";
  const grouping = yield* groupByKey(ofRows ? state.rows : state.columns, phrase.key, scope);
  const [rows, columns] = ofRows ? [grouping.names, state.columns] : [state.rows, grouping.names];
  const input = ofRows
    ? reducible(state, grouping.groups, each(lengthOf(columns)))
    : reducible(state, each(lengthOf(rows)), grouping.groups);
  const elements = yield* reduceGrouped(input, grouping, phrase, scope);
  const grid = heldGrid({ elements }, input.cells.lanes.count, input.cells.places.count);
  return { kind: "matrix", rows, columns, grid, isTransposed: state.isTransposed };
}

/** Here a default takes the dtype of the reduction. */
function* reduceGrouped(
  input: Reducible,
  { names, groups }: Grouping,
  phrase: GroupPhrase,
  scope: Scope,
): Task<Elements> {
  const { reduction, ifMissing } = phrase;
  const dtype = reducedDtype(reduction, input.grid.dtype);
  const empty = groups.sizes.indexOf(0);
  if (empty < 0) return yield* reduce(reduction, input, scope);
  if (!ifMissing) throw nothingToReduce(reduction, `the group ${quoted(names.entries[empty]!)} is empty`);
  const value = convertedDefault(ifMissing, dtype);
  return overwritten(yield* reduce(reduction, input, scope), emptyCells(input.cells), value);
}

function convertedDefault(node: IfMissingNode, dtype: Dtype): Literal {
  const value = defaultValue(node);
  if (typeof value === "string" && dtype === "String") return value;
  if (typeof value !== "string" && dtype !== "String") {
    return within(node, () => convert(typeof value === "boolean" ? Number(value) : value, dtype));
  }
  const hint = dtype === "String" ? `write || ${node.value} String` : undefined;
  throw errorAt(node, "type", `the default is ${node.dtype}, but the reduction gives ${dtype}`, hint);
}

function nothingToReduce(reduction: OperationNode, why: string): QueryError {
  const hint = `give a default after the reduction: ${reduction.name} || 0`;
  return errorAt(reduction, "value", `nothing for ${reduction.name} to reduce: ${why}`, hint);
}
