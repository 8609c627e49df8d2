import type { Json } from "querent";

export type Cell = Json | bigint | undefined;

export interface Vector {
  readonly shape: "vector";
  readonly dtype: string;
  readonly axis: string | undefined;
  readonly names: readonly string[];
  readonly values: ArrayLike<Cell>;
}

export interface Matrix {
  readonly shape: "matrix";
  readonly dtype: string;
  readonly rowsAxis: string | undefined;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** Column by column. */
  readonly values: ArrayLike<Cell>;
}

/** A result as it leaves the worker, in the shape that shows it best. */
export type Answer =
  | { readonly shape: "json"; readonly value: Json; readonly dtype?: string }
  | { readonly shape: "grid"; readonly columns: readonly string[]; readonly rows: readonly (readonly Json[])[] }
  | Vector
  | Matrix;
