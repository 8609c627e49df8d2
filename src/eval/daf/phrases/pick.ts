/** `@ axis = entry`: one value of a vector, or one row or column of a matrix. */
import { operation } from "../../../ast/daf/constructors.js";
import type { EntryPhrase, PickPhrase } from "../../../ast/daf/phrases.js";
import { errorAt } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import { pickedSide, unknownEntry } from "../catalog.js";
import { type Elements, sliceElements } from "../elements.js";
import { each, keyed } from "../grid/cells.js";
import { collectDense } from "../grid/collect.js";
import { type Grid, storedGrid } from "../grid/grid.js";
import { NOWHERE } from "../kernels/gather.js";
import { reduce } from "../operations/reduce.js";
import type { Task } from "../task.js";
import { findLabel, type Labels } from "./labels.js";
import { readMatrix, readVector, type Side } from "./properties.js";
import type { Matrix, Scalar, Scope, Vector } from "./state.js";
import { ended } from "./vector.js";

/** `: vector @ a = e` or `:: matrix @ a = e @ b = f` */
export function* readEntry(phrase: EntryPhrase, scope: Scope): Task<Scalar> {
  const [first, second] = phrase.picks;
  const rows = yield* sideOf(first, scope);
  if (second) {
    const { grid } = yield* readMatrix(rows, yield* sideOf(second, scope), phrase, scope);
    return { kind: "scalar", elements: yield* collectDense(grid, scope) };
  }
  return scalarAt(yield* readVector(rows.axis, phrase, scope), rows.picks![0]!);
}

function* sideOf({ axis: node, entry }: PickPhrase, { catalog }: Scope): Task<Side> {
  const axis = catalog.axis(node.name, node);
  return { axis, picks: Int32Array.of(yield* catalog.position(axis, entry)) };
}

function scalarAt(elements: Elements, position: number): Scalar {
  return { kind: "scalar", elements: sliceElements(elements, position, position + 1) };
}

export function pickValue(vector: Vector, phrase: PickPhrase, { run }: Scope): Scalar {
  pickedSide([vector.names.axis], phrase.axis);
  return scalarAt(ended(vector, run).elements, positionIn(vector.names, phrase));
}

export function* pickLine(matrix: Matrix, phrase: PickPhrase, scope: Scope): Task<Vector> {
  const { rows, columns, grid, isTransposed } = matrix;
  const isRow = pickedSide([rows.axis, columns.axis], phrase.axis) === 0;
  const position = positionIn(isRow ? rows : columns, phrase);
  const elements = yield* lineOf(grid, isRow === isTransposed, position, scope);
  return { kind: "vector", names: isRow ? columns : rows, elements };
}

function positionIn(labels: Labels, { axis, entry }: PickPhrase): number {
  const position = findLabel(labels, entry.value);
  if (position !== NOWHERE) return position;
  if (!labels.entries.includes(entry.value)) throw unknownEntry(entry.value, axis.name, labels.entries, entry);
  throw errorAt(entry, "name", `the entry ${quoted(entry.value)} was dropped earlier in the query`);
}

/** Stages must see the whole grid, so with any, the line is taken as the maxima of groups of one. */
function lineOf(grid: Grid, isLane: boolean, position: number, scope: Scope): Task<Elements> {
  const { stored, lanePicks, placePicks, lanes, places } = grid;
  if (grid.stages.length === 0) {
    const one = Int32Array.of((isLane ? lanePicks : placePicks)?.[position] ?? position);
    const line = isLane ? storedGrid(stored, one, placePicks) : storedGrid(stored, lanePicks, one);
    return collectDense({ ...line, isRead: grid.isRead }, scope);
  }
  const only = keyed(new Int32Array(isLane ? lanes : places).fill(1).fill(0, position, position + 1), 1);
  const cells = isLane ? { lanes: only, places: each(places) } : { lanes: each(lanes), places: only };
  return reduce(operation("reduce", "Max", []), { grid, cells, isTransposed: false }, scope);
}
