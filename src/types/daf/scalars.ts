/** The states of a builder from which no vector or matrix can come. */
import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Ast, Kind } from "../../ast/daf/nodes.js";
import type { Literal } from "../../ast/daf/values.js";
import type { Mistake } from "../loose.js";
import type { Applied, DefaultDtype, DtypeRule, Eltwise, Takes } from "./dtypes.js";
import type { AxisName, ColumnsOf, DtypeIn, MatricesOf, MatrixName, Schema, VectorsOf } from "./schema.js";

/** What every builder has. A builder never changes: each method gives a new one. */
export interface Builder {
  /** Applies a function to the builder, so that a run of steps can be named and used again. It adds no text itself. */
  pipe<Next>(steps: (query: this) => Next): Next;
  /** The canonical text so far. */
  toString(): string;
}

/** A builder of a whole query. */
export interface Finished<K extends Kind = Kind, D extends Dtype = Dtype> extends Builder {
  /** The query. */
  readonly ast: Ast<K, D>;
}

/** A builder that is not yet a whole query. */
export interface Unfinished<Needs extends string = string> extends Builder {
  /** Never present. It tells the compiler what is missing, for its error. */
  readonly "~needs": Needs;
}

/** A query that gives one value. */
export interface ScalarBuilder<D extends Dtype = Dtype> extends Finished<"scalar", D> {
  /** `% Operation` */
  eltwise<Rule extends DtypeRule>(operation: Eltwise<Rule> & Takes<Rule, D>): ScalarBuilder<Applied<Rule, D>>;
}

/** A scalar that has just been looked up or reduced. */
export interface NewScalar<D extends Dtype = Dtype> extends ScalarBuilder<D> {
  /** `|| value`: the result if the scalar does not exist, or if there is nothing to reduce. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): ScalarBuilder<D | DefaultDtype<Value, T>>;
}

/** An axis whose entry comes next. */
export interface Entry<Next> extends Unfinished<"an entry of the axis must follow: call isEqual(entry)"> {
  /** `= entry` */
  isEqual(entry: string | number): Next;
}

/** The vector `P`, of which one entry is to be picked. `Default` is the dtype of its default. */
export interface VectorEntry<S extends Schema, P extends string, Default extends Dtype = never>
  extends Unfinished<"an entry must follow: call axis(name).isEqual(entry), or start with Axis(name)"> {
  /** `@ axis` */
  axis<A extends AxisName<S>>(
    name: A & Has<keyof VectorsOf<S, A>, P>,
  ): Entry<ScalarBuilder<DtypeIn<VectorsOf<S, A>, P> | Default>>;
}

/** Refuses an axis whose properties do not include `P`. */
export type Has<Names, P extends string> = P extends Names ? unknown : Mistake<`this axis has no property ${P}`>;

/** The matrix `P`, of which one element is to be picked. `Default` is the dtype of its default. */
export interface MatrixEntry<S extends Schema, P extends string, Default extends Dtype = never>
  extends Unfinished<"two entries must follow: call axis(name).isEqual(entry) twice, or start with Axis(name)"> {
  /** `@ axis`, for the row. */
  axis<A extends AxisName<S>>(name: A & Has<MatrixName<S, A>, P>): Entry<ColumnEntry<S, P, A, Default>>;
}

/** A row of the matrix `P`, of which one element is to be picked. */
export interface ColumnEntry<S extends Schema, P extends string, A extends string, Default extends Dtype>
  extends Unfinished<"the column must follow: call axis(name).isEqual(entry)"> {
  /** `@ axis`, for the column. */
  axis<B extends ColumnsOf<S, A, P>>(name: B): Entry<ScalarBuilder<DtypeIn<MatricesOf<S, A, B>, P> | Default>>;
}

/** The start of a query that picks one element of the vector `P`. */
export interface NewVectorEntry<S extends Schema, P extends string> extends VectorEntry<S, P> {
  /** `|| value`: the result if the vector does not exist. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): VectorEntry<S, P, DefaultDtype<Value, T>>;
}

/** The start of a query that picks one element of the matrix `P`. */
export interface NewMatrixEntry<S extends Schema, P extends string> extends MatrixEntry<S, P> {
  /** `|| value`: the result if the matrix does not exist. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): MatrixEntry<S, P, DefaultDtype<Value, T>>;
}

/** An axis after a vector may pick one of its values. */
export interface SecondAxis<D extends Dtype> {
  /** `= entry`: the value of that entry. */
  isEqual(entry: string | number): ScalarBuilder<D>;
}
