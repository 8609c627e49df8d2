/** From the last value of a query to the result that callers see. */
import type { Run } from "../../run.js";
import { type Elements, elementAt } from "../elements.js";
import { collect } from "../grid/collect.js";
import type { Labels } from "../phrases/labels.js";
import type { Matrix, Scope, State } from "../phrases/state.js";
import type { Task } from "../task.js";
import type { NamesValue, Value } from "../value.js";
import { MatrixResult } from "./matrix.js";
import { type Dimension, textsOf, VectorResult } from "./vector.js";

/** A result, and about how much memory it keeps alive. */
export interface Sized {
  readonly value: Value;
  readonly bytes: number;
}

/** A name with its place in a list and in an index. Its text is mostly shared with the source. */
const NAME_BYTES = 48;

class NamesResult implements NamesValue {
  readonly kind = "names";
  readonly names: readonly string[];

  constructor(names: readonly string[]) {
    this.names = Object.freeze(names);
    Object.freeze(this);
  }

  has(name: string): boolean {
    return this.names.includes(name);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.names.values();
  }
}

export function namesResult(names: readonly string[]): Sized {
  return { value: new NamesResult(names), bytes: names.length * NAME_BYTES };
}

export function* resultOf(state: State, scope: Scope): Task<Sized> {
  if (state.kind === "matrix") return yield* matrixResult(state, scope);
  const { elements } = state;
  if (state.kind === "scalar") {
    return { value: Object.freeze({ kind: "scalar", dtype: elements.dtype, value: elementAt(elements, 0) }), bytes: 8 };
  }
  // A vector is small and is often sorted in place, so it never shares the array of the source.
  const own = elements.dtype === "String" ? elements : { ...elements, values: elements.values.slice() };
  const value = new VectorResult(dimensionOf(state.names, scope.run), own);
  return { value, bytes: bytesOf(own) + value.length * NAME_BYTES };
}

function* matrixResult({ rows, columns, grid, isTransposed }: Matrix, scope: Scope): Task<Sized> {
  const { run } = scope;
  const block = yield* collect(grid, scope);
  const content = { block, fill: grid.fill ?? 0, isTransposed };
  const value = new MatrixResult(dimensionOf(rows, run), dimensionOf(columns, run), content, run.limits);
  const pattern = block.pattern ? block.pattern.starts.byteLength + block.pattern.indices.byteLength : 0;
  return { value, bytes: bytesOf(block.elements) + pattern + (grid.lanes + grid.places) * NAME_BYTES };
}

function dimensionOf({ axis, entries, picks }: Labels, run: Run): Dimension {
  run.tick(picks?.length ?? 0);
  return { axis, names: Object.freeze(picks ? textsOf(picks, entries) : entries) };
}

/** Strings are given as an array, at eight bytes each, beside their codes. */
function bytesOf({ dtype, values }: Elements): number {
  return values.buffer.byteLength + (dtype === "String" ? values.length * 8 : 0);
}
