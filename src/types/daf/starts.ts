import type { Finished, NewMatrixEntry, NewScalar, NewVectorEntry } from "./scalars.js";
import type { AxisName, MatrixName, NameIn, Schema } from "./schema.js";
import type { AxisBuilder } from "./states.js";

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
  /** `:: name`, before `axis(a).isEqual(row).axis(b).isEqual(column)`: one value of a matrix. */
  LookupMatrix<P extends MatrixName<S, AxisName<S>>>(this: void, name: P): NewMatrixEntry<S, P>;
  /** `. ?` or `@ ?`: the names of the scalars or of the axes. */
  Names(this: void, of: "scalars" | "axes"): Finished<"names">;
}
