import { plainOperator, queryAst } from "../../ast/daf/constructors.js";
import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Kind, Query } from "../../ast/daf/nodes.js";
import { QueryError } from "../../core/error.js";
import type { CountDtype } from "../../types/daf/dtypes.js";
import type { Finished, NewMatrixEntry, NewScalar, NewVectorEntry, ScalarBuilder } from "../../types/daf/scalars.js";
import type { Schema } from "../../types/daf/schema.js";
import type { AxisBuilder, Starts } from "../../types/daf/starts.js";
import type { MatrixBuilder, VectorBuilder } from "../../types/daf/states.js";
import { Chain } from "./chain.js";

/** A chain has the methods of every state. Its type shows only those of one. */
function inState<State>(chain: Chain): State {
  return chain as State;
}

/**
 * `@ name`: the entries of an axis, and the start of every query on a vector or a matrix.
 *
 * @example
 * Axis("cell").lookupVector("donor"); // @ cell : donor
 * Axis("cell").axis("gene").lookupMatrix("UMIs"); // @ cell @ gene :: UMIs
 */
export function Axis(name: string): AxisBuilder {
  return inState(new Chain().axis(name));
}

/**
 * `. name`: a scalar.
 *
 * @example
 * LookupScalar("version").ifMissing(0); // . version || 0
 */
export function LookupScalar(name: string): NewScalar {
  return inState(new Chain().lookupScalar(name));
}

/**
 * `: name`: one value of a vector.
 *
 * @example
 * LookupVector("age").axis("donor").isEqual("D1"); // : age @ donor = D1
 */
export function LookupVector(name: string): NewVectorEntry<Schema, string> {
  return inState(new Chain().lookupVector(name));
}

/**
 * `:: name`: one value of a matrix.
 *
 * @example
 * LookupMatrix("UMIs").axis("cell").isEqual("C1").axis("gene").isEqual("CD4"); // :: UMIs @ cell = C1 @ gene = CD4
 */
export function LookupMatrix(name: string): NewMatrixEntry<Schema, string> {
  return inState(new Chain().lookupMatrix(name));
}

/** `. ?` or `@ ?`: the names of the scalars or of the axes. For vectors and matrices, call `names()` on their axes. */
export function Names(of: "scalars" | "axes"): Finished<"names"> {
  if (of !== "scalars" && of !== "axes") throw new QueryError("usage", `Names takes "scalars" or "axes"`);
  return inState(new Chain([plainOperator({ type: "names", of })]));
}

/**
 * The ways to start a query, for data of a known schema: names complete and are checked, and results have their dtype.
 * `querent types daf --data …` writes the schema and this call.
 */
export function forSchema<S extends Schema>(): Starts<S> {
  return { Axis, LookupScalar, LookupVector, LookupMatrix, Names } as unknown as Starts<S>;
}

/** The builder of each kind of query, for values of the dtype `D`. */
export interface BuilderOfKind<D extends Dtype = Dtype> {
  /** Nothing follows `?`. */
  names: Finished<"names">;
  /** One value. */
  scalar: ScalarBuilder<D>;
  /** A vector. */
  vector: VectorBuilder<Schema, string, D>;
  /** A matrix. */
  matrix: MatrixBuilder<Schema, string, string, D, string, D & CountDtype>;
}

/**
 * A builder that goes on from a query, as more text at its end would.
 *
 * @example
 * parse("@ cell").map((ast) => extend(ast).beginMask("is_doublet").endMask()); // @ cell [ is_doublet ]
 */
export function extend<K extends Kind, D extends Dtype>(query: Query<K, D>): BuilderOfKind<D>[K] {
  return inState(new Chain(queryAst(query).operators));
}
