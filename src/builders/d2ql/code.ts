import { match } from "ts-pattern";
import { argumentKind, isBuiltIn } from "../../ast/d2ql/functions.js";
import type { EntryNode, Expression, OperationLink, Step } from "../../ast/d2ql/nodes.js";
import type { Ast, Definition, PipelineNode, SourceNode, Stage } from "../../ast/d2ql/program-nodes.js";
import { bareName, literalValue, scalarOf } from "../../ast/d2ql/shapes.js";
import { isFocusVariable } from "../../ast/d2ql/vocabulary.js";
import {
  arrayCode,
  arrowCode,
  callCode,
  chainCode,
  fieldCode,
  keepsOrder,
  literalCode,
  objectCode,
  operatorCalls,
} from "../code.js";
import { OPERATORS } from "./expression.js";

export function programCode({ definitions, pipeline }: Ast): string {
  const calls = definitions.map(definitionCode).concat(pipeline ? callCode("query", pipelineCode(pipeline)) : []);
  if (definitions.length > 0) return chainCode(calls[0]!, calls.slice(1));
  return pipeline ? pipelineCode(pipeline) : "library()";
}

export function loneCode(expression: Expression): string {
  return chainCode("input()", [
    callCode(
      "get",
      callback("e", (e) => operandCode(expression, e)),
    ),
  ]);
}

/** Callbacks can read only their own focus, so a name may be used again within. */
function callback(name: string, body: (name: string) => string): string {
  const code = body(name);
  return arrowCode(new RegExp(`\\b${name}\\s*[.[]`).test(code) ? name : "", code);
}

/** For a place that takes a constant as well as a callback. */
const plain = (code: string): string => code.replace(/^\(\) => (?:\((\{.*\})\)$)?/s, "$1");

function definitionCode(definition: Definition): string {
  const name = literalCode(definition.name);
  if (definition.type === "defineFunction") {
    const body = callback("e", (e) => operandCode(definition.body, e));
    return callCode("defineFunction", name, arrayCode(definition.parameters.map(literalCode)), body);
  }
  const scalar = scalarOf(definition);
  return callCode(
    "define",
    name,
    scalar ? plain(callback("e", (e) => operandCode(scalar, e))) : pipelineCode(definition.body),
  );
}

function pipelineCode({ source, stages, sink }: PipelineNode): string {
  const given = [sink?.path, sink?.format].flatMap((each) => (each === undefined ? [] : literalCode(each)));
  const end = sink ? callCode(sink.path === undefined ? "toStdout" : "toFile", given) : [];
  return chainCode(sourceCode(source), stages.map(stageCode).concat(end));
}

function sourceCode(source: SourceNode): string {
  return match(source)
    .with({ type: "namedSource" }, ({ name }) => callCode("resource", literalCode(name)))
    .with({ type: "fileSource" }, ({ path }) => callCode("read", literalCode(path)))
    .with({ type: "expressionSource" }, ({ value }) =>
      callCode("from", plain(callback("e", (e) => operandCode(value, e)))),
    )
    .with({ type: "callSource" }, ({ name, entries }) => {
      const args = plain(callback("e", (e) => entriesCode(entries, e)));
      return name === "analytics" || name === "dataValues"
        ? callCode(name, args)
        : callCode("callSource", literalCode(name), args);
    })
    .exhaustive();
}

