import type { Run } from "../../run.js";
import type { Bound } from "../bound.js";
import type { Store } from "../source.js";
import type { Scope } from "../types.js";
import { type Frame, frameOf } from "../values/cells.js";

export type Compute<Value = unknown> = (frame: Frame) => Value;

/** One run of one plan. */
export interface Machine {
  readonly run: Run;
  readonly store: Store | undefined;
  /** `here` is the scope of the frames that the result will be given. */
  compile(bound: Bound, here: Scope | undefined): Compute;
}

/** What a list or an object counts for, beside its members. */
export const CONTAINER = 2;

/** Finds the frame of an enclosing scope. */
export function frameFinder(scope: Scope, here: Scope | undefined): Compute<Frame> {
  return scope === here ? (frame) => frame : (frame) => frameOf(scope, frame);
}

/** Moves a frame on to another row. */
export function moved(frame: Frame, row: unknown): Frame {
  frame.row = row;
  frame.variables = undefined;
  return frame;
}
