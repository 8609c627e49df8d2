import type { Surroundings } from "../../ast/d2ql/check.js";
import { argumentKind, type FunctionOptions, type HostFunction, isBuiltIn } from "../../ast/d2ql/functions.js";
import type { CallNode, Expression, VariableNode } from "../../ast/d2ql/nodes.js";
import type { DefineFunctionNode, Definition } from "../../ast/d2ql/program-nodes.js";
import { isVariable, operandsOf, scalarOf } from "../../ast/d2ql/shapes.js";
import { timestamp } from "../../ast/d2ql/values.js";
import { within } from "../../ast/spans.js";
import { callUser } from "../../core/attempt.js";
import { checkedJson } from "../../core/checked-json.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Run, RunOptions } from "../run.js";
import { compile, costOf } from "./compile.js";
import { collapse, type Items, stored } from "./items.js";
import { MemoryUse } from "./memory-use.js";
import { type Compiled, type CompiledStep, type Machine, newFrame } from "./scope.js";

/** What a run's definitions, parameters and host functions stand for. Each is worked out on first use, once. */
export class LinkedMachine implements Machine {
  readonly run: Run;
  readonly memory: MemoryUse;
  readonly nativeRegex: boolean;
  readonly definitions: ReadonlyMap<string, Definition>;
  private readonly hostFunctions: ReadonlyMap<string, HostFunction>;
  private readonly values = new Map<string, Items>();
  private readonly bodies = new Map<Definition, { readonly evaluate: Compiled; readonly cost: number }>();
  private readsRows: boolean | undefined;

  constructor(definitions: readonly Definition[], run: Run, options: (RunOptions & FunctionOptions) | undefined) {
    this.run = run;
    this.memory = new MemoryUse(run);
    this.nativeRegex = options?.nativeRegex === true;
    this.definitions = new Map(definitions.map((definition) => [definition.name, definition]));
    this.hostFunctions = new Map(Object.entries(options?.functions ?? {}));
    for (const [name, given] of this.hostFunctions) {
      if (isBuiltIn(name)) throw new QueryError("usage", `functions.${name} has the name of a built-in function`);
      if (typeof given !== "function") throw new QueryError("usage", `functions.${name} is not a function`);
    }
  }

  /** What the static checks need to know of this run. */
  surroundings(): Surroundings {
    const functions = new Set(this.hostFunctions.keys());
    return { functions, params: new Set(this.run.paramNames()), maxDepth: this.run.limits.maxDepth };
  }

  variable(variable: VariableNode): () => Items {
    let items: Items | undefined;
    return () => {
      if (items === undefined) items = this.valueOf(variable);
      return items;
    };
  }

  call(call: CallNode, args: readonly Compiled[], isMethod: boolean): CompiledStep {
    const definition = this.definitions.get(call.name);
    if (definition?.type !== "defineFunction") return this.hostCall(call, args, isMethod);
    let body: { readonly evaluate: Compiled; readonly cost: number } | undefined;
    return (input, focus, frame) => {
      body ??= this.bodyOf(definition);
      this.run.tick(body.cost);
      const values = args.map((argument) => argument(focus, frame));
      return body.evaluate(input, newFrame(frame.self, frame.index, frame.rows, values));
    };
  }

  readsInput(name: string): boolean {
    const definition = this.definitions.get(name);
    return definition?.type === "defineFunction" && readsFocus(definition.body);
  }

  functionsReadRows(): boolean {
    const mentionsRows = (each: Expression): boolean => isVariable(each, "rows") || operandsOf(each).some(mentionsRows);
    this.readsRows ??= [...this.definitions.values()].some((each) => each.type !== "define" && mentionsRows(each.body));
    return this.readsRows;
  }

  private valueOf(variable: VariableNode): Items {
    const { name } = variable;
    const known = this.values.get(name);
    if (known !== undefined) return known;
    const scalar = scalarOf(this.definitions.get(name));
    const items = scalar ? this.evaluateScalar(scalar) : this.parameter(variable);
    this.values.set(name, items);
    return items;
  }

  private evaluateScalar(scalar: Expression): Items {
    const { memory } = this;
    const mark = memory.mark();
    const items = compile(scalar, { machine: this })(null, newFrame());
    memory.release(mark);
    memory.keep(memory.weigh(items));
    return items;
  }

  private parameter(variable: VariableNode): Items {
    const value = this.run.param(variable.name, variable);
    return within(variable, () => this.fromHost(value, `the parameter ${variable.name}`, "parameter"));
  }

  private bodyOf(definition: DefineFunctionNode): { readonly evaluate: Compiled; readonly cost: number } {
    const { body, parameters } = definition;
    const compiled = this.bodies.get(definition) ?? {
      evaluate: compile(body, { machine: this, parameters }),
      cost: costOf(body),
    };
    this.bodies.set(definition, compiled);
    return compiled;
  }

  private hostCall(call: CallNode, args: readonly Compiled[], isMethod: boolean): CompiledStep {
    const apply = this.hostFunctions.get(call.name) as (...values: Json[]) => unknown;
    const what = `the function ${call.name}`;
    return (input, focus, frame) => {
      const values = args.map((argument) => collapse(argument(focus, frame)));
      if (isMethod) values.unshift(collapse(input));
      this.run.check();
      return within(call, () =>
        this.fromHost(callUser(what, () => apply(...values)) ?? null, `the result of ${what}`, "usage"),
      );
    };
  }

  /** A value from the host is read as a stored field is. */
  private fromHost(value: unknown, what: string, code: "parameter" | "usage"): Items {
    if (value instanceof Date) return timestamp(value);
    return stored(checkedJson(value, what, this.run.limits.maxDepth, code), this.run);
  }
}

function readsFocus(expression: Expression): boolean {
  if (expression.type !== "path") return operandsOf(expression).some(readsFocus);
  const { from, steps } = expression;
  const onFocus = steps.flatMap((step) => {
    if (step.type === "call") return argumentKind(step.name) === "v" ? step.args : [];
    return step.type === "index" ? step.index : [];
  });
  if (from) return readsFocus(from) || onFocus.some(readsFocus);
  const [first] = steps;
  return first?.type !== "call" || first.name !== "iif" || first.args.concat(onFocus).some(readsFocus);
}
