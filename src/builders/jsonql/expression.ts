/** The expressions that callbacks get and give. A subject has a private label until its query is finished. */
import * as make from "../../ast/jsonql/constructors.js";
import type { Modifiers } from "../../ast/jsonql/constructs.js";
import { AGGREGATES, isFollow, SCALAR_FUNCTIONS } from "../../ast/jsonql/functions.js";
import { isName } from "../../ast/jsonql/names.js";
import type {
  ArithmeticOperator,
  ComparisonOperator,
  Content,
  Expression,
  JoinNode,
  Scalar,
} from "../../ast/jsonql/nodes.js";
import { expressionText } from "../../canonical/jsonql/expression.js";
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import type { AnyExpr } from "../../types/jsonql/expression.js";
import { fieldProxy, type ProxyRules, stateOf, unknownMethod } from "../proxy.js";

export const COMPARISONS: Readonly<Record<string, ComparisonOperator>> = {
  eq: "=",
  ne: "!=",
  lt: "<",
  lte: "<=",
  gt: ">",
  gte: ">=",
};
export const ARITHMETIC: Readonly<Record<string, ArithmeticOperator>> = {
  plus: "+",
  minus: "-",
  times: "*",
  dividedBy: "/",
  mod: "%",
};

let subjects = 0;

/** A label that no text can spell. Where it is declared, the name that the user gave may follow it after a space. */
export const privateLabel = (): string => `#${++subjects}`;

export function checkedName(name: string, what: string): string {
  if (typeof name === "string" && isName(name)) return name;
  throw new QueryError("usage", `${quoted(String(name))} cannot be the name of ${what}`, {
    hint: "it is letters from A to Z, digits, _ and $",
  });
}

/** A label cannot be replaced, since what refers to it would become another variable. */
export function withName(label: string | undefined, name: string): string {
  const [own, earlier = name] = String(label).split(" ");
  if (earlier !== name) throw new QueryError("usage", `this already has the label ?${earlier}`);
  return `${own} ${checkedName(name, "a label")}`;
}

function propertyName(given: unknown): string {
  if (typeof given === "string") return given;
  throw new QueryError("usage", "expected the name of a property, as a string");
}

/** The value of an item, with what is said of it. */
export class Modified {
  readonly content: Content;
  readonly modifiers: Modifiers & { readonly direction?: "asc" | "desc" };

  constructor(content: Content, modifiers: Modified["modifiers"] = {}) {
    this.content = content;
    this.modifiers = modifiers;
  }

  omitNull(): Modified {
    return new Modified(this.content, { ...this.modifiers, omitNull: true });
  }

  forceList(): Modified {
    return new Modified(this.content, { ...this.modifiers, forceList: true });
  }
}

const RULES: ProxyRules<Expression> = {
  field: (owner, name) => (name === "id" ? idOf(owner) : stepFrom(owner, name)),
  method,
  describe: (expression) => expressionText(expression).replace(/\?#\d+\./g, ""),
};

export const proxyOf = (expression: Expression): AnyExpr => fieldProxy(expression, RULES) as AnyExpr;

export const isExpression = (given: unknown): boolean => stateOf(given, RULES) !== undefined;

export function expressionOf(given: unknown): Expression {
  const expression = stateOf(given, RULES);
  if (expression) return expression;
  if (given === null || ["string", "number", "boolean"].includes(typeof given)) return make.literal(given as Scalar);
  throw new QueryError("usage", "expected an expression, a string, a number, a boolean or null");
}

function stepFrom(owner: Expression, name: string): Expression {
  if (owner.type === "variable") return make.property(owner.label, [name]);
  if (owner.type === "property" && !owner.id) return make.property(owner.label, [...owner.path, name]);
  throw new QueryError("usage", `only a subject, a label or a path has the property ${quoted(name)}`);
}

function idOf(owner: Expression): Expression {
  return owner.type === "property" ? make.property(owner.label, [...owner.path], true) : owner;
}

const METHODS: Readonly<Record<string, (self: Expression, given: readonly unknown[]) => Expression>> = {
  and: (self, given) => make.logical("and", [self, ...given.map(expressionOf)]),
  or: (self, given) => make.logical("or", [self, ...given.map(expressionOf)]),
  in: (self, items) => make.membership(self, "in", items.flat().map(expressionOf)),
  notIn: (self, items) => make.membership(self, "not in", items.flat().map(expressionOf)),
  not: make.not,
  maybe: make.maybe,
  negate: (self) => make.signed("-", self),
  get: (self, [name]) => stepFrom(self, propertyName(name)),
  as: (self, [name]) =>
    make.join(withName(self.type === "join" ? self.label : notAJoin(), name as string), (self as JoinNode).condition),
};

function notAJoin(): never {
  throw new QueryError("usage", "only a join or a construct can be given a label");
}

function method(self: Expression, name: string, values: readonly unknown[]): unknown {
  const given = values.filter((value, i) => value !== undefined || i < values.length - 1);
  const [first] = given;
  if (name === "pipe") return (first as (expression: AnyExpr) => unknown)(proxyOf(self));
  if (name === "toString") return RULES.describe(self);
  if (name === "asc" || name === "desc") return new Modified(self, { direction: name });
  if (name === "omitNull" || name === "forceList") return new Modified(self)[name]();
  const [comparison, operator, own] = [getOwn(COMPARISONS, name), getOwn(ARITHMETIC, name), getOwn(METHODS, name)];
  if ((comparison || operator) && given.length > 1) throw new QueryError("usage", `${name}() takes one operand`);
  if (comparison) return proxyOf(make.comparison(self, comparison, expressionOf(first)));
  if (operator) return proxyOf(make.arithmetic(self, [{ operator, operand: expressionOf(first) }]));
  if (own) return proxyOf(own(self, given));
  if (isFollow(name))
    return proxyOf(
      make.call(name, [self, make.property(undefined, [propertyName(first)]), ...given.slice(1).map(expressionOf)]),
    );
  if (Object.hasOwn(SCALAR_FUNCTIONS, name) || Object.hasOwn(AGGREGATES, name))
    return proxyOf(make.call(name, [self, ...given.map(expressionOf)]));
  throw unknownMethod(name, [COMPARISONS, ARITHMETIC, METHODS, SCALAR_FUNCTIONS, AGGREGATES].flatMap(Object.keys));
}
