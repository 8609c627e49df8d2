/** The static errors that need more than one node to see: unknown names, misplaced variables and recursion. */
import { limitError } from "../../core/limits.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { errorAt, placeOf } from "../spans.js";
import { NODES_A_LEVEL } from "../walk.js";
import { argumentKind, arityFault, isBuiltIn, SIGNATURES } from "./functions.js";
import type { CallNode, Expression, VariableNode } from "./nodes.js";
import type { Ast, Definition, PipelineNode, Stage } from "./program-nodes.js";
import { operandsOf, scalarOf } from "./shapes.js";
import { isFocusVariable } from "./vocabulary.js";

/** What the host adds to a program. Where a set is absent it is not known yet, and any name may be in it. */
export interface Surroundings {
  readonly functions?: ReadonlySet<string> | undefined;
  readonly params?: ReadonlySet<string> | undefined;
  readonly maxDepth: number;
}

/** The variables that a place gives. */
type Visible = readonly string[];

const IN_ROW: Visible = ["this", "index"];
const PLACES = {
  this: "$this is only in a stage that works on one row, or in the body of a method such as where()",
  index: "$index is only in a stage that works on one row, or in the body of a method such as where()",
  rows: "$rows is only in fold",
};

export function misplacedVariable(at: VariableNode, name: keyof typeof PLACES): Error {
  return errorAt(at, "name", PLACES[name]);
}

export function checkProgram(ast: Ast, surroundings: Surroundings): Ast {
  const checker = new Checker(ast.definitions, surroundings);
  for (const definition of ast.definitions) checker.definition(definition, definition, 0);
  if (ast.pipeline) checker.pipeline(ast.pipeline, 0);
  return ast;
}

/** A lone expression has its input as `$this`. */
export function checkExpression(expression: Expression, surroundings: Surroundings): Expression {
  new Checker([], surroundings).expression(expression, ["this"], 0);
  return expression;
}

/** Each method is given the depth of its node, and gives the greatest depth that evaluating that node reaches. */
class Checker {
  private readonly definitions: ReadonlyMap<string, Definition>;
  private readonly surroundings: Surroundings;
  /** How deep each definition goes, with all that it uses. One that is being checked has none yet. */
  private readonly heights = new Map<Definition, number | undefined>();

  constructor(definitions: readonly Definition[], surroundings: Surroundings) {
    this.definitions = new Map(definitions.map((definition) => [definition.name, definition]));
    this.surroundings = surroundings;
  }

  definition(definition: Definition, use: object, depth: number): number {
    if (!this.heights.has(definition)) {
      this.heights.set(definition, undefined);
      const deepest =
        definition.type === "define"
          ? this.pipeline(definition.body, depth + 1)
          : this.expression(definition.body, [...IN_ROW, "rows"].concat(definition.parameters), depth + 1);
      this.heights.set(definition, deepest - depth);
    }
    const height = this.heights.get(definition);
    if (height === undefined) throw errorAt(use, "name", `${quoted(definition.name)} is defined in terms of itself`);
    return this.reach(use, depth + height);
  }

  pipeline({ source, stages }: PipelineNode, depth: number): number {
    for (const stage of stages) this.stage(stage, depth);
    if (source.type === "callSource") for (const { value } of source.entries) this.expression(value, [], depth);
    return source.type === "expressionSource" ? this.expression(source.value, [], depth) : depth;
  }

  expression(expression: Expression, visible: Visible, depth: number): number {
    let deepest = this.reach(expression, depth);
    const check = (inner: Expression, innerVisible = visible): void => {
      deepest = Math.max(deepest, this.expression(inner, innerVisible, depth + 1));
    };
    if (expression.type === "variable") return this.variable(expression, visible, depth);
    if (expression.type !== "path") {
      for (const operand of operandsOf(expression)) check(operand);
      return deepest;
    }
    if (expression.from) check(expression.from);
    for (const step of expression.steps) {
      if (step.type === "index") check(step.index);
      if (step.type !== "call") continue;
      deepest = Math.max(deepest, this.call(step, depth));
      const givesRow = argumentKind(step.name) === "p" && !visible.includes("index");
      for (const argument of step.args) check(argument, givesRow ? visible.concat(IN_ROW) : visible);
    }
    return deepest;
  }

  private stage(stage: Stage, depth: number): void {
    const inRow = (expression: Expression): unknown => this.expression(expression, IN_ROW, depth);
    if (stage.type === "where") inRow(stage.predicate);
    if (stage.type === "transform") inRow(stage.value);
    if (stage.type === "select") for (const { value } of stage.columns) inRow(value);
    if (stage.type === "order") for (const { by } of stage.keys) inRow(by);
    if (stage.type === "group") inRow(stage.key);
    if ("fields" in stage) this.expression(stage.fields, stage.type === "fold" ? ["rows"] : [], depth);
  }

  private variable(variable: VariableNode, visible: Visible, depth: number): number {
    const { name } = variable;
    if (visible.includes(name)) return depth;
    if (isFocusVariable(name)) throw misplacedVariable(variable, name);
    const definition = this.definitions.get(name);
    if (definition && scalarOf(definition)) return this.definition(definition, variable, depth);
    if (definition?.type === "define") {
      throw errorAt(variable, "name", `${name} is a query, and has no value as $${name}`, "use it as a source");
    }
    const { params } = this.surroundings;
    if (!params || params.has(name)) return depth;
    const known = [...this.definitions.values()].filter(scalarOf).map((scalar) => scalar.name);
    const hint = didYouMean(name, known.concat(visible, [...params]));
    throw errorAt(variable, "parameter", `no definition or parameter gives $${name}`, hint);
  }

  private call(call: CallNode, depth: number): number {
    const { name, args } = call;
    if (isBuiltIn(name)) return depth;
    const definition = this.definitions.get(name);
    if (definition?.type === "defineFunction") {
      const { length } = definition.parameters;
      const fault = arityFault(name, [length, length], args.length);
      if (fault) throw errorAt(call, "type", fault);
      return this.definition(definition, call, depth);
    }
    const { functions } = this.surroundings;
    if (!functions || functions.has(name)) return depth;
    const defined = [...this.definitions.values()].flatMap((each) => (each.type === "define" ? [] : each.name));
    const hint = didYouMean(name, Object.keys(SIGNATURES).concat(defined, [...functions]));
    throw errorAt(call, "name", `unknown function ${quoted(name)}`, hint);
  }

  private reach(at: object, depth: number): number {
    const { maxDepth } = this.surroundings;
    if (depth <= (maxDepth + 2) * NODES_A_LEVEL) return depth;
    throw limitError("maxDepth", maxDepth, "the query and the definitions that it uses nest too deeply", placeOf(at));
  }
}
