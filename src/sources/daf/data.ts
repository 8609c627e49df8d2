/** The data that `memorySource` takes. */
import type { Dtype, NumericDtype } from "../../ast/daf/dtypes.js";
import type { Literal } from "../../ast/daf/values.js";
import type { ArrayOf } from "../../eval/daf/elements.js";

/**
 * Values of one dtype. A number may be given as text, as `"NaN"` and integers past 2^53 must be in JSON. The typed
 * array of the dtype is used as it is, with no copy, so do not change it afterwards.
 */
export type ValuesData = readonly Literal[] | ArrayOf[NumericDtype];

/** A scalar. */
export interface ScalarData {
  /** Its type. */
  readonly dtype: Dtype;
  /** Its value. */
  readonly value: Literal;
}

/** A vector. */
export interface VectorData {
  /** The type of its values. */
  readonly dtype: Dtype;
  /** A value for each entry of the axis. */
  readonly values: ValuesData;
  /** Accepted as for a matrix. A vector is always held dense. */
  readonly sparse?: boolean | undefined;
}

/** A matrix in compressed sparse columns (CSC). For compressed rows, swap the matrix's two axes. */
export interface CompressedData {
  /** Column `c` owns the values from `starts[c]` up to `starts[c + 1]`. */
  readonly starts: ValuesData;
  /** The row of each value, from 0, ascending within a column. */
  readonly indices: ValuesData;
  /** The stored values. The others are 0, `false` or `""`. */
  readonly values: ValuesData;
}

/** A matrix. It also answers for its axes the other way round. */
export interface MatrixData {
  /** The axis of its rows. */
  readonly rows: string;
  /** The axis of its columns. */
  readonly columns: string;
  /** Its name. */
  readonly name: string;
  /** The type of its values. */
  readonly dtype: Dtype;
  /** An array of rows; or one typed array, column by column; or the compressed form. */
  readonly values: readonly ValuesData[] | ArrayOf[NumericDtype] | CompressedData;
  /** Whether to compress values that are given in full. */
  readonly sparse?: boolean | undefined;
}

/** A whole data set. */
export interface DafData {
  /** The scalars, by name. */
  readonly scalars?: Readonly<Record<string, ScalarData>> | undefined;
  /** The distinct entries of each axis. */
  readonly axes?: Readonly<Record<string, readonly string[]>> | undefined;
  /** The vectors, by axis and then by name. */
  readonly vectors?: Readonly<Record<string, Readonly<Record<string, VectorData>>>> | undefined;
  /** The matrices. */
  readonly matrices?: readonly MatrixData[] | undefined;
}
