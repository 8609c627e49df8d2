import type { Stage } from "../../ast/d2ql/program-nodes.js";
import type { Json } from "../../core/json.js";
import type { Operator, Rows } from "./operator.js";
import type { Machine } from "./scope.js";
import { compileStage } from "./stages.js";

/** Rows go through the stages this many at a time: enough for tight loops, and few enough to stay in the cache. */
const BATCH = 1024;

/**
 * What is known of the size of rows. `borrowed`: they are in memory anyway. `held`: it is what the run holds for
 * their batch. `unknown`: they must be weighed.
 */
type Size = "borrowed" | "held" | "unknown";

function sizeAfter({ type }: Stage, before: Size): Size {
  if (type === "select" || type === "transform") return "held";
  if (type === "where" || type === "limit" || type === "skip") return before === "held" ? "unknown" : before;
  return "borrowed";
}

/** The rows that the stages after a position can use: those of a `limit`, with any that are skipped first. */
export function wantedAfter(stages: readonly Stage[], position: number): number {
  let skipped = 0;
  for (let i = position + 1; i < stages.length; i++) {
    const stage = stages[i]!;
    if (stage.type === "limit") return skipped + stage.count;
    if (stage.type !== "skip") break;
    skipped += stage.count;
  }
  return Number.POSITIVE_INFINITY;
}

/** The stages of a pipeline, joined. Its generators give the batches of the result, some of them empty. */
export class Flow {
  private readonly machine: Machine;
  private readonly operators: readonly Operator[];
  private readonly resultSize: Size;
  /** The last stage that wants no more input, so that nothing before it need run again. */
  private fullAt = -1;

  constructor(stages: readonly Stage[], machine: Machine, isBorrowed: boolean) {
    let size: Size = isBorrowed ? "borrowed" : "unknown";
    this.machine = machine;
    this.operators = stages.map((stage, i) => {
      const wanted = stage.type === "order" ? wantedAfter(stages, i) : Number.POSITIVE_INFINITY;
      const operator = compileStage(stage, machine, { isBorrowed: size === "borrowed", wanted });
      size = sizeAfter(stage, size);
      return operator;
    });
    this.resultSize = size;
  }

  /** Whether reading the source can stop. */
  get isFull(): boolean {
    return this.fullAt >= 0;
  }

  /** Gives rows of the source to the stages. */
  *feed(rows: Rows, from = 0): Generator<Rows> {
    for (let start = 0; start < rows.length && this.fullAt < from; start += BATCH) {
      yield this.push(rows.slice(start, start + BATCH), from);
      this.machine.memory.release();
    }
  }

  /** Ends the input. */
  *finish(): Generator<Rows> {
    for (const [i, operator] of this.operators.entries()) {
      if (operator.finish) yield* this.feed(operator.finish(), i + 1);
    }
  }

  /** Adds the batch that was just given to a result that is kept whole. */
  keep(batch: Rows, result: Json[]): void {
    const { memory } = this.machine;
    if (this.resultSize === "held" && batch.length > 0) memory.keepHeld();
    else memory.release();
    if (this.resultSize === "unknown") for (const row of batch) memory.keep(memory.weigh(row));
    if (this.resultSize === "borrowed") memory.keep(batch.length);
    for (let i = 0; i < batch.length; i++) result.push(batch[i]!);
  }

  private push(batch: Rows, from: number): Rows {
    let rows = batch;
    for (let i = from; i < this.operators.length && rows.length > 0; i++) {
      const operator = this.operators[i]!;
      this.machine.run.tick(rows.length >> 4);
      rows = operator.push(rows);
      if (operator.isFull?.()) this.fullAt = Math.max(this.fullAt, i);
    }
    return rows;
  }
}
