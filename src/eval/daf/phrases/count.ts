import type { CountPhrase } from "../../../ast/daf/phrases.js";
import { errorAt } from "../../../ast/spans.js";
import type { NumericDtype } from "../elements.js";
import type { Groups } from "../grid/cells.js";
import { heldGrid } from "../grid/grid.js";
import { allocate } from "../kernels/engine.js";
import type { Task } from "../task.js";
import { groupByKey, groupByValue } from "./keys.js";
import type { Matrix, Scope, Vector } from "./state.js";
import { ended } from "./vector.js";

type Counts = Uint8Array | Uint16Array | Uint32Array;

/** `a * b`: how often each pair of values occurs, in the smallest dtype that holds the length of `a`. */
export function* countPairs(vector: Vector, { key }: CountPhrase, scope: Scope): Task<Matrix> {
  const at = key[0].property;
  const rows = yield* groupByValue(ended(vector, scope.run), scope);
  const columns = yield* groupByKey(vector.names, key, scope);
  if (columns.hasDropped) {
    throw errorAt(
      at,
      "value",
      `what follows "*" may not drop entries`,
      `mask them before the "*", or write "?? value"`,
    );
  }
  const { length } = vector.elements.values;
  const dtype: NumericDtype = length < 2 ** 8 ? "UInt8" : length < 2 ** 16 ? "UInt16" : "UInt32";
  const [height, width] = [rows.groups.count, columns.groups.count];
  const values = allocate(dtype, height * width, `a count of ${height} by ${width} pairs`, scope.run) as Counts;
  tally(values, rows.groups, columns.groups);
  const grid = heldGrid({ elements: { dtype, values } }, width, height);
  return { kind: "matrix", rows: rows.names, columns: columns.names, grid, isTransposed: false };
}

function tally(counts: Counts, rows: Groups, columns: Groups): void {
  for (let i = 0; i < rows.of.length; i++) {
    const row = rows.of[i]!;
    const column = columns.of[i]!;
    if (row < rows.count && column < columns.count) counts[row + column * rows.count]!++;
  }
}
