/** Checks a program and plans its run. Running it and explaining it both start here, so that the two agree. */
import { match } from "ts-pattern";
import { checkProgram } from "../../ast/d2ql/check.js";
import type { FunctionOptions } from "../../ast/d2ql/functions.js";
import type { Expression } from "../../ast/d2ql/nodes.js";
import type { Ast, CallSourceNode, FileSourceNode, SinkFormat, SinkNode } from "../../ast/d2ql/program-nodes.js";
import { literalValue, scalarOf } from "../../ast/d2ql/shapes.js";
import { isFocusVariable } from "../../ast/d2ql/vocabulary.js";
import { errorAt, within } from "../../ast/spans.js";
import { printSource } from "../../canonical/d2ql/print.js";
import type { Json } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import type { Run, RunOptions } from "../run.js";
import { compile, compileValue } from "./compile.js";
import { collapse, toList } from "./items.js";
import { LinkedMachine } from "./machine.js";
import type { Rows } from "./operator.js";
import { checkSources, chosenPipeline, type Resolved, resolve } from "./resolve.js";
import { newFrame } from "./scope.js";
import type { Backend, FileAccess, Folder, Reading, Resources } from "./source.js";

/** The options of `evaluate`, `evaluateSync`, `evaluateStream` and `explain`. */
export interface EvaluateOptions extends RunOptions, FunctionOptions {
  /** The definition to run in place of the program's pipeline. */
  readonly define?: string | undefined;
  /** Where `read(…)` and file sinks may work. Without it they are `"forbidden"`. */
  readonly folder?: Folder | undefined;
}

/** @internal A file sink that the host allows. */
export interface FileSink {
  readonly node: SinkNode;
  readonly path: string;
  readonly format: SinkFormat;
  readonly write: NonNullable<FileAccess["write"]>;
}

/** @internal */
export interface Prepared extends Omit<Reading, "rows"> {
  readonly machine: LinkedMachine;
  /** Called once, when the run starts. */
  open(): Reading["rows"];
  /** Whether the result is the rows collapsed, and not an array of them. */
  readonly isSingle: boolean;
  readonly sink: SinkNode | undefined;
  readonly file: FileSink | undefined;
}

const CALL_SOURCES = ["analytics", "dataValues"] as const;

/** @internal The resources of a source. A server is asked only if the program names one. */
export async function resourcesFor(ast: Ast, { resources }: Backend, run: Run): Promise<Resources | undefined> {
  if (typeof resources !== "function") return resources;
  const pipelines = ast.definitions
    .flatMap((each) => (each.type === "define" ? each.body : []))
    .concat(ast.pipeline ?? []);
  return pipelines.some(({ source }) => source.type === "namedSource") ? resources(run) : undefined;
}

/** @internal The static checks that need nothing of the source. */
export function link(ast: Ast, run: Run, options: EvaluateOptions | undefined): LinkedMachine {
  const machine = new LinkedMachine(ast.definitions, run, options);
  checkProgram(ast, machine.surroundings());
  return machine;
}

/** @internal */
export function prepare(
  ast: Ast,
  machine: LinkedMachine,
  backend: Backend,
  resources: Resources | undefined,
  options: EvaluateOptions | undefined,
): Prepared {
  checkSources(machine.definitions, resources?.names);
  const pipeline = chosenPipeline(ast, options?.define);
  const { source, stages }: Resolved = resolve(pipeline, machine.definitions, resources?.names);
  const { run, definitions } = machine;
  const opened = ({ rows, ...rest }: Reading) => ({ ...rest, open: () => rows });
  const local = (open: Prepared["open"]) => ({
    steps: [{ kind: "read", text: printSource(source) } as const],
    stages,
    open,
  });
  const reading = match(source)
    .with({ type: "namedSource" }, ({ name }) =>
      opened(resources!.read(name, { stages, definitions, constant: (each) => constantOf(each, machine) }, run)),
    )
    .with({ type: "callSource" }, (call) => opened({ ...callSource(call, backend, machine), stages }))
    .with({ type: "fileSource" }, (file) => {
      const access = accessFor(file, options?.folder);
      return local(() => () => access.read(file.path, run));
    })
    .with({ type: "expressionSource" }, ({ value }) => local(() => itemsOf(value, machine)))
    .exhaustive();
  const last = stages.at(-1)?.type;
  const isSingle = last ? last === "count" || last === "fold" : source.type === "expressionSource";
  return { ...reading, machine, isSingle, sink: pipeline.sink, file: fileSink(pipeline.sink, options?.folder) };
}

function itemsOf(value: Expression, machine: LinkedMachine): Rows {
  const items = compile(value, { machine })(null, newFrame());
  machine.memory.release();
  machine.memory.keep(machine.memory.weigh(items));
  return toList(items);
}

function callSource(call: CallSourceNode, backend: Backend, machine: LinkedMachine): Omit<Reading, "stages"> {
  const name = CALL_SOURCES.find((known) => known === call.name);
  if (!name) throw errorAt(call, "name", `unknown source ${quoted(call.name)}`, didYouMean(call.name, CALL_SOURCES));
  if (!backend.call) throw errorAt(call, "unsupported", `${name}(…) needs a DHIS2 server as the source`);
  const args = call.entries.map(({ key, value }) => [key, compileValue(value, { machine })(null, newFrame())] as const);
  return within(call, () => backend.call!(name, args, machine.run));
}

const GRANT_HINT = "the host grants one with the option folder: see grantD2qlFolder in querent/node";

function accessFor(file: FileSourceNode, folder: Folder | undefined): FileAccess {
  if (folder?.access) return folder.access;
  throw errorAt(file, "forbidden", "no folder is granted for reading files", GRANT_HINT);
}

function fileSink(node: SinkNode | undefined, folder: Folder | undefined): FileSink | undefined {
  if (node?.path === undefined) return undefined;
  const write = folder?.access?.write;
  if (!write) throw errorAt(node, "forbidden", "no folder is granted for writing files", GRANT_HINT);
  const extension = /\.(ndjson|csv)$/i.exec(node.path)?.[1]?.toLowerCase() as SinkFormat | undefined;
  return { node, path: node.path, format: node.format ?? extension ?? "json", write };
}

/** A literal, a list of them, a parameter, or a scalar that is one of these: as a member of `in` would see it. */
function constantOf(expression: Expression, machine: LinkedMachine): Json | undefined {
  if (expression.type === "array") {
    const elements = expression.elements.map((each) => (each.type === "array" ? undefined : constantOf(each, machine)));
    return elements.includes(undefined) ? undefined : (elements as Json[]);
  }
  if (expression.type !== "variable") return literalValue(expression);
  if (isFocusVariable(expression.name)) return undefined;
  const scalar = scalarOf(machine.definitions.get(expression.name));
  const isPlain = (each: Expression): boolean =>
    each.type === "array" ? each.elements.every(isPlain) : literalValue(each) !== undefined;
  return !scalar || isPlain(scalar) ? collapse(machine.variable(expression)()) : undefined;
}
