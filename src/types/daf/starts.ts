import type { Opened, Top } from "./frames.js";
import type { Finished, NewMatrixEntry, NewScalar, NewVectorEntry, SecondAxis } from "./scalars.js";
import type { AxisName, NameIn, Schema } from "./schema.js";
import type { OpenColumns, VectorBuilder } from "./states.js";

/** The ways to start a query on data of the schema `S`. */
export interface Starts<S extends Schema> {
  /** `@ name`: the entries of an axis. */
  Axis<A extends AxisName<S>>(this: void, name: A): AxisBuilder<S, A>;
  /** `. name`: a scalar. */
  LookupScalar<P extends keyof S["scalars"] & string>(this: void, name: P): NewScalar<S["scalars"][P]>;
  /** `: name`, before `axis(a).isEqual(entry)`: one value of a vector. */
  LookupVector<P extends NameIn<S["vectors"][AxisName<S>]> | "name" | "index">(
    this: void,
    name: P,
  ): NewVectorEntry<S, P>;
  /** `:: name`, before `axis(a).isEqual(row).axis(b).isEqual(column)`: one value of a matrix. `axis` checks the name. */
  LookupMatrix<P extends string>(this: void, name: P): NewMatrixEntry<S, P>;
  /** `. ?` or `@ ?`: the names of the scalars or of the axes. */
  Names(this: void, of: "scalars" | "axes"): Finished<"names">;
}

/** A query that is an axis and nothing more. */
export interface AxisBuilder<S extends Schema = Schema, A extends string = string>
  extends VectorBuilder<S, A, "String", A> {
  /** `: ?`: the names of the axis's vectors. */
  names(): Finished<"names">;
  /** `@ axis`: the columns of a matrix. Or, before `isEqual(entry)`, one entry. */
  axis<B extends AxisName<S>>(
    name: B,
  ): MatrixNames & SecondAxis<"String"> & OpenColumns<S, Opened<"columns", Top, A, "String", A>, B, "String", B>;
}

/** Two axes and nothing more. */
export interface MatrixNames {
  /** `:: ?`: the names of the matrices of the two axes, in either layout. */
  names(): Finished<"names">;
}
