import type { ArrayOf, Dtype } from "./elements.js";

/** One value of a dtype. The 64-bit integers are `bigint`, so that none loses a digit. */
export type ElementOf<D extends Dtype = Dtype> = D extends "String"
  ? string
  : D extends "Bool"
    ? boolean
    : D extends "Int64" | "UInt64"
      ? bigint
      : number;

/** Many values of a dtype: its typed array (bytes of 0 and 1 for `Bool`), or an array of strings. */
export type ValuesOf<D extends Dtype = Dtype> = D extends keyof ArrayOf ? ArrayOf[D] : readonly string[];

/** The result of a query that ends in `?`. Iterating gives the names. */
export interface NamesValue extends Iterable<string> {
  /** The kind of result. */
  readonly kind: "names";
  /** The names, sorted by code point. */
  readonly names: readonly string[];
  /** Whether the name is among them. */
  has(name: string): boolean;
}

/** A single value. */
export interface ScalarValue<D extends Dtype = Dtype> {
  /** The kind of result. */
  readonly kind: "scalar";
  /** The type of the value. */
  readonly dtype: D;
  /** The value. */
  readonly value: ElementOf<D>;
}

/** A value for each of some names. Iterating gives `[name, value]`, so `new Map(vector)` works. */
export interface VectorValue<D extends Dtype = Dtype> extends Iterable<[string, ElementOf<D>]> {
  /** The kind of result. */
  readonly kind: "vector";
  /** The type of the values. */
  readonly dtype: D;
  /** The axis that the names are entries of, if there is one. */
  readonly axis: string | undefined;
  /** The number of values. */
  readonly length: number;
  /** The names, in order. */
  readonly names: readonly string[];
  /** The values, in the order of the names. A cached result is shared, so copy them before you change them. */
  readonly values: ValuesOf<D>;
  /** The value with that name, if there is one. */
  get(name: string): ElementOf<D> | undefined;
  /** The value at a position from 0, if there is one. */
  at(index: number): ElementOf<D> | undefined;
}

/** The stored elements of a sparse matrix, in compressed form. Do not change them: the source may share them. */
export interface SparseParts<D extends Dtype = Dtype> {
  /** Whether `starts` runs over the columns (CSC) or over the rows (CSR). */
  readonly by: "columns" | "rows";
  /** Column (or row) `i` owns the elements from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
  /** The row (or column) of each element, from 0. */
  readonly indices: Uint32Array;
  /** The value of each element. */
  readonly values: ValuesOf<D>;
  /** The value of all the others. */
  readonly fill: ElementOf<D>;
}

/** A value for each row and column. Iterating gives `[name, vector]` for each row. */
export interface MatrixValue<D extends Dtype = Dtype> extends Iterable<[string, VectorValue<D>]> {
  /** The kind of result. */
  readonly kind: "matrix";
  /** The type of the values. */
  readonly dtype: D;
  /** The axis that the rows are entries of, if there is one. */
  readonly rowsAxis: string | undefined;
  /** The axis that the columns are entries of, if there is one. */
  readonly columnsAxis: string | undefined;
  /** The names of the rows, in order. */
  readonly rows: readonly string[];
  /** The names of the columns, in order. */
  readonly columns: readonly string[];
  /**
   * Every value, column by column: (r, c) is at `r + c * rows.length`. A sparse or transposed matrix is laid out so
   * when this is first read, which throws a `"limit"` error if that takes more than the run's `limits.maxBytes`.
   */
  readonly values: ValuesOf<D>;
  /** The compressed form, if the matrix is sparse. */
  readonly sparse: SparseParts<D> | undefined;
  /** The value in the row and column with those names, if there is one. */
  get(row: string, column: string): ElementOf<D> | undefined;
  /** The value at a row and a column from 0, if there is one. */
  at(row: number, column: number): ElementOf<D> | undefined;
  /** The row with that name, if there is one. */
  row(name: string): VectorValue<D> | undefined;
  /** The column with that name, if there is one. */
  column(name: string): VectorValue<D> | undefined;
}

/** The result of any query. Tell them apart by `kind`. */
export type Value = NamesValue | ScalarValue | VectorValue | MatrixValue;
