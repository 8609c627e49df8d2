/** The values that pass from one phrase to the next. */
import type { IfNotNode } from "../../../ast/daf/nodes.js";
import type { Step } from "../../../ast/daf/phrases.js";
import type { Catalog, Origin } from "../catalog.js";
import type { Elements } from "../elements.js";
import type { Grid } from "../grid/grid.js";
import type { Engine } from "../kernels/engine.js";
import type { Task } from "../task.js";
import type { Labels } from "./labels.js";

/** Entries that `?? value` has set aside, whose values go in when the chain of look-ups ends. */
export interface Finals {
  /** For each entry, 0 or the place of its node, from 1. */
  readonly of: Int32Array;
  readonly nodes: readonly IfNotNode[];
}

export interface Scalar {
  readonly kind: "scalar";
  /** One element. */
  readonly elements: Elements;
}

export interface Vector extends Origin {
  readonly kind: "vector";
  readonly names: Labels;
  readonly elements: Elements;
  readonly finals?: Finals | undefined;
}

/** A matrix is computed only when a reduction or the result needs it, so that its operations run fused. */
export interface Matrix extends Origin {
  readonly kind: "matrix";
  readonly rows: Labels;
  readonly columns: Labels;
  readonly grid: Grid;
  /** Whether the lanes of the grid are the rows. */
  readonly isTransposed: boolean;
}

export type State = Scalar | Vector | Matrix;

/** What a phrase needs of its run. */
export interface Scope extends Engine {
  readonly catalog: Catalog;
  /** Runs steps that each leave a vector, and ends the chain. */
  follow(vector: Vector, steps: readonly Step[]): Task<Vector>;
}
