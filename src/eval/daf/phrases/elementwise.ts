/** `%` and comparisons. A vector is computed at once, and a matrix only gains a stage. */
import type { CompareNode, OperationNode } from "../../../ast/daf/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import { type Elements, overwritten, type Strings } from "../elements.js";
import { collectDense } from "../grid/collect.js";
import { heldGrid, vectorGrid, withStage } from "../grid/grid.js";
import { positionsOf } from "../kernels/gather.js";
import { compareNumbers, compareStrings } from "../operations/compare.js";
import { needsColumn, shortened, transform } from "../operations/transform.js";
import type { Task } from "../task.js";
import type { Matrix, Scope, State, Vector } from "./state.js";
import { ended } from "./vector.js";

export function* applyEltwise(state: State, operation: OperationNode, scope: Scope): Task<State> {
  if (state.kind === "matrix") {
    return { ...state, grid: yield* transform(operation, state.grid, state.isTransposed, scope) };
  }
  if (state.kind === "scalar" && needsColumn(operation)) {
    throw errorAt(operation, "type", `${operation.name} needs a vector or a matrix, not a scalar`);
  }
  const input = state.kind === "vector" ? withZerosAside(state) : state.elements;
  const elements = yield* collectDense(yield* transform(operation, vectorGrid(input), false, scope), scope);
  return state.kind === "scalar" ? { ...state, elements } : { ...state, elements, valueAxis: undefined };
}

/** An operation does not end the chain: it sees 0 where a final value is yet to go in. */
function withZerosAside({ elements, finals }: Vector): Elements {
  if (!finals || elements.dtype === "String") return elements;
  return overwritten(elements, positionsOf(Uint8Array.from(finals.of, (node) => +(node !== 0))), 0);
}

export function* compareVector(vector: Vector, node: CompareNode, scope: Scope): Task<Vector> {
  const { names, elements: input } = ended(vector, scope.run);
  const elements =
    input.dtype === "String"
      ? compareStrings(node, input, scope.run)
      : yield* collectDense(withStage(vectorGrid(input), compareNumbers(node, input.dtype), scope), scope);
  return { kind: "vector", names, elements };
}

export function* compareMatrix(matrix: Matrix, node: CompareNode, scope: Scope): Task<Matrix> {
  const { dtype, lanes, places } = matrix.grid;
  if (dtype !== "String") {
    const stage = compareNumbers(node, dtype);
    return { ...matrix, grid: withStage(yield* shortened(matrix.grid, scope), stage, scope), property: undefined };
  }
  const elements = compareStrings(node, (yield* collectDense(matrix.grid, scope)) as Strings, scope.run);
  return { ...matrix, grid: heldGrid({ elements }, lanes, places), property: undefined };
}
