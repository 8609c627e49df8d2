/** What the evaluator needs of a place where objects live. */
import { QueryError } from "../../core/error.js";
import type { PlanStep } from "../plan.js";
import type { Run } from "../run.js";
import type { Bound } from "./bound.js";
import type { Catalog, Property, Row, Table } from "./catalog.js";

/** A model and its objects: from `memorySource`, `openQql` of `querent/node`, or `sqlSource` of `querent/sql`. */
export interface Source {
  /** The language that it serves. */
  readonly language: "qql";
  /** @internal */
  readonly backend: Backend;
}

/** @internal Objects in memory, always in the order of their key. */
export interface Store {
  rows(table: Table): readonly Row[];
  /** The objects by `cellKey` of a property. */
  index(table: Table, property: Property): ReadonlyMap<unknown, readonly Row[]>;
}

/** @internal */
export interface Backend {
  readonly catalog: Catalog;
  /** Absent for a database. */
  readonly store?: Store;
  /** Reads what a plan needs, and gives a plan that has it supplied. */
  load(plan: Bound, run: Run): Bound | Promise<Bound>;
  explain(plan: Bound, run: Run): PlanStep[] | Promise<PlanStep[]>;
}

/** @internal */
export function backendOf(source: Source): Backend {
  if (source?.language === "qql" && source.backend) return source.backend;
  throw new QueryError("usage", "expected a QQL source", {
    hint: "memorySource and sqlSource give a Result, whose value is the source",
  });
}
