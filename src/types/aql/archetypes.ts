import type { StepNode } from "../../ast/aql/nodes.js";

/** What some records show of one archetype. */
export interface Archetype {
  readonly id: string;
  readonly className: string;
  /** By the text of their paths. */
  readonly leaves: Map<string, Leaf>;
}

/** An element's value, or an event's time. */
export interface Leaf {
  /** As the first record that has it names it. */
  readonly name: string;
  readonly steps: readonly StepNode[];
  readonly classes: Set<unknown>;
}
