import type { CallNode, PathNode, Step, VariableNode } from "../../ast/d2ql/nodes.js";
import type { Run } from "../run.js";
import type { Items } from "./items.js";
import type { MemoryUse } from "./memory-use.js";

/** The variables of the place at which an expression runs. One that the place does not give is undefined. */
export interface Frame {
  self: Items | undefined;
  index: number | undefined;
  readonly rows: (() => Items) | undefined;
  /** The arguments of the defined function that is running. */
  readonly args: readonly Items[];
}

export type Compiled = (focus: Items, frame: Frame) => Items;

/** A step works on its input; its value arguments are evaluated on the focus of the whole path. */
export type CompiledStep = (input: Items, focus: Items, frame: Frame) => Items;

/** One run of one program. */
export interface Machine {
  readonly run: Run;
  readonly memory: MemoryUse;
  readonly nativeRegex: boolean;
  /** A scalar definition or a parameter. */
  variable(variable: VariableNode): () => Items;
  /** A defined function, or one of the host's. */
  call(call: CallNode, args: readonly Compiled[], isMethod: boolean): CompiledStep;
  /** Whether that function may look at its input. */
  readsInput(name: string): boolean;
  /** Whether any defined function reads `$rows`. */
  functionsReadRows(): boolean;
}

/** The start of a path that was worked out as the rows went by, and the steps that are left. */
export interface Gathered {
  readonly start: Compiled;
  readonly steps: readonly Step[];
}

/** What compiling an expression needs to know of its place. */
export interface Scope {
  readonly machine: Machine;
  /** Those of the defined function that is being compiled. */
  readonly parameters?: readonly string[];
  /** In `group by` and `fold`: takes over the paths that start at the rows. */
  readonly gather?: (path: Pick<PathNode, "from" | "steps">, scope: Scope) => Gathered;
  /** Whether the focus here is those rows. */
  readonly atRows?: boolean;
}

const NO_ARGUMENTS: readonly Items[] = [];

export function newFrame(self?: Items, index?: number, rows?: () => Items, args = NO_ARGUMENTS): Frame {
  return { self, index, rows, args };
}
