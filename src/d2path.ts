/**
 * d2path: the expressions of d2ql, on any JSON value.
 *
 * @module querent/d2path
 */
import type { Result, ResultAsync } from "neverthrow";
import type { FunctionOptions } from "./ast/d2ql/functions.js";
import type { Expression as Ast, ExpressionPart as Node } from "./ast/d2ql/nodes.js";
import { SCHEMAS } from "./ast/d2ql/schema.js";
import { EXPRESSION_TYPES } from "./ast/d2ql/vocabulary.js";
import { astOf } from "./ast/node.js";
import { readStored } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { loneCode } from "./builders/d2ql/code.js";
import type { Query } from "./builders/d2ql/lone.js";
import { SampleType } from "./builders/sample-types.js";
import { loneExpressionKey } from "./canonical/d2ql/equivalent.js";
import { printExpression } from "./canonical/d2ql/print-expression.js";
import type { CanonicalOptions } from "./canonical/print.js";
import { attempt } from "./core/attempt.js";
import { checkedJson } from "./core/checked-json.js";
import type { Completions } from "./core/editor.js";
import type { QueryError } from "./core/error.js";
import type { Json } from "./core/json.js";
import { DEFAULT_LIMITS } from "./core/limits.js";
import { typingAt } from "./eval/complete.js";
import { completeAt } from "./eval/d2ql/complete.js";
import { runExpression } from "./eval/d2ql/evaluate.js";
import { type Plan, plan } from "./eval/plan.js";
import { type RunOptions, runAsync, runSync } from "./eval/run.js";
import { tokenize } from "./parse/d2ql/highlight.js";
import { functionNames, parseLoneExpression } from "./parse/d2ql/query.js";
import { type ParseOptions, templateInput, textInput } from "./parse/input.js";

export type { FunctionOptions, HostFunction } from "./ast/d2ql/functions.js";
export type * from "./ast/d2ql/nodes.js";
export { $index, $this, entries, param, value } from "./builders/d2ql/expression.js";
export * from "./builders/d2ql/lone.js";
export { toJson } from "./eval/d2ql/json.js";
export * from "./shared.js";
export type { AnyExpr, Expr } from "./types/d2ql/expression.js";
export type { Ast, Node };
export { tokenize };

/** The options of `evaluate`. */
export interface EvaluateOptions extends RunOptions, FunctionOptions {}

/** A result: the items of the collection. */
export type Value = Json[];

/** The result of an expression: a builder, an AST or text. */
export type ValueOf<Q> = Q extends { readonly ast: Ast; readonly "~result"?: infer Items } ? Items : Value;

/** Reads an expression. */
export function parse(text: string, options?: ParseOptions & FunctionOptions): Result<Ast, QueryError> {
  return attempt(() => parseLoneExpression(textInput(text, options), functionNames(options)));
}

/** Reads an expression with holes. A hole is always one value, and never syntax. */
export function template(strings: TemplateStringsArray, ...values: readonly (Json | Date)[]): Result<Ast, QueryError> {
  return attempt(() => parseLoneExpression(templateInput(strings, values)));
}

/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions & FunctionOptions): Result<Ast, QueryError> {
  const reread = (text: string, limits: ParseOptions["limits"]): Ast => astFrom(text, { ...options, limits });
  return attempt(() =>
    readStored<Ast>(
      value,
      { roots: EXPRESSION_TYPES, schemas: SCHEMAS, print: printExpression, parse: reread },
      options?.limits,
    ),
  );
}

/** The normalized text. */
export function canonical(query: Query, options?: CanonicalOptions): string {
  return printExpression(queryAst(query), options?.pretty);
}

/** Whether two expressions must give the same result. It sees past mirrored comparisons and operands that commute. */
export function equivalent(a: Query, b: Query): boolean {
  return loneExpressionKey(queryAst(a)) === loneExpressionKey(queryAst(b));
}

/** Visits every node, each before those that it holds. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(queryAst(query), visitor);
}

/** One expression, in JavaScript and TypeScript alike, that builds this one from the module's exports. */
export function toBuilderCode(query: Query): string {
  return loneCode(queryAst(query));
}

/** Evaluates an expression on a JSON value. An array is a collection of its elements. */
export function evaluate<Q extends Query | string>(
  query: Q,
  input: unknown,
  options?: EvaluateOptions,
): ResultAsync<ValueOf<Q>, QueryError> {
  return runAsync(options, (run) => runExpression(astFrom(query, options), input, run, options) as ValueOf<Q>);
}

/** {@link evaluate} without waiting. */
export function evaluateSync<Q extends Query | string>(
  query: Q,
  input: unknown,
  options?: EvaluateOptions,
): Result<ValueOf<Q>, QueryError> {
  return runSync(options, (run) => runExpression(astFrom(query, options), input, run, options) as ValueOf<Q>);
}

/** The plan, which is always one local step. */
export function explain(
  query: Query | string,
  _input?: unknown,
  options?: EvaluateOptions,
): ResultAsync<Plan, QueryError> {
  return runAsync(options, () => plan([{ kind: "local", text: printExpression(astFrom(query, options)) }]));
}

/** What may stand at an offset of unfinished text: functions and, with an input, its fields. */
export function complete(text: string, offset: number, input?: unknown): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, () => {
    const samples = new Map([["input", [input ?? null].flat().slice(0, 100) as Json[]]]);
    return completeAt(typingAt(text, offset, tokenize), { samples }, true);
  });
}

/** The text of a TypeScript module with the type of a sample input, for `input<Input>()`. */
export function generateTypes(input: unknown): ResultAsync<string, QueryError> {
  return runAsync(undefined, () => {
    const type = new SampleType();
    for (const item of [checkedJson(input, "the input", DEFAULT_LIMITS.maxDepth)].flat()) type.add(item ?? undefined);
    return `export type Input = ${type.text()};\n`;
  });
}

function astFrom(query: Query | string, options?: ParseOptions & FunctionOptions): Ast {
  if (typeof query !== "string") return queryAst(query);
  return parseLoneExpression(textInput(query, options), functionNames(options));
}

function queryAst(query: Query): Ast {
  return astOf<Ast>(query, ...EXPRESSION_TYPES);
}
