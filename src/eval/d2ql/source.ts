/** What the evaluator needs of the places where rows live. */
import type { Expression } from "../../ast/d2ql/nodes.js";
import type { Definition, SinkFormat, Stage } from "../../ast/d2ql/program-nodes.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Description } from "../../types/d2ql/description.js";
import type { PlanStep } from "../plan.js";
import type { Run } from "../run.js";
import type { Rows } from "./operator.js";

/** Resources to query: from `memorySource`, `dhis2Source`, or `openD2ql` of `querent/node`. */
export interface Source {
  /** The language that it serves. */
  readonly language: "d2ql";
  /** @internal */
  readonly backend: Backend;
}

/** A folder in which queries may use files: from `grantD2qlFolder` of `querent/node`. */
export interface Folder {
  /** The folder, as an absolute path. */
  readonly path: string;
  /** @internal */
  readonly access: FileAccess;
}

/** @internal */
export interface Backend {
  /** A server must be asked what it has. */
  readonly resources: Resources | ((run: Run) => Promise<Resources>);
  /** `analytics(…)` or `dataValues(…)`, with the arguments collapsed. */
  call?(
    name: "analytics" | "dataValues",
    args: readonly (readonly [string, Json])[],
    run: Run,
  ): Omit<Reading, "stages">;
  /** Samples or schemas, for types and completion. */
  describe(run: Run, sampleSize: number): Promise<Description>;
}

/** @internal */
export interface Resources {
  /** Undefined if they cannot be known: any name that is not defined is then tried. */
  readonly names: ReadonlySet<string> | undefined;
  read(name: string, demand: Demand, run: Run): Reading;
}

/** @internal What a run will do with the rows of a resource. */
export interface Demand {
  readonly stages: readonly Stage[];
  readonly definitions: ReadonlyMap<string, Definition>;
  /** The value of an expression that is plainly the same for every row and cannot fail. */
  constant(expression: Expression): Json | undefined;
}

/** @internal How rows will be got. Nothing is read until `rows` is called. */
export interface Reading {
  /** What the source does, for `explain`. */
  readonly steps: readonly PlanStep[];
  /** The stages that are left to run on the rows. */
  readonly stages: readonly Stage[];
  /** Why a stage was left. */
  readonly reasons?: ReadonlyMap<Stage, string>;
  readonly rows: Rows | (() => AsyncIterable<Rows>);
}

/** @internal */
export interface FileAccess {
  read(path: string, run: Run): AsyncIterable<Rows>;
  /** Absent if the folder is only to be read. It replaces the file only when the last batch has come. */
  readonly write:
    | ((
        path: string,
        format: SinkFormat,
        output: { value: Json } | { batches: AsyncIterable<Rows> | Iterable<Rows> },
        run: Run,
      ) => Promise<void>)
    | undefined;
}

/** @internal */
export function backendOf(source: Source): Backend {
  if (source?.language === "d2ql" && source.backend) return source.backend;
  throw new QueryError("usage", "expected a d2ql source", {
    hint: "memorySource and dhis2Source give a Result, whose value is the source",
  });
}
