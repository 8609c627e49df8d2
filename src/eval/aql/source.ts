/** What the evaluator needs of the places where records live. */
import type { Ast } from "../../ast/aql/nodes.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { PlanStep } from "../plan.js";
import type { Run } from "../run.js";

/** Records to query: from `memorySource`, `filesSource`, `restSource`, or `openAql` of `querent/node`. */
export interface Source {
  /** The language that it serves. */
  readonly language: "aql";
  /** @internal */
  readonly backend: Store | Server;
}

/**
 * @internal
 * Every node that FROM can name, numbered depth first, so that what a node contains is the range that follows it.
 * The current records come first. Superseded and deleted versions follow, where only a search for them looks.
 */
export interface Store {
  readonly kind: "store";
  readonly nodes: readonly Readonly<Record<string, unknown>>[];
  /** For each node, the position after its last descendant. */
  readonly ends: Int32Array;
  /** For each node, the position of the nearest archetype root above it, or -1. */
  readonly roots: Int32Array;
  /** The position after the last current node. */
  readonly currentEnd: number;
  readonly classes: ReadonlyMap<string, ClassIndex>;
  /** For an EHR that has any, the positions of its versions that are not current. */
  readonly history: ReadonlyMap<number, readonly number[]>;
  /** For each folder, the positions of all the versions of the compositions that it lists itself. */
  readonly listed: ReadonlyMap<number, readonly number[]>;
}

/** @internal The positions of one class's nodes, ascending. */
export interface ClassIndex {
  readonly all: Int32Array;
  readonly byId: ReadonlyMap<string, Int32Array>;
}

/** @internal Something that runs whole queries. */
export interface Server {
  readonly kind: "server";
  rows(ast: Ast, parameters: Readonly<Record<string, Json>>, run: Run): Promise<Json[][]>;
  steps(ast: Ast): PlanStep[];
  /** Some of its compositions, to learn their archetypes from. */
  sample(run: Run): Promise<Store>;
}

/** @internal */
export function backendOf(source: Source): Store | Server {
  if (source?.language === "aql" && source.backend) return source.backend;
  throw new QueryError("usage", "expected an AQL source", {
    hint: "memorySource and restSource give a Result, whose value is the source",
  });
}
