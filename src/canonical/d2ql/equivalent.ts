/** Each query is reduced to a key, which two queries share only if they must give the same result. */
import { match } from "ts-pattern";
import type { EntryNode, Expression, OperationNode, Operator, Step } from "../../ast/d2ql/nodes.js";
import type { Ast, Definition, PipelineNode, Stage } from "../../ast/d2ql/program-nodes.js";
import { bareName, columnName, literalValue, operandsOf, scalarOf, termsOf } from "../../ast/d2ql/shapes.js";
import { isFocusVariable } from "../../ast/d2ql/vocabulary.js";

interface Names {
  /** The parameters of the function that is being reduced, which are known by position. */
  readonly parameters: readonly string[];
  /** The variables that may raise an error when they are read. */
  mayFail(name: string): boolean;
}

const MIRRORED: Partial<Record<Operator, Operator>> = { ">": "<", ">=": "<=" };
const ARITHMETIC: readonly Operator[] = ["+", "-", "*", "/", "div", "mod"];
/** The functions that raise no error of their own, whatever they are given. */
const TOTAL =
  /^(where|select|exists|all|empty|not|iif|first|last|tail|count|distinct|isDistinct|union|combine|upper|lower|trim|length|startsWith|endsWith|contains|indexOf|today|now|abs|toDecimal|toInteger)$/;

const group = (tag: string, parts: readonly string[]): string => `${tag}(${parts.join()})`;

export function programKey({ definitions, pipeline }: Ast): string {
  const computed = new Set(
    definitions.flatMap((definition) => {
      const value = scalarOf(definition);
      return value && !isConstant(value) ? definition.name : [];
    }),
  );
  const names: Names = { parameters: [], mayFail: (name) => computed.has(name) };
  const defined = definitions.map((definition) => definitionKey(definition, names)).sort();
  return group("program", defined) + (pipeline ? pipelineKey(pipeline, names) : "");
}

export function loneExpressionKey(expression: Expression): string {
  return key(expression, { parameters: [], mayFail: () => false });
}

function definitionKey(definition: Definition, names: Names): string {
  if (definition.type === "define") {
    return group(scalarOf(definition) ? "scalar" : "query", [definition.name, pipelineKey(definition.body, names)]);
  }
  const { name, parameters, body } = definition;
  const mayFail = (variable: string): boolean =>
    !parameters.includes(variable) && (isFocusVariable(variable) || names.mayFail(variable));
  return group("function", [name, String(parameters.length), key(body, { parameters, mayFail })]);
}

function pipelineKey({ source, stages, sink }: PipelineNode, names: Names): string {
  const parts = [
    match(source)
      .with({ type: "expressionSource" }, ({ value }) => key(value, names))
      .with({ type: "callSource" }, ({ name, entries }) => group(`source ${name}`, entryKeys(entries, names)))
      .otherwise((plain) => JSON.stringify(plain)),
  ];
  // Filters in a row are one conjunction, unless one of them may fail or counts its rows.
  let terms: string[] = [];
  const endFilters = (): void => {
    if (terms.length > 0) parts.push(group("filter", [...new Set(terms)].sort()));
    terms = [];
  };
  for (const stage of stages) {
    if (
      stage.type === "where" &&
      isSafe(stage.predicate, { ...names, mayFail: (n) => n === "index" || names.mayFail(n) })
    ) {
      for (const term of termsOf(stage.predicate, "and")) terms.push(key(term, names));
    } else {
      endFilters();
      parts.push(stageKey(stage, names));
    }
  }
  endFilters();
  return group("pipeline", parts) + JSON.stringify([sink?.path, sink?.format]);
}

