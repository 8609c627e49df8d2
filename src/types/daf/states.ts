/**
 * The states of a builder of vectors and matrices, which all lead to each other. Throughout, `S` is the schema, `F`
 * what is open, `N` the axis of the names (or of the rows), `D` the dtype, and `V` the axis that a lookup from the
 * values would follow. An axis is `never` where there is none.
 */
import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Literal } from "../../ast/daf/values.js";
import type { Comparisons } from "./comparisons.js";
import type { Applied, CountDtype, DefaultDtype, DtypeRule, Eltwise, Reduction, Takes } from "./dtypes.js";
import type { Columns, Frame, Opened, Top } from "./frames.js";
import type { AsAxis, Grouped } from "./groups.js";
import type { Entry, Finished, NewScalar, SecondAxis, Unfinished } from "./scalars.js";
import type {
  AxisName,
  ColumnsOf,
  DtypeIn,
  FromNames,
  FromValues,
  ImplicitAxis,
  KeyName,
  MatricesOf,
  MatrixName,
  NameIn,
  Schema,
  VectorsOf,
} from "./schema.js";

/** The builder for each thing that can be open. */
export interface States<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string> {
  /** Nothing. */
  vector: VectorBuilder<S, N, D, V>;
  /** Nothing, and the value is a matrix. */
  matrix: MatrixBuilder<S, N, F["names"], D | F["dtype"], V, F["dtype"]>;
  /** The second axis of a matrix. */
  columns: OpenColumns<S, F, N, D, V>;
  /** `[` */
  mask: OpenMask<S, F, N, D, V>;
  /** `/` */
  group: OpenGroup<S, F, N, D, V>;
  /** `-/` */
  rowGroup: OpenRowGroup<S, F, N, D, V>;
  /** `|/` */
  columnGroup: OpenColumnGroup<S, F, N, D, V>;
  /** `*` */
  count: CountBuilder<S, F, N, D, V>;
}

/** The builder in a state. */
export type State<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string> = States<
  S,
  F,
  N,
  D,
  V
>[F["open"]];

/** A state just after the name of a property, or a reduction with no group. */
export type Fresh<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string> = State<
  S,
  F,
  N,
  D,
  V
> &
  IfMissing<S, F, N, D, V>;

