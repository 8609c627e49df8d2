/** The expressions that callbacks get and give. */
import * as make from "../../ast/d2ql/constructors.js";
import { argumentKind, isBuiltIn, SIGNATURES } from "../../ast/d2ql/functions.js";
import type { Expression, Operator, Step } from "../../ast/d2ql/nodes.js";
import { bareName } from "../../ast/d2ql/shapes.js";
import { valueExpression } from "../../ast/d2ql/values.js";
import { isName, isWord } from "../../ast/d2ql/vocabulary.js";
import { printExpression } from "../../canonical/d2ql/print-expression.js";
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";
import type { AnyExpr } from "../../types/d2ql/expression.js";
import type { Operand } from "../../types/d2ql/values.js";
import { fieldProxy, type ProxyRules, stateOf, unknownMethod } from "../proxy.js";

export const OPERATORS: Readonly<Record<string, Operator>> = {
  eq: "=",
  ne: "!=",
  lt: "<",
  lte: "<=",
  gt: ">",
  gte: ">=",
  like: "~",
  notLike: "!~",
  in: "in",
  has: "contains",
  is: "is",
  and: "and",
  or: "or",
  xor: "xor",
  implies: "implies",
  plus: "+",
  minus: "-",
  times: "*",
  dividedBy: "/",
  div: "div",
  mod: "mod",
};

/** The focus of one callback. `variable` is what it is as a value, where the language has a name for that. */
export interface Focus {
  readonly variable?: "this" | "rows";
}

interface State {
  /** Absent for the focus itself. */
  readonly expression?: Expression;
  /** The focus that the expression reads, if any. */
  readonly focus?: Focus | undefined;
}

/** What `as`, `asc` and `desc` give. */
export class Labelled {
  readonly operand: unknown;
  readonly label: { readonly alias?: string; readonly direction?: "asc" | "desc" };

  constructor(operand: unknown, label: Labelled["label"]) {
    this.operand = operand;
    this.label = label;
  }
}

const RULES: ProxyRules<State> = {
  field,
  method,
  describe: ({ expression }) => (expression ? printExpression(expression) : "$this"),
};

export const proxyOf = (state: State): AnyExpr => fieldProxy(state, RULES) as AnyExpr;

function wholeOf({ expression, focus }: State): Expression {
  if (expression) return expression;
  if (focus?.variable) return make.variable(focus.variable);
  throw new QueryError("usage", "here the argument of the callback is no value: use a field or a method of it");
}

/** Gathers the operands of one expression, which must all read the same focus. */
class Operands {
  focus: Focus | undefined;

  constructor(focus: Focus | undefined) {
    this.focus = focus;
  }

  take(operand: unknown): Expression {
    return valueExpression(operand, (part) => {
      const state = stateOf(part, RULES);
      if (!state) return undefined;
      this.focus ??= state.focus;
      if (state.focus && state.focus !== this.focus) {
        throw new QueryError(
          "usage",
          `${RULES.describe(state)} belongs to another callback, and d2path cannot reach its focus from here`,
        );
      }
      return wholeOf(state);
    });
  }
}

/** The expression that an operand stands for, on a focus. */
export function expressionOn(focus: Focus, operand: unknown): Expression {
  return new Operands(focus).take(operand);
}

/** What a callback gives for a focus. Anything else is given back as it is. */
export function applied(focus: Focus, given: unknown, ...more: unknown[]): unknown {
  return typeof given === "function" && !stateOf(given, RULES) ? given(proxyOf({ focus }), ...more) : given;
}

/** The expression of a callback or a constant, on a new focus. */
export function bodyOf(given: unknown, variable?: Focus["variable"], ...more: unknown[]): Expression {
  const focus = { variable };
  return expressionOn(focus, applied(focus, given, ...more));
}

/** A name that cannot start a path is read from `$this`, or from that of a `select` where there is none. */
function field(state: State, name: string): State {
  const { expression, focus } = state;
  const step = isWord(name) ? make.field(name) : make.index(make.literal(name));
  if (expression || isName(name)) return { expression: make.path(expression, [step]), focus };
  const own = make.path(make.variable("this"), [step]);
  return { expression: focus?.variable === "this" ? own : onFocus(own), focus };
}

