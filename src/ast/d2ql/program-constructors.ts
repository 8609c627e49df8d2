/** The constructors of pipelines and definitions. They normalize, and refuse what the text could not say. */
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { node } from "../node.js";
import { errorAt } from "../spans.js";
import { checkedName, distinctEntries, findRepeat } from "./constructors.js";
import { isBuiltIn } from "./functions.js";
import type { EntryNode, Expression, ObjectNode } from "./nodes.js";
import type {
  Ast,
  ColumnNode,
  Definition,
  OrderKeyNode,
  PipelineNode,
  SinkFormat,
  SinkNode,
  SourceNode,
  Stage,
} from "./program-nodes.js";
import { columnName, lastFieldName } from "./shapes.js";
import { SINK_FORMATS } from "./vocabulary.js";

function checkedPath(path: string): string {
  if (typeof path === "string") return path;
  throw new QueryError("usage", "the path of a file must be a string");
}

function notEmpty<Item>(items: readonly Item[], what: string): readonly Item[] {
  if (items.length > 0) return items;
  throw new QueryError("usage", `${what} needs at least one argument`);
}

export function namedSource(name: string): SourceNode {
  return node({ type: "namedSource", name: checkedName(name, "a source") });
}

export function fileSource(path: string): SourceNode {
  return node({ type: "fileSource", path: checkedPath(path) });
}

export function callSource(name: string, entries: readonly EntryNode[]): SourceNode {
  checkedName(name, "a source");
  return node({ type: "callSource", name, entries: distinctEntries(notEmpty(entries, name)) });
}

export function expressionSource(value: Expression): SourceNode {
  return node({ type: "expressionSource", value });
}

export function where(predicate: Expression): Stage {
  return node({ type: "where", predicate });
}

export function column(value: Expression, alias?: string): ColumnNode {
  if (alias !== undefined) checkedName(alias, "a column");
  return node({ type: "column", value, alias: alias === lastFieldName(value) ? undefined : alias });
}

export function select(columns: readonly ColumnNode[]): Stage {
  const repeat = findRepeat(notEmpty(columns, "select"), columnName);
  if (!repeat) return node({ type: "select", columns });
  throw errorAt(repeat.item, "name", `two columns are named ${quoted(repeat.name)}`, "give one another name with as");
}

export function transform(value: Expression): Stage {
  return node({ type: "transform", value });
}

export function orderKey(by: Expression, direction: "asc" | "desc"): OrderKeyNode {
  return node({ type: "orderKey", by, direction });
}

export function order(keys: readonly OrderKeyNode[]): Stage {
  return node({ type: "order", keys: notEmpty(keys, "order") });
}

export function paging(type: "limit" | "skip", count: number): Stage {
  if (Number.isInteger(count) && count >= 0) return node({ type, count: Math.abs(count) });
  throw new QueryError("usage", `${type} needs a whole number, 0 or more`);
}

export function count(): Stage {
  return node({ type: "count" });
}

export function group(key: Expression, fields: ObjectNode): Stage {
  const name = columnName({ value: key }, 0);
  const clash = fields.entries.find((each) => each.key === name);
  if (clash) throw errorAt(clash, "name", `the key of the group is also named ${quoted(name)}`, "rename this field");
  return node({ type: "group", key, fields });
}

export function fold(fields: ObjectNode): Stage {
  return node({ type: "fold", fields });
}

export function sink(path: string | undefined, format: SinkFormat | undefined): SinkNode {
  if (format !== undefined && !SINK_FORMATS.includes(format)) {
    throw new QueryError("usage", "the format of a sink is json, ndjson or csv");
  }
  return node({ type: "sink", path: path === undefined ? path : checkedPath(path), format });
}

/** A plain `>> stdout` is dropped, except where it alone keeps a definition from being a scalar. */
export function pipeline(source: SourceNode, stages: readonly Stage[], sink?: SinkNode): PipelineNode {
  const isPlain = sink?.path === undefined && sink?.format === undefined;
  const isBare = source.type === "expressionSource" && stages.length === 0;
  return node({ type: "pipeline", source, stages, sink: isPlain && !isBare ? undefined : sink });
}

export function define(name: string, body: PipelineNode): Definition {
  return node({ type: "define", name: checkedName(name, "a definition"), body });
}

export function defineFunction(name: string, parameters: readonly string[], body: Expression): Definition {
  checkedName(name, "a function");
  const repeat = findRepeat(parameters, (parameter) => checkedName(parameter, "a parameter"));
  if (repeat) throw new QueryError("syntax", `the parameter ${quoted(repeat.name)} is repeated`);
  if (isBuiltIn(name)) throw new QueryError("name", `${name}() is a built-in function, and cannot be defined again`);
  return node({ type: "defineFunction", name, parameters: parameters.slice(), body });
}

export function program(definitions: readonly Definition[], pipeline: PipelineNode | undefined): Ast {
  const repeat = findRepeat(definitions, ({ name }) => name);
  if (repeat) throw errorAt(repeat.item, "name", `${quoted(repeat.name)} is defined twice`);
  return node({ type: "program", definitions, pipeline });
}