/** The default of a property or of a reduction. */
export interface IfMissing<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string> {
  /** `|| value`: every value, if the property does not exist or there is nothing to reduce. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): State<S, F, N, D | DefaultDtype<Value, T>, V>;
}

/** The lookup of a vector. */
export interface VectorLookup<S extends Schema, F extends Frame, N extends string, V extends string> {
  /** `: name`: replaces each value, which is an entry of an axis, by that entry's value in a vector. */
  lookupVector<P extends keyof VectorsOf<S, V> & string>(
    name: FromValues<V, P>,
  ): Fresh<S, F, N, VectorsOf<S, V>[P], ImplicitAxis<S, P, VectorsOf<S, V>[P]>>;
}

/** The lookup of a slice of a matrix. */
export interface SliceLookup<S extends Schema, F extends Frame, N extends string, V extends string> {
  /** `:: name`: replaces each value by that entry's value in one column or row of a matrix. */
  lookupMatrix<P extends MatrixName<S, V>>(
    name: FromValues<V, P>,
  ): Slice<S, F, N, V, P> & SliceIfMissing<S, F, N, V, P>;
}

/** The matrix `P`, whose slice comes next. `Default` is the dtype of its default. */
export interface Slice<
  S extends Schema,
  F extends Frame,
  N extends string,
  V extends string,
  P extends string,
  Default extends Dtype = never,
> {
  /** `@ axis`, before `= entry`: the column of that entry. */
  axis<B extends ColumnsOf<S, V, P>>(name: B): Entry<Sliced<S, F, N, P, DtypeIn<MatricesOf<S, V, B>, P> | Default>>;
  /** `@| entry`: that column of a square matrix. */
  squareColumnIs(entry: string | number): Sliced<S, F, N, P, DtypeIn<MatricesOf<S, V, V>, P> | Default>;
  /** `@- entry`: that row of a square matrix. */
  squareRowIs(entry: string | number): Sliced<S, F, N, P, DtypeIn<MatricesOf<S, V, V>, P> | Default>;
}

/** The state after a slice. */
export type Sliced<S extends Schema, F extends Frame, N extends string, P extends string, D extends Dtype> = State<
  S,
  F,
  N,
  D,
  ImplicitAxis<S, P, D>
>;

/** The default of a matrix that is sliced. */
export interface SliceIfMissing<
  S extends Schema,
  F extends Frame,
  N extends string,
  V extends string,
  P extends string,
> {
  /** `|| value`: every value, if the matrix does not exist. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): Slice<S, F, N, V, P, DefaultDtype<Value, T>>;
}

/** What follows the name `P` that starts a mask term or a key: steps if it is a vector of `A`, a slice if a matrix. */
export type KeyBody<
  S extends Schema,
  F extends Frame,
  N extends string,
  A extends string,
  P extends string,
  Default extends Dtype = never,
> = (P extends keyof VectorsOf<S, A> ? Sliced<S, F, N, P, VectorsOf<S, A>[P] | Default> : unknown) &
  (P extends MatrixName<S, A> ? Slice<S, F, N, A, P, Default> : unknown);

/** The default of the property that starts a mask term or a key. */
export interface KeyIfMissing<S extends Schema, F extends Frame, N extends string, A extends string, P extends string> {
  /** `|| value`: every value, if the property does not exist. */
  ifMissing<const Value extends Literal, T extends Dtype | undefined = undefined>(
    value: Value,
    dtype?: T,
  ): KeyBody<S, F, N, A, P, DefaultDtype<Value, T>>;
}

/** The state just after the name that starts a mask term or a key. */
export type Key<S extends Schema, F extends Frame, N extends string, A extends string, P extends string> = KeyBody<
  S,
  F,
  N,
  A,
  P
> &
  KeyIfMissing<S, F, N, A, P>;

/** The steps that vectors and matrices share. */
export interface ElementSteps<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends VectorLookup<S, F, N, V>,
    Comparisons<D, State<S, F, N, "Bool", never>> {
  /** `% Operation` */
  eltwise<Rule extends DtypeRule>(operation: Eltwise<Rule> & Takes<Rule, D>): State<S, F, N, Applied<Rule, D>, never>;
  /** `?? value`: the final value of the entries that are `""` at the next lookup. With none, `??` drops them. */
  ifNot(value?: Literal): Lookups<S, F, N, V>;
}

/** A lookup must come next. */
export interface Lookups<S extends Schema, F extends Frame, N extends string, V extends string>
  extends VectorLookup<S, F, N, V>,
    SliceLookup<S, F, N, V>,
    Unfinished<"a lookup must follow: call lookupVector(name)"> {}

/** The steps of a vector, wherever it stands. */
export interface VectorSteps<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends ElementSteps<S, F, N, D, V> {
  /** `=@ axis`: the values are entries of that axis. With no name, `=@` takes that of the property. */
  asAxis<A extends AxisName<S> = V & AxisName<S>>(name?: A): AsAxis<State<S, F, N, "String", NoInfer<A>>, F>;
  /** `[ name`: starts a mask, which keeps the entries for which its terms hold. */
  beginMask<P extends KeyName<S, V>>(name: FromValues<V, P>): Key<S, Opened<"mask", F, N, D, V>, N, V, P>;
  /** `[ ! name`: starts a mask whose first term is negated. */
  beginNegatedMask<P extends KeyName<S, V>>(name: FromValues<V, P>): Key<S, Opened<"mask", F, N, D, V>, N, V, P>;
  /** `/ name`: groups the values by a key, up to `reduce`. */
  groupBy<P extends KeyName<S, N>>(name: FromNames<N, P>): Key<S, Opened<"group", F, N, D, V>, N, N, P>;
}

/** The steps of a vector in which `::` is a slice: all but the columns of a matrix. */
export interface KeySteps<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends VectorSteps<S, F, N, D, V>,
    SliceLookup<S, F, N, V> {}

/** A query that gives a vector. */
export interface VectorBuilder<
  S extends Schema = Schema,
  N extends string = string,
  D extends Dtype = Dtype,
  V extends string = string,
> extends KeySteps<S, Top, N, D, V>,
    Finished<"vector", D> {
  /** `>> Reduction`: one value for the whole vector. */
  reduce<Rule extends DtypeRule>(reduction: Reduction<Rule> & Takes<Rule, D>): NewScalar<Applied<Rule, D>>;
  /** `* name`: a matrix that counts each pair of a value and a key. */
  countBy<P extends KeyName<S, N>>(name: FromNames<N, P>): Key<S, Opened<"count", Top, N, D, V>, N, N, P>;
  /** `@ axis`: the columns of a matrix. Or, before `isEqual(entry)`, the value of one entry. */
  axis<B extends AxisName<S>>(name: B): SecondAxis<D> & OpenColumns<S, Opened<"columns", Top, N, D, V>, B, "String", B>;
}

/** The vector of a matrix's columns. */
export interface OpenColumns<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends VectorSteps<S, F, N, D, V>,
    Unfinished<"two axes need a matrix: call lookupMatrix(name)"> {
  /** `:: name`: the matrix, with a row for each value of the first vector and a column for each of the second. */
  lookupMatrix<P extends NameIn<MatricesOf<S, F["values"], V>>>(
    name: P,
  ): Fresh<
    S,
    Columns<N>,
    F["names"],
    DtypeIn<MatricesOf<S, F["values"], V>, P>,
    ImplicitAxis<S, P, DtypeIn<MatricesOf<S, F["values"], V>, P>>
  >;
}

/** The next term of the mask `F`. */
export type Term<S extends Schema, F extends Frame, P extends string> = Key<S, F, F["names"], F["values"], P>;

/** A term of a mask. Terms combine from left to right, with no precedence. */
export interface OpenMask<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends KeySteps<S, F, N, D, V>,
    Unfinished<"the mask is still open: call endMask()"> {
  /** `& name` */
  andMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `& ! name` */
  andNegatedMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `| name` */
  orMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `| ! name` */
  orNegatedMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `^ name` */
  xorMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `^ ! name` */
  xorNegatedMask<P extends KeyName<S, F["values"]>>(name: P): Term<S, F, P>;
  /** `]` */
  endMask(): State<S, F["outer"], F["names"], F["dtype"], F["values"]>;
}

/** The key of a vector's groups. */
export interface OpenGroup<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends KeySteps<S, F, N, D, V>,
    Unfinished<"the group is still open: call reduce(reduction)"> {
  /** `>> Reduction`: a value for each group. */
  reduce<Rule extends DtypeRule>(
    reduction: Reduction<Rule> & Takes<Rule, F["dtype"]>,
  ): Grouped<State<S, F["outer"], V, Applied<Rule, F["dtype"]>, never>>;
}

/** The key of the groups of a matrix's rows. */
export interface OpenRowGroup<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends KeySteps<S, F, N, D, V>,
    Unfinished<"the group of rows is still open: call reduceToRow(reduction)"> {
  /** `>- Reduction`: a row for each group. */
  reduceToRow<Rule extends DtypeRule>(
    reduction: Reduction<Rule> & Takes<Rule, F["dtype"]>,
  ): Grouped<MatrixBuilder<S, V, F["outer"]["names"], Applied<Rule, F["dtype"]>, never>>;
}

/** The key of the groups of a matrix's columns. */
export interface OpenColumnGroup<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends KeySteps<S, F, N, D, V>,
    Unfinished<"the group of columns is still open: call reduceToColumn(reduction)"> {
  /** `>| Reduction`: a column for each group. */
  reduceToColumn<Rule extends DtypeRule>(
    reduction: Reduction<Rule> & Takes<Rule, F["dtype"]>,
  ): Grouped<MatrixBuilder<S, F["names"], V, Applied<Rule, F["dtype"]>, never>>;
}

/** The reductions and groups of a matrix whose rows are entries of `R` and whose columns are entries of `C`. */
export interface MatrixSteps<S extends Schema, R extends string, C extends string, D extends Dtype>
  extends Finished<"matrix", D> {
  /** `>- Reduction`: one row, which is a value for each column. */
  reduceToRow<Rule extends DtypeRule>(
    reduction: Reduction<Rule> & Takes<Rule, D>,
  ): Fresh<S, Top, C, Applied<Rule, D>, never>;
  /** `>| Reduction`: one column, which is a value for each row. */
  reduceToColumn<Rule extends DtypeRule>(
    reduction: Reduction<Rule> & Takes<Rule, D>,
  ): Fresh<S, Top, R, Applied<Rule, D>, never>;
  /** `-/ name`: groups the rows by a key, up to `reduceToRow`. */
  groupRowsBy<P extends KeyName<S, R>>(
    name: FromNames<R, P>,
  ): Key<S, Opened<"rowGroup", Columns<C>, R, D, never>, R, R, P>;
  /** `|/ name`: groups the columns by a key, up to `reduceToColumn`. */
  groupColumnsBy<P extends KeyName<S, C>>(
    name: FromNames<C, P>,
  ): Key<S, Opened<"columnGroup", Columns<C>, R, D, never>, C, C, P>;
}

/** A matrix of counts. Steps of a vector still apply to the key, and not to the counts. */
export interface CountBuilder<S extends Schema, F extends Frame, N extends string, D extends Dtype, V extends string>
  extends KeySteps<S, F, N, D, V>,
    MatrixSteps<S, F["values"], V, CountDtype> {}

/** A query that gives a matrix. If it may end in a count, whose key takes the steps, `Counts` is their dtype. */
export interface MatrixBuilder<
  S extends Schema = Schema,
  R extends string = string,
  C extends string = string,
  D extends Dtype = Dtype,
  V extends string = string,
  Counts extends Dtype = never,
> extends ElementSteps<S, Columns<C, Counts>, R, D, V>,
    SliceLookup<S, Columns<C, Counts>, R, V>,
    MatrixSteps<S, R, C, D> {
  /** `=@ axis`: the values are entries of that axis, for the lookup that must follow. */
  asAxis<A extends AxisName<S> = V & AxisName<S>>(
    name?: A,
  ): Lookups<S, Columns<C, Counts>, R, A> & Pick<ElementSteps<S, Columns<C, Counts>, R, D, A>, "ifNot">;
  /** `>> Reduction`: one value for the whole matrix. */
  reduce<Rule extends DtypeRule>(reduction: Reduction<Rule> & Takes<Rule, D>): NewScalar<Applied<Rule, D>>;
  /** `@ axis`, before `isEqual(entry)`: the row or the column of one entry. */
  axis<A extends R | C>(name: A): Entry<VectorBuilder<S, string extends R ? string : A extends R ? C : R, D, never>>;
}