const onFocus = (body: Expression): Expression => make.path(undefined, [make.call("select", [body])]);

function method(state: State, name: string, values: readonly unknown[]): unknown {
  const [first] = values;
  if (name === "pipe") return (first as (expression: AnyExpr) => unknown)(proxyOf(state));
  if (name === "as") return new Labelled(proxyOf(state), { alias: make.checkedName(first as string, "a column") });
  if (name === "asc" || name === "desc") return new Labelled(proxyOf(state), { direction: name });
  const operands = new Operands(state.focus);
  const expression = methodExpression(state, name, values, operands);
  return proxyOf({ expression, focus: operands.focus });
}

function methodExpression(state: State, name: string, values: readonly unknown[], operands: Operands): Expression {
  const operator = getOwn(OPERATORS, name);
  if (operator) {
    const take = (each: unknown): Expression => (operator === "is" ? typeOperand(each, operands) : operands.take(each));
    const links = values.map((each) => ({ operator, operand: take(each) }));
    return links.length === 0 ? wholeOf(state) : make.operation(wholeOf(state), links);
  }
  if (name === "negate" || name === "unaryPlus") return make.unary(name === "negate" ? "-" : "+", wholeOf(state));
  if (name === "at") return make.path(wholeOf(state), [make.index(operands.take(values[0]))]);
  if (name === "call")
    return make.path(state.expression, [callStep(state, String(values[0]), values.slice(1), operands)]);
  if (isBuiltIn(name)) return make.path(state.expression, [callStep(state, name, values, operands)]);
  throw unknownMethod(name, [...Object.keys(OPERATORS), ...Object.keys(SIGNATURES)]);
}

/** To the right of `is`, a bare name is a type. So text becomes one, and a field must not look like one. */
function typeOperand(type: unknown, operands: Operands): Expression {
  if (typeof type === "string" && isName(type)) return make.path(undefined, [make.field(type)]);
  const operand = operands.take(type);
  return bareName(operand) ? onFocus(operand) : operand;
}

function callStep({ expression, focus }: State, name: string, values: readonly unknown[], operands: Operands): Step {
  const kind = argumentKind(name);
  const argument = (given: unknown): Expression => {
    if (kind === "v") return operands.take(given);
    if (kind === "e" && !expression) return operands.take(applied(focus!, given));
    return bodyOf(given, kind === "p" ? "this" : undefined);
  };
  return make.call(name, values.filter((given, i) => given !== undefined || i < values.length - 1).map(argument));
}

/**
 * A constant, an array or an object as an expression, so that methods can be called on it.
 *
 * @example
 * value(100).minus(e.age); // 100 - age
 */
export function value(operand: Operand): AnyExpr {
  const operands = new Operands(undefined);
  return proxyOf({ expression: operands.take(operand), focus: operands.focus });
}

/** `{ "2": a, "1": b }`: an object with its keys in the order given, which JavaScript does not keep for numbers. */
export function entries(...pairs: (readonly [key: string, value: Operand])[]): AnyExpr {
  const operands = new Operands(undefined);
  const expression = make.object(pairs.map(([key, operand]) => make.entry(String(key), operands.take(operand))));
  return proxyOf({ expression, focus: operands.focus });
}

/** `$name`: a scalar definition, a parameter of a function, or one of the option `params`. */
export function param(name: string): AnyExpr {
  return proxyOf({ expression: make.variable(name) });
}

/** `$this`: the row, or the item of a body such as that of `where`. A callback's own argument says the same, with types. */
export const $this: AnyExpr = /* @__PURE__ */ param("this");
/** `$index`: the position of the row or the item, from 0. */
export const $index: AnyExpr = /* @__PURE__ */ param("index");
/** `$rows`: all the rows, in a `fold`. */
export const $rows: AnyExpr = /* @__PURE__ */ param("rows");
