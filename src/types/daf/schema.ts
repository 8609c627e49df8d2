import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Mistake } from "../loose.js";

/**
 * What the compiler knows of a data set. `querent types daf` writes one. As it stands, it knows nothing, and so allows
 * any name.
 */
export type Schema = {
  /** The dtype of each scalar. */
  readonly scalars: { readonly [name: string]: Dtype };
  /** Every axis, with the dtype of each of its vectors. */
  readonly vectors: { readonly [axis: string]: { readonly [name: string]: Dtype } };
  /** The dtype of each matrix, by its rows and its columns. List each in both layouts. */
  readonly matrices: { readonly [rows: string]: { readonly [columns: string]: { readonly [name: string]: Dtype } } };
};

/** The names of the axes. */
export type AxisName<S extends Schema> = keyof S["vectors"] & string;

/** The dtypes of the vectors of an axis, with the two that every axis has. */
export type VectorsOf<S extends Schema, A extends string> = S["vectors"][A] & {
  /** The entries. */
  readonly name: "String";
  /** Their positions, from 1. */
  readonly index: "Int64";
};

/** The dtypes of the matrices of a pair of axes. */
export type MatricesOf<S extends Schema, A extends string, B extends string> = A extends keyof S["matrices"]
  ? B extends keyof S["matrices"][A]
    ? S["matrices"][A][B]
    : Record<never, Dtype>
  : Record<never, Dtype>;

/** The names in each of some tables. */
export type NameIn<Table> = Table extends unknown ? keyof Table & string : never;

/** The dtype that has a name in any of some tables. */
export type DtypeIn<Table, P extends string> = Table extends unknown
  ? P extends keyof Table
    ? Table[P] & Dtype
    : never
  : never;

/** The names of the matrices that have an axis as their rows. */
export type MatrixName<S extends Schema, A extends string> = A extends keyof S["matrices"]
  ? NameIn<S["matrices"][A][keyof S["matrices"][A]]>
  : never;

/** The axes that are the columns of a matrix. */
export type ColumnsOf<S extends Schema, A extends string, P extends string> = A extends keyof S["matrices"]
  ? { [B in keyof S["matrices"][A]]: P extends keyof S["matrices"][A][B] ? B & string : never }[keyof S["matrices"][A]]
  : never;

/** The axis that the strings of a property are entries of: the one of its name, or of its name up to the first `.`. */
export type ImplicitAxis<S extends Schema, P extends string, D> = "String" extends D
  ? string extends keyof S["vectors"]
    ? string
    : P extends keyof S["vectors"]
      ? P
      : P extends `${infer Head}.${string}`
        ? Head & keyof S["vectors"]
        : never
  : never;

/** The names that a lookup from the values may take, if the values are entries of an axis. */
export type FromValues<V, Names> = [V] extends [never]
  ? Mistake<"these values are not entries of an axis: only strings can be, and asAxis(name) says of which">
  : Names;

/** The names that a key may take, if the names of the vector are entries of an axis. */
export type FromNames<N, Names> = [N] extends [never]
  ? Mistake<"these names are not entries of an axis: end the key of the group with asAxis()">
  : Names;

/** The names that can start a mask term or a key over an axis: its vectors, and its matrices, which are then sliced. */
export type KeyName<S extends Schema, A extends string> = (keyof VectorsOf<S, A> & string) | MatrixName<S, A>;
