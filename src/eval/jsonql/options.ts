import type { RunOptions } from "../run.js";

/** A function of your own. It gets one value of each argument, and gives JSON. */
export type UserFunction = (...values: never[]) => unknown;

/** The options of `evaluate`. */
export interface EvaluateOptions extends RunOptions {
  /** Your own functions, by name. */
  readonly functions?: Readonly<Record<string, UserFunction>> | undefined;
}
