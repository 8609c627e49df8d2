/** The ways to start a query or an expression. */
import type { HasAst } from "../../ast/node.js";
import { statementsOf } from "../../ast/qql/block.js";
import * as make from "../../ast/qql/constructors.js";
import type { Ast, Piece, Query, QueryNode } from "../../ast/qql/nodes.js";
import * as strings from "../../ast/qql/strings.js";
import { canonical } from "../../canonical/qql/print.js";
import { QueryError } from "../../core/error.js";
import { isObject, isPlainObject } from "../../core/json.js";
import type { Classes } from "../../types/qql/blocks.js";
import type { Operand } from "../../types/qql/expression.js";
import type { Model } from "../../types/qql/model.js";
import type { AnyBuilder, AnyExpr, Arguments, TextPiece } from "../../types/qql/untyped.js";
import { argumentsOf, expressionOf, needsParentheses, proxyOf } from "./expression.js";
import { builderOf } from "./query.js";
import { bareFunction } from "./rows.js";

/**
 * A typed builder for each class of a model that is written `as const`.
 *
 * @example
 * const { Person } = forModel(model);
 * Person.where((p) => p.Active).select((p) => [p.LastName]); // Person { select { LastName; } where { Active; } }
 */
export function forModel<const M extends Model>(model: M): Classes<M["classes"]> {
  const names = Object.values(model.classes).flatMap(({ properties, relations, loadgroups }) =>
    Object.keys({ ...properties, ...relations, ...loadgroups }),
  );
  const members = new Set(names.map((name) => name.toLowerCase()));
  return Object.fromEntries(
    Object.keys(model.classes).map((name) => [name, builderOf(make.classOf(name), { members })]),
  ) as never;
}

/** `Class` or `Model.Class`: a query with no model. */
export function from(className: string, modelName?: string): AnyBuilder {
  return builderOf(make.classOf(className, modelName));
}

/** A builder that goes on from a query. In its callbacks a member is the model's, even if a variable of the query has that name. */
export function extend(query: Query): AnyBuilder {
  const { from: start, grouped, block } = make.queryOf(query);
  const foreign = new Set(block.var.map(({ name }) => name.toLowerCase()));
  return builderOf(start, { foreign }, { statements: statementsOf(block), isGrouped: grouped });
}

/** `class Name`: all objects of a class, as an ad-hoc relation. */
export function classOf(className: string, modelName?: string): AnyExpr {
  return proxyOf(make.classOf(className, modelName));
}

/** `$name`, one of the option `params`. */
export function param(name: string): AnyExpr {
  return proxyOf(make.parameter(name));
}

/** A constant or a set as an expression, so that methods can be called on it. With `options`, a string is `'…'` or `@'…'`. */
export function literal(value: Operand, options?: { readonly verbatim: boolean }): AnyExpr {
  if (!options) return proxyOf(expressionOf(value));
  if (typeof value !== "string" || (!options.verbatim && /[\r\n]/.test(value)))
    throw new QueryError("usage", "expected a string, and only a verbatim one may hold a line break");
  return proxyOf(make.string(value, options.verbatim));
}

/** A number as it is written, such as `"2.50"`, `"1_000"` or `"0.5f"`. */
export function number(digits: string): AnyExpr {
  return proxyOf(make.number(digits));
}

/** `Now` */
export function now(): AnyExpr {
  return proxyOf(needsParentheses("Now") ? make.call("Now", []) : bareFunction("Now"));
}

/** `Name(a, b, name: c)`: a function by its name, such as one of the option `functions`. An object holds named arguments. */
export function call(name: string, ...given: Arguments): AnyExpr {
  const [first = "", second, ...more] = String(name).split(".");
  const values = argumentsOf(given);
  return proxyOf(
    second === undefined || more.length > 0
      ? make.call(name, values)
      : make.path(make.name(first, needsParentheses(first)), [make.method(second, values)]),
  );
}

/**
 * `"text {hole} <group>"`
 *
 * @example
 * formatted([p.LastName, ": ", { value: p.Salary, format: "N2" }]); // "{LastName}: {Salary:N2}"
 * formatted([{ group: [[p.LastName, ", ", p.FirstName], ["nobody"]] }]); // "<{LastName}, {FirstName}??nobody>"
 */
export function formatted(pieces: readonly TextPiece[], options?: { readonly verbatim: boolean }): AnyExpr {
  return proxyOf(strings.formatted(pieces.map(pieceOf), options?.verbatim));
}

function pieceOf(given: TextPiece): Piece {
  if (typeof given === "string") return strings.constant(given);
  if (!isObject(given) || !isPlainObject(given)) return strings.hole(expressionOf(given));
  if ("group" in given) return strings.formattingGroup((given.group as TextPiece[][]).map((part) => part.map(pieceOf)));
  if ("escaped" in given) return strings.spelt(given.escaped as string);
  const { value, format } = given as { value: unknown; format: string };
  if (/['\r\n]|\\$/.test(format.replace(/'[^']*'/g, " ")))
    throw new QueryError("usage", "a hole cannot hold this format", { hint: "use formattedAs" });
  return strings.hole(expressionOf(value), format);
}

/** `dynamic Name(a, b) { … }`: a text of snippets alone, to put before queries that `include` them. */
export function snippets(
  ...declared: readonly {
    readonly name: string;
    readonly parameters?: readonly string[];
    body(block: AnyBuilder): HasAst<Ast>;
  }[]
): HasAst<Ast> {
  if (declared.length === 0) throw new QueryError("usage", "expected at least one snippet");
  const ast = make.snippets(
    declared.map(({ name, parameters = [], body }) =>
      make.snippet(name, parameters, (body(from(name)).ast as QueryNode).block),
    ),
  );
  return Object.freeze({ ast, toString: () => canonical(ast) });
}
