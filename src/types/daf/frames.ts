import type { Dtype } from "../../ast/daf/dtypes.js";

/** What is open in a builder, with the value that it was opened on. */
export interface Frame {
  /** What is open; `"vector"` and `"matrix"` mean nothing. */
  readonly open: "vector" | "matrix" | "columns" | "mask" | "group" | "rowGroup" | "columnGroup" | "count";
  /** What was open before. */
  readonly outer: Frame;
  /** The axis of the names. */
  readonly names: string;
  /** The dtype. */
  readonly dtype: Dtype;
  /** The axis of the values. */
  readonly values: string;
}

/** A particular {@link Frame}. */
export interface Opened<
  Open extends Frame["open"],
  Outer extends Frame,
  N extends string,
  D extends Dtype,
  V extends string,
> {
  /** What is open. */
  readonly open: Open;
  /** What was open before. */
  readonly outer: Outer;
  /** The axis of the names. */
  readonly names: N;
  /** The dtype. */
  readonly dtype: D;
  /** The axis of the values. */
  readonly values: V;
}

/** The frame of a vector with nothing open. */
export type Top = Opened<"vector", never, never, never, never>;

/** The frame of a matrix with nothing open. It holds the axis of the columns. */
export type Columns<C extends string, Counts extends Dtype = never> = Opened<"matrix", never, C, Counts, never>;