function stageKey(stage: Stage, names: Names): string {
  const of = (expression: Expression): string => key(expression, names);
  const parts = match(stage)
    .with({ type: "where" }, ({ predicate }) => [of(predicate)])
    .with({ type: "transform" }, ({ value }) => [of(value)])
    .with({ type: "select" }, ({ columns }) => [
      group(
        "object",
        entryKeys(
          columns.map((each, i) => ({ key: columnName(each, i), value: each.value })),
          names,
        ),
      ),
    ])
    .with({ type: "order" }, ({ keys }) => keys.map(({ by, direction }) => group(direction, [of(by)])))
    .with({ type: "limit" }, { type: "skip" }, ({ count }) => [String(count)])
    .with({ type: "count" }, () => [])
    .with({ type: "group" }, ({ key: by, fields }) => [columnName({ value: by }, 0), of(by), of(fields)])
    .with({ type: "fold" }, ({ fields }) => [of(fields)])
    .exhaustive();
  return group(stage.type === "select" ? "transform" : stage.type, parts);
}

function entryKeys(entries: readonly Pick<EntryNode, "key" | "value">[], names: Names): string[] {
  return entries.map((entry) => `${JSON.stringify(entry.key)}:${key(entry.value, names)}`);
}

function key(expression: Expression, names: Names): string {
  const of = (inner: Expression): string => key(inner, names);
  return match(expression)
    .with({ type: "literal" }, ({ value }) => JSON.stringify(value))
    .with({ type: "variable" }, ({ name }) =>
      names.parameters.includes(name) ? `#${names.parameters.indexOf(name)}` : `$${name}`,
    )
    .with({ type: "array" }, ({ elements }) => group("array", elements.map(of)))
    .with({ type: "object" }, ({ entries }) => group("object", entryKeys(entries, names)))
    .with({ type: "unary" }, ({ operator, operand }) => group(`sign${operator}`, [of(operand)]))
    .with({ type: "operation" }, (operation) => operationKey(operation, names))
    .with({ type: "path" }, ({ from, steps }) =>
      group("path", [from ? of(from) : "", ...steps.map((step) => stepKey(step, names))]),
    )
    .exhaustive();
}

function stepKey(step: Step, names: Names): string {
  if (step.type === "call")
    return group(
      `.${step.name}`,
      step.args.map((argument) => key(argument, names)),
    );
  return `[${step.type === "field" ? JSON.stringify(step.name) : key(step.index, names)}]`;
}

function operationKey(operation: OperationNode, names: Names): string {
  const of = (inner: Expression): string => key(inner, names);
  const { first, rest } = operation;
  const { operator, operand } = rest[0]!;
  if ((operator === "and" || operator === "or") && rest.every((link) => link.operator === operator)) {
    const terms = termsOf(operation, operator).map(of);
    // An operand that may fail can be guarded by those before it, so then their order counts.
    return group(operator, isSafe(operation, names) ? [...new Set(terms)].sort() : terms);
  }
  if (rest.length === 1) {
    const mirrored = MIRRORED[operator];
    if (mirrored) return group("chain", [of(operand), mirrored, of(first)]);
    if (["=", "!=", "*", "xor"].includes(operator)) return group(operator, [of(first), of(operand)].sort());
    if (operator === "in" && operand.type === "array" && isConstant(operand)) {
      return group("among", [of(first), ...[...new Set(operand.elements.map(of))].sort()]);
    }
  }
  const links = rest.flatMap((link) => {
    const typeName = link.operator === "is" ? bareName(link.operand) : undefined;
    return [link.operator, typeName ? JSON.stringify(typeName) : of(link.operand)];
  });
  return group("chain", [of(first)].concat(links));
}

function isConstant(expression: Expression): boolean {
  return expression.type === "array" ? expression.elements.every(isConstant) : literalValue(expression) !== undefined;
}

/** Whether evaluating the expression cannot raise an error. */
function isSafe(expression: Expression, names: Names): boolean {
  if (literalValue(expression) !== undefined) return true;
  if (expression.type === "variable") return !names.mayFail(expression.name);
  if (expression.type === "unary") return false;
  if (expression.type === "operation" && ARITHMETIC.includes(expression.rest[0]!.operator)) return false;
  if (expression.type === "path" && !expression.steps.every(isSafeStep)) return false;
  return operandsOf(expression).every((operand) => isSafe(operand, names));
}

function isSafeStep(step: Step): boolean {
  if (step.type !== "index") return step.type === "field" || TOTAL.test(step.name);
  const index = literalValue(step.index);
  return typeof index === "string" || Number.isInteger(index);
}
