/** Turns each expression, once, into a closure. */
import { match } from "ts-pattern";
import { misplacedVariable } from "../../ast/d2ql/check.js";
import { argumentKind, isBuiltIn } from "../../ast/d2ql/functions.js";
import type { CallNode, EntryNode, Expression, PathNode, Step, UnaryNode, VariableNode } from "../../ast/d2ql/nodes.js";
import { isVariable, operandsOf } from "../../ast/d2ql/shapes.js";
import { isFocusVariable } from "../../ast/d2ql/vocabulary.js";
import { errorAt } from "../../ast/spans.js";
import { type Json, setOwn } from "../../core/json.js";
import { ownKey } from "../own-key.js";
import { compileOperation } from "./compile-operation.js";
import { FUNCTIONS } from "./functions.js";
import { collapse, fieldOf, firstOf, type Items, only, quickFieldOf, toList } from "./items.js";
import { CONTAINER } from "./memory-use.js";
import { describe, requireNumber } from "./numbers.js";
import type { Compiled, CompiledStep, Frame, Machine, Scope } from "./scope.js";

/** Gives JSON, and not a collection. */
export type CompiledValue = (focus: Items, frame: Frame) => Json;

export function compile(expression: Expression, scope: Scope): Compiled {
  return match(expression)
    .returnType<Compiled>()
    .with(
      { type: "literal" },
      ({ value }) =>
        () =>
          value,
    )
    .with({ type: "variable" }, (variable) => compileVariable(variable, scope))
    .with({ type: "array" }, ({ elements }) => compileArray(elements, scope))
    .with({ type: "object" }, ({ entries }) => compileObject(entries, scope))
    .with({ type: "unary" }, (unary) => compileUnary(unary, scope))
    .with({ type: "operation" }, (operation) => compileOperation(operation, scope, compile))
    .with({ type: "path" }, (path) => compilePath(path, scope))
    .exhaustive();
}

/** The work of evaluating an expression once, not counting what depends on the size of the data. */
export function costOf(expression: Expression): number {
  const own = expression.type === "path" ? expression.steps.length : 1;
  return operandsOf(expression).reduce((sum, operand) => sum + costOf(operand), own);
}

/** The key that an expression reads, if it is one field of the focus that can be read with no care. It cannot fail. */
export function plainKey(expression: Expression): string | undefined {
  if (expression.type !== "path" || expression.from || expression.steps.length !== 1) return undefined;
  const step = expression.steps[0]!;
  return step.type === "field" ? ownKey(step.name) : undefined;
}

/** The collapsed value of a column, a field or an element, counted as held. `$rows` there is always an array. */
export function compileValue(expression: Expression, scope: Scope): CompiledValue {
  const evaluate = compile(expression, scope);
  if (expression.type === "object") return evaluate;
  if (expression.type === "array") return (focus, frame) => firstOf(evaluate(focus, frame));
  const { run, memory } = scope.machine;
  const settle = isVariable(expression, "rows") && !scope.parameters?.includes("rows") ? toList : collapse;
  return (focus, frame) => {
    const value = settle(evaluate(focus, frame));
    run.hold(memory.weigh(value));
    return value;
  };
}

function compileArray(elements: readonly Expression[], scope: Scope): Compiled {
  const values = elements.map((element) => compileValue(element, scope));
  return (focus, frame) => {
    scope.machine.run.hold(CONTAINER);
    return [values.map((value) => value(focus, frame))];
  };
}

export function compileObject(entries: readonly Pick<EntryNode, "key" | "value">[], scope: Scope): Compiled {
  const keys = entries.map(({ key }) => ownKey(key) ?? key);
  const values = entries.map(({ value }) => compileValue(value, scope));
  const { run } = scope.machine;
  // Written out, a long key takes as much room as a long string.
  const weight = keys.reduce((sum, key) => sum + (key.length >>> 4), CONTAINER);
  return (focus, frame) => {
    const object: Record<string, Json> = {};
    for (let i = 0; i < keys.length; i++) setOwn(object, keys[i]!, values[i]!(focus, frame));
    run.hold(weight);
    return object;
  };
}

