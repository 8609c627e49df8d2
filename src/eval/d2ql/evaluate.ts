import { checkExpression } from "../../ast/d2ql/check.js";
import type { FunctionOptions } from "../../ast/d2ql/functions.js";
import type { Expression } from "../../ast/d2ql/nodes.js";
import type { Ast } from "../../ast/d2ql/program-nodes.js";
import { blame } from "../../ast/spans.js";
import { checkedJson } from "../../core/checked-json.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Run, RunOptions } from "../run.js";
import { compile } from "./compile.js";
import { Flow } from "./flow.js";
import { collapse, fromList, stored, toList } from "./items.js";
import type { Value } from "./json.js";
import { LinkedMachine } from "./machine.js";
import type { Rows } from "./operator.js";
import { type EvaluateOptions, type FileSink, link, type Prepared, prepare, resourcesFor } from "./prepare.js";
import { newFrame } from "./scope.js";
import { backendOf, type Source } from "./source.js";

/** One piece of what `evaluateStream` gives. */
export type StreamPart =
  | {
      /** The next rows of the result. */
      readonly type: "rows";
      /** At least one. */
      readonly rows: readonly Json[];
    }
  | {
      /** The whole result of a `count`, a `fold` or an expression. */
      readonly type: "value";
      /** That result. */
      readonly value: Json;
    }
  | {
      /** The result went to the file of the pipeline's sink. */
      readonly type: "written";
      /** As the query gave it. */
      readonly path: string;
      /** The rows that were written. A single value in JSON counts as one. */
      readonly count: number;
    };

/** @internal */
export async function prepareAsync(ast: Ast, source: Source, run: Run, options?: EvaluateOptions): Promise<Prepared> {
  const backend = backendOf(source);
  const machine = link(ast, run, options);
  return prepare(ast, machine, backend, await resourcesFor(ast, backend, run), options);
}

/** @internal */
export function runProgramSync(ast: Ast, source: Source, run: Run, options?: EvaluateOptions): Value {
  const backend = backendOf(source);
  const mustWait = (): QueryError =>
    new QueryError("usage", "evaluateSync cannot wait for a server or a file", { hint: "use evaluate" });
  if (typeof backend.resources === "function") throw mustWait();
  const prepared = prepare(ast, link(ast, run, options), backend, backend.resources, options);
  const rows = prepared.open();
  if (typeof rows === "function" || prepared.file) throw mustWait();
  const flow = new Flow(prepared.stages, prepared.machine, true);
  const result: Json[] = [];
  for (const batches of [flow.feed(rows), flow.finish()]) for (const batch of batches) flow.keep(batch, result);
  return resultOf(result, prepared);
}

/** @internal */
export async function runProgram(prepared: Prepared): Promise<Value> {
  return resultOf(await runWhole(prepared), prepared);
}

/** Keeps all the rows, and writes them to the sink. Only JSON has a form for a single value: the others take rows. */
async function runWhole(prepared: Prepared): Promise<Rows> {
  const { file, isSingle } = prepared;
  const { flow, batches } = start(prepared);
  const rows: Json[] = [];
  for await (const batch of batches) flow.keep(batch, rows);
  const isValue = isSingle && file?.format === "json";
  if (file) await write(file, isValue ? { value: resultOf(rows, prepared) } : { batches: [rows] }, prepared);
  return rows;
}

/** @internal */
export async function* streamProgram(prepared: Prepared): AsyncGenerator<StreamPart> {
  const { file, isSingle } = prepared;
  // The header of CSV is known only when every row has been seen.
  if (isSingle || file?.format === "csv") {
    const rows = await runWhole(prepared);
    yield file
      ? { type: "written", path: file.path, count: file.format === "json" ? 1 : rows.length }
      : { type: "value", value: resultOf(rows, prepared) };
    return;
  }
  const { batches } = start(prepared);
  if (!file) {
    for await (const rows of batches) yield { type: "rows", rows };
    return;
  }
  let count = 0;
  async function* counted(): AsyncGenerator<Rows> {
    for await (const rows of batches) {
      count += rows.length;
      yield rows;
    }
  }
  await write(file, { batches: counted() }, prepared);
  yield { type: "written", path: file.path, count };
}

function start({ open, stages, machine }: Prepared): { flow: Flow; batches: AsyncIterable<Rows> } {
  const rows = open();
  const flow = new Flow(stages, machine, typeof rows !== "function");
  async function* paced(batches: Iterable<Rows>): AsyncGenerator<Rows> {
    for (const batch of batches) {
      if (batch.length > 0) yield batch;
      await machine.run.breathe();
    }
  }
  async function* all(): AsyncGenerator<Rows> {
    for await (const part of typeof rows === "function" ? rows() : [rows]) {
      yield* paced(flow.feed(part));
      if (flow.isFull) break;
    }
    yield* paced(flow.finish());
  }
  return { flow, batches: all() };
}

function resultOf(rows: Rows, { isSingle }: Prepared): Value {
  return isSingle ? collapse(fromList(rows)) : rows;
}

async function write(file: FileSink, output: Parameters<FileSink["write"]>[2], { machine }: Prepared): Promise<void> {
  try {
    await file.write(file.path, file.format, output, machine.run);
  } catch (thrown) {
    throw "value" in output || Array.isArray(output.batches) ? blame(file.node, thrown) : thrown;
  }
}

/** @internal A lone expression has its input as focus and as `$this`. Its collection is not collapsed. */
export function runExpression(
  expression: Expression,
  input: unknown,
  run: Run,
  options?: RunOptions & FunctionOptions,
): Json[] {
  const machine = new LinkedMachine([], run, options);
  checkExpression(expression, machine.surroundings());
  const focus = stored(checkedJson(input ?? null, "the input", run.limits.maxDepth), run);
  const items = compile(expression, { machine })(focus, newFrame(focus));
  machine.memory.release();
  run.fit(machine.memory.weigh(items));
  return toList(items).slice();
}
