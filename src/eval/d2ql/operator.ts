import type { Json } from "../../core/json.js";
import { focusOn, type Items } from "./items.js";
import type { Frame } from "./scope.js";

export type Rows = readonly Json[];

export const NO_ROWS: Rows = [];

/** A stage at work. It is given its input a batch at a time. */
export interface Operator {
  /** The rows that can go on now. */
  push(rows: Rows): Rows;
  /** The rows that had to wait for the end of the input. They are counted as kept. */
  finish?(): Rows;
  /** Whether it wants no more input. */
  isFull?(): boolean;
}

/** Points a frame at a row, and gives the focus. */
export function enter(frame: Frame, row: Json, index: number): Items {
  const focus = focusOn(row);
  frame.self = focus;
  frame.index = index;
  return focus;
}
