import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Query } from "../../ast/daf/nodes.js";
import type { Unfinished } from "../../types/daf/scalars.js";
import type { KindOfText } from "../../types/daf/text.js";
import type { MatrixValue, NamesValue, ScalarValue, VectorValue } from "./value.js";

/** The result of each kind of query, for values of the dtype `D`. */
export interface ValueOfKind<D extends Dtype = Dtype> {
  /** Names. */
  names: NamesValue;
  /** One value. */
  scalar: ScalarValue<D>;
  /** A vector. */
  vector: VectorValue<D>;
  /** A matrix. */
  matrix: MatrixValue<D>;
}

/** The result of a query: a builder, an AST or text. */
export type ValueOf<Q> = Q extends string
  ? ValueOfKind[KindOfText<Q>]
  : Q extends Query<infer K, infer D>
    ? ValueOfKind<D>[K]
    : never;

/** A query that can be run. For a builder that is not finished it is what that lacks, which the compiler then shows. */
export type Whole<Q> = Q extends Unfinished<infer Needs> ? Needs : Q;
