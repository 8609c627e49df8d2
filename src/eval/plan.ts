import { printable } from "../core/text.js";

/** One step of a {@link Plan}. */
export interface PlanStep {
  /** `read`: data is taken from the source. `pushed`: a server or database does the work. `local`: it runs here. */
  readonly kind: "read" | "pushed" | "local";
  /** What is read or done: a property, a request, an SQL statement, a stage. */
  readonly text: string;
  /** Why it is done this way, such as why a filter stays local. */
  readonly reason?: string | undefined;
  /** The steps within this one. */
  readonly steps?: readonly PlanStep[] | undefined;
}

/** What `explain` gives. The steps are for people: their number and wording may change between releases. */
export interface Plan {
  /** The steps, in the order in which they run. */
  readonly steps: readonly PlanStep[];
  /** The plan as text, a step a line. */
  toString(): string;
}

/** A plan. Its JSON holds the steps alone. */
export function plan(steps: readonly PlanStep[]): Plan {
  return Object.defineProperty({ steps }, "toString", { value: () => lines(steps, "").join("\n") });
}

function lines(steps: readonly PlanStep[], indent: string): string[] {
  const hanging = indent + " ".repeat(8);
  return steps.flatMap(({ kind, text, reason, steps: inner = [] }) =>
    text
      .split("\n")
      .concat(reason === undefined ? [] : `(${reason})`)
      .map((line, i) => (i === 0 ? indent + kind.padEnd(8) : hanging) + printable(line))
      .concat(lines(inner, `${indent}  `)),
  );
}
