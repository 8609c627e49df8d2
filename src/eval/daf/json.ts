import { QueryError } from "../../core/error.js";
import type { Dtype } from "./elements.js";
import { MatrixResult } from "./results/matrix.js";
import type { ElementOf, MatrixValue, Value } from "./value.js";

/** One value in JSON. `NaN`, the infinities and integers past 2^53 are strings. */
export type JsonElement = string | number | boolean;

/** The JSON form of each kind of result. */
export interface JsonOfKind {
  /** Sorted names. */
  names: {
    /** The kind of result. */
    kind: "names";
    /** The names. */
    names: string[];
  };
  /** One value. */
  scalar: {
    /** The kind of result. */
    kind: "scalar";
    /** The type of the value. */
    dtype: Dtype;
    /** The value. */
    value: JsonElement;
  };
  /** A vector. */
  vector: {
    /** The kind of result. */
    kind: "vector";
    /** The type of the values. */
    dtype: Dtype;
    /** The names. */
    names: string[];
    /** A value for each name. */
    values: JsonElement[];
  };
  /** A matrix. */
  matrix: {
    /** The kind of result. */
    kind: "matrix";
    /** The type of the values. */
    dtype: Dtype;
    /** The names of the rows. */
    rows: string[];
    /** The names of the columns. */
    columns: string[];
    /** The values, row by row. */
    values: JsonElement[][];
  };
}

/**
 * A result as plain JSON. A matrix is written out whole, so one with more elements than the `limits.maxValues` of its
 * run throws a `"limit"` error.
 *
 * @example
 * toJson(ages); // { kind: "vector", dtype: "UInt8", names: ["D1", "D2"], values: [34, 67] }
 */
export function toJson<V extends Value>(value: V): JsonOfKind[V["kind"]];
export function toJson(value: Value): JsonOfKind[Value["kind"]] {
  switch (value?.kind) {
    case "names":
      return { kind: "names", names: [...value.names] };
    case "scalar":
      return { kind: "scalar", dtype: value.dtype, value: jsonElement(value.value) };
    case "vector": {
      const values = Array.from({ length: value.length }, (_, i) => jsonElement(value.at(i)!));
      return { kind: "vector", dtype: value.dtype, names: [...value.names], values };
    }
    case "matrix":
      return {
        kind: "matrix",
        dtype: value.dtype,
        rows: [...value.rows],
        columns: [...value.columns],
        values: rowsOf(value),
      };
    default:
      throw new QueryError("usage", "expected the result of a Daf query", {
        hint: "evaluate gives a Result, whose value is the result",
      });
  }
}

function rowsOf(matrix: MatrixValue): JsonElement[][] {
  const { rows, columns } = matrix;
  if (matrix instanceof MatrixResult) MatrixResult.budgetOf(matrix).fit(rows.length * columns.length);
  return rows.map((_, row) => columns.map((_, column) => jsonElement(matrix.at(row, column)!)));
}

function jsonElement(value: ElementOf): JsonElement {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "number") return value;
  return Number.isFinite(value) ? value + 0 : String(value);
}