function compileUnary(unary: UnaryNode, scope: Scope): Compiled {
  const operand = compile(unary.operand, scope);
  const sign = unary.operator === "-" ? -1 : 1;
  return (focus, frame) => {
    const items = operand(focus, frame);
    return items === null ? null : sign * requireNumber(firstOf(items), unary.operator, unary) + 0;
  };
}

function compileVariable(variable: VariableNode, scope: Scope): Compiled {
  const { name } = variable;
  const position = scope.parameters?.indexOf(name) ?? -1;
  if (position >= 0) return (_, frame) => frame.args[position]!;
  if (!isFocusVariable(name)) return scope.machine.variable(variable);
  if (name === "rows" && scope.gather) return scope.gather({ from: variable, steps: [] }, scope).start;
  // A function's body learns only as it runs whether its caller has these.
  const given = (items: Items | undefined): Items => {
    if (items === undefined) throw misplacedVariable(variable, name);
    return items;
  };
  if (name === "rows") return (_, frame) => given(frame.rows?.());
  return name === "this" ? (_, frame) => given(frame.self) : (_, frame) => given(frame.index);
}

function compilePath(path: PathNode, scope: Scope): Compiled {
  const startsAtRows = path.from ? isVariable(path.from, "rows") : scope.atRows;
  const gathered = startsAtRows ? scope.gather?.(path, scope) : undefined;
  const start = gathered?.start ?? (path.from && compile(path.from, scope));
  const steps = gathered?.steps ?? path.steps;
  const [first] = steps;
  const key = steps.length === 1 && !start && first?.type === "field" ? ownKey(first.name) : undefined;
  const { run } = scope.machine;
  if (key !== undefined) return (focus) => quickFieldOf(focus, key, run);

  const isBare = !path.from && steps.length === path.steps.length;
  const compiled = steps.map((step, i) => compileStep(step, scope, isBare && i === 0));
  return (focus, frame) => {
    let items = start ? start(focus, frame) : focus;
    for (let i = 0; i < compiled.length; i++) items = compiled[i]!(items, focus, frame);
    return items;
  };
}

/** A bare step has the focus as its input. */
function compileStep(step: Step, scope: Scope, isBare: boolean): CompiledStep {
  const { run } = scope.machine;
  return match(step)
    .returnType<CompiledStep>()
    .with({ type: "field" }, ({ name }) => {
      const key = ownKey(name);
      return key === undefined ? (input) => fieldOf(input, name, run) : (input) => quickFieldOf(input, key, run);
    })
    .with({ type: "index" }, ({ index }) => {
      const evaluate = compile(index, scope);
      return (input, focus, frame) => subscript(input, evaluate(focus, frame), step, scope.machine);
    })
    .with({ type: "call" }, (call) => compileCall(call, scope, isBare))
    .exhaustive();
}

function subscript(input: Items, indices: Items, at: Step, { run }: Machine): Items {
  if (indices === null) return null;
  const index = firstOf(indices);
  if (typeof index === "string") return fieldOf(input, index, run);
  if (typeof index !== "number" || !Number.isInteger(index)) {
    throw errorAt(at, "type", `an index is a whole number or a key, not ${describe(index)}`);
  }
  const item = toList(input).at(index);
  return item === undefined ? null : only(item);
}

function compileCall(call: CallNode, scope: Scope, isBare: boolean): CompiledStep {
  const { machine } = scope;
  const kind = argumentKind(call.name);
  const keepsFocus = kind === "v" || (kind === "e" && isBare);
  const inner = keepsFocus ? scope : { ...scope, atRows: false };
  const args = call.args.map((argument) => compile(argument, inner));
  if (!isBuiltIn(call.name)) return machine.call(call, args, !isBare);
  const cost = kind === "p" && call.args[0] ? costOf(call.args[0]) : 1;
  return FUNCTIONS[call.name]({ machine, run: machine.run, memory: machine.memory, call, args, cost });
}
