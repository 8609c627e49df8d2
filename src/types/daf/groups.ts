import type { Dtype } from "../../ast/daf/dtypes.js";
import type { Literal } from "../../ast/daf/values.js";
import type { Frame } from "./frames.js";

/** The default of a group. */
export interface IfEmpty<Next> {
  /** `|| value`: the value of an empty group, converted to the dtype of the reduction. */
  ifMissing(value: Literal, dtype?: Dtype): Next;
}

/** A state just after the reduction of a group. */
export type Grouped<Next> = Next & IfEmpty<Next>;

/** After `=@` in the key of a group, the default for empty groups may come before the reduction. */
export type AsAxis<Next, F extends Frame> = F["open"] extends "group" | "rowGroup" | "columnGroup"
  ? Next & IfEmpty<Pick<Next, keyof Next & `reduce${string}`>>
  : Next;