function stageCode(stage: Stage): string {
  const onRow = (expression: Expression): string => callback("e", (e) => operandCode(expression, e));
  const onRows = (entries: readonly EntryNode[]): string => callback("rows", (rows) => entriesCode(entries, rows));
  const keyCode = (key: Expression, label?: string): string => {
    if (label) return callback("e", (e) => chainCode(receiverCode(key, e), [label]));
    const name = bareName(key);
    return name === undefined ? onRow(key) : literalCode(name);
  };
  return match(stage)
    .with({ type: "where" }, ({ predicate }) => callCode("where", onRow(predicate)))
    .with({ type: "transform" }, ({ value }) => callCode("transform", onRow(value)))
    .with({ type: "select" }, ({ columns }) =>
      callCode(
        "select",
        columns.map(({ value, alias }) => keyCode(value, alias && callCode("as", literalCode(alias)))),
      ),
    )
    .with({ type: "order" }, ({ keys }) =>
      callCode(
        "order",
        keys.map(({ by, direction }) => keyCode(by, direction === "desc" ? "desc()" : undefined)),
      ),
    )
    .with({ type: "limit" }, { type: "skip" }, ({ type, count }) => callCode(type, literalCode(count)))
    .with({ type: "count" }, () => "count()")
    .with({ type: "group" }, ({ key, fields }) => callCode("groupBy", keyCode(key), onRows(fields.entries)))
    .with({ type: "fold" }, ({ fields }) => callCode("fold", onRows(fields.entries)))
    .exhaustive();
}

function entriesCode(entries: readonly EntryNode[], focus: string): string {
  const pairs = entries.map(({ key, value }) => [key, operandCode(value, focus)] as const);
  if (keepsOrder(entries.map(({ key }) => key))) return objectCode(pairs);
  return callCode(
    "entries",
    pairs.map(([key, code]) => arrayCode([literalCode(key), code])),
  );
}

/** Constants, arrays and objects are written as JavaScript's own. */
function operandCode(expression: Expression, focus: string): string {
  const constant = literalValue(expression);
  if (constant !== undefined) return literalCode(constant);
  if (expression.type === "array") return arrayCode(expression.elements.map((each) => operandCode(each, focus)));
  return expression.type === "object" ? entriesCode(expression.entries, focus) : receiverCode(expression, focus);
}

/** Code that methods can be called on. */
function receiverCode(expression: Expression, focus: string): string {
  return match(expression)
    .with({ type: "variable" }, ({ name }) =>
      isFocusVariable(name) ? `$${name}` : callCode("param", literalCode(name)),
    )
    .with(
      { type: "unary" },
      ({ operator, operand }) => `${receiverCode(operand, focus)}.${operator === "-" ? "negate" : "unaryPlus"}()`,
    )
    .with({ type: "operation" }, ({ first, rest }) => {
      const links = rest.map((link) => linkCode(link, focus));
      // `implies` groups to the right, so its chain cannot be cut into calls.
      const isImplication = rest[0]!.operator === "implies";
      const calls = isImplication
        ? [
            callCode(
              "implies",
              links.map(([, code]) => code),
            ),
          ]
        : operatorCalls(links, ["and", "or", "xor"]);
      return chainCode(receiverCode(first, focus), calls);
    })
    .with({ type: "path" }, ({ from, steps }) =>
      chainCode(
        from ? receiverCode(from, focus) : focus,
        steps.map((step, i) => stepCode(step, focus, !from && i === 0)),
      ),
    )
    .otherwise((constant) => callCode("value", operandCode(constant, focus)));
}

function linkCode({ operator, operand }: OperationLink, focus: string): [string, string] {
  const method = Object.keys(OPERATORS).find((name) => OPERATORS[name] === operator)!;
  if (operator !== "is") return [method, operandCode(operand, focus)];
  const type = bareName(operand);
  return [method, type ? literalCode(type) : receiverCode(operand, focus)];
}

function stepCode(step: Step, focus: string, isBare: boolean): string {
  if (step.type === "field") return fieldCode(step.name);
  if (step.type === "index") return callCode("at", operandCode(step.index, focus));
  const kind = argumentKind(step.name);
  const keepsFocus = kind === "v" || (kind === "e" && isBare);
  const args = step.args.map((each) =>
    keepsFocus ? operandCode(each, focus) : callback("item", (item) => operandCode(each, item)),
  );
  return isBuiltIn(step.name) ? callCode(step.name, args) : callCode("call", literalCode(step.name), args);
}
