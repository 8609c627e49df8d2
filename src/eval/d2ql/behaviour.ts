import type { CallNode } from "../../ast/d2ql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { collapse, type Items } from "./items.js";
import { describe } from "./numbers.js";
import type { Compiled, CompiledStep, Machine } from "./scope.js";

/** One call of a built-in function, with its arguments compiled. */
export interface Site extends Pick<Machine, "run" | "memory"> {
  readonly machine: Machine;
  readonly call: CallNode;
  readonly args: readonly Compiled[];
  /** The work of evaluating the arguments once. */
  readonly cost: number;
}

export type Behaviour = (site: Site) => CompiledStep;

/** A function of its input and up to two value arguments. One that was left out is undefined. */
export function ofValues(
  apply: (input: Items, site: Site, a: Items | undefined, b: Items | undefined) => Items,
): Behaviour {
  return (site) => {
    const [a, b] = site.args;
    return (input, focus, frame) => apply(input, site, a?.(focus, frame), b?.(focus, frame));
  };
}

/** A function of a collection: its argument, evaluated with the input as focus, or else the input itself. */
export function ofSubject(apply: (subject: Items, site: Site) => Items): Behaviour {
  return (site) => {
    const [subject] = site.args;
    return (input, _, frame) => apply(subject ? subject(input, frame) : input, site);
  };
}

/** An argument that must be one whole number. */
export function wholeNumber(argument: Items | undefined, { call }: Site): number {
  if (typeof argument === "number" && Number.isInteger(argument)) return argument;
  const given = argument === null || argument === undefined ? "nothing" : describe(collapse(argument));
  throw errorAt(call, "type", `${call.name}() needs one whole number, not ${given}`);
}
