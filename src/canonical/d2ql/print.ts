import type { Ast, Definition, PipelineNode, SinkNode, SourceNode, Stage } from "../../ast/d2ql/program-nodes.js";
import { scalarOf } from "../../ast/d2ql/shapes.js";
import { indented, printEntries, printExpression, printList, printNumber, printString } from "./print-expression.js";

/** A source of one name, or a name and then `[`, is not read as an expression. */
const READS_AS_NAMED = /^(?!(?:true|false|null)(?:$|\[))[\p{L}_][\p{L}\p{Nd}_]*(?:$|\[)/u;
/** What would go on with the expression that ends the last definition. */
const CONTINUES = /^(?:[[+-]|contains\()/;
const ENDS_IN_WORD = /(?<![$\p{L}\p{Nd}_])[\p{L}_][\p{L}\p{Nd}_]*$/u;

export function printProgram({ definitions, pipeline }: Ast, pretty = false): string {
  const parts = definitions.map((definition) => printDefinition(definition, pretty));
  const main = pipeline && printPipeline(pipeline, pretty, parts.length > 0);
  // Every rule is greedy: after a name, `(` would start a call.
  if (main?.startsWith("(") && ENDS_IN_WORD.test(parts.at(-1) ?? "")) {
    parts[parts.length - 1] = printDefinition(definitions.at(-1)!, pretty, true);
  }
  return parts.concat(main ?? []).join(pretty ? "\n\n" : " ");
}

/** If `closed`, the text does not end in a name. */
function printDefinition(definition: Definition, pretty: boolean, closed = false): string {
  if (definition.type === "defineFunction") {
    const body = printExpression(definition.body, pretty);
    return `define function ${definition.name}(${definition.parameters.join(", ")}): ${closed ? `(${body})` : body}`;
  }
  const body = printPipeline(definition.body, pretty, false);
  const whole = !closed || definition.body.sink ? body : scalarOf(definition) ? `(${body})` : `${body} >> stdout`;
  return `define ${definition.name}: ${whole}`;
}

function printPipeline({ source, stages, sink }: PipelineNode, pretty: boolean, followsDefinition: boolean): string {
  const start = printSource(source, pretty);
  const rest = stages.map((stage) => `| ${printStage(stage, pretty)}`).concat(sink ? printSink(sink) : []);
  const head = followsDefinition && CONTINUES.test(start) ? `(${start})` : start;
  return head + rest.map((part) => (pretty ? indented(`\n${part}`) : ` ${part}`)).join("");
}

export function printSource(source: SourceNode, pretty = false): string {
  switch (source.type) {
    case "namedSource":
      return source.name;
    case "fileSource":
      return `read(${printString(source.path)})`;
    case "callSource":
      return source.name + printList("(", printEntries(source.entries, pretty), ")", pretty);
    case "expressionSource": {
      const text = printExpression(source.value, pretty);
      return READS_AS_NAMED.test(text) ? `(${text})` : text;
    }
  }
}

export function printStage(stage: Stage, pretty = false): string {
  switch (stage.type) {
    case "where":
      return `where ${printExpression(stage.predicate, pretty)}`;
    case "select": {
      const columns = stage.columns.map(
        ({ value, alias }) => printExpression(value, pretty) + (alias ? ` as ${alias}` : ""),
      );
      return `select ${columns.join(", ")}`;
    }
    case "transform":
      return `transform ${printExpression(stage.value, pretty)}`;
    case "order": {
      const keys = stage.keys.map(
        ({ by, direction }) => printExpression(by, pretty) + (direction === "desc" ? " desc" : ""),
      );
      return `order ${keys.join(", ")}`;
    }
    case "limit":
    case "skip":
      return `${stage.type} ${printNumber(stage.count)}`;
    case "count":
      return "count";
    case "group":
      return `group by ${printExpression(stage.key, pretty)} ${printExpression(stage.fields, pretty)}`;
    case "fold":
      return `fold ${printExpression(stage.fields, pretty)}`;
  }
}

export function printSink({ path, format }: SinkNode): string {
  if (path === undefined) return `>> ${format ?? "stdout"}`;
  return `>> ${printString(path)}${format ? ` as ${format}` : ""}`;
}
