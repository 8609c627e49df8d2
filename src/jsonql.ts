/**
 * jsonQL: patterns over linked JSON objects.
 *
 * @module querent/jsonql
 */
import type { Result, ResultAsync } from "neverthrow";
import { ROOTS, rootOf } from "./ast/jsonql/constructs.js";
import type { Ast, Node, Query, Scalar } from "./ast/jsonql/nodes.js";
import { nodeSchemas } from "./ast/jsonql/schema.js";
import { readStored } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { schemaModule } from "./builders/jsonql/schema-module.js";
import { canonical } from "./canonical/jsonql/print.js";
import { attempt } from "./core/attempt.js";
import type { Completions } from "./core/editor.js";
import type { QueryError } from "./core/error.js";
import { typingAt } from "./eval/complete.js";
import { completeAt } from "./eval/jsonql/complete.js";
import { prepare } from "./eval/jsonql/evaluate.js";
import type { EvaluateOptions } from "./eval/jsonql/options.js";
import { samplesOf } from "./eval/jsonql/samples.js";
import { backendOf, type Source } from "./eval/jsonql/source.js";
import { type Plan, plan } from "./eval/plan.js";
import { type RunOptions, runAsync, runSync } from "./eval/run.js";
import { type ParseOptions, templateInput, textInput } from "./parse/input.js";
import { tokenize } from "./parse/jsonql/highlight.js";
import { parseQuery } from "./parse/jsonql/query.js";
import type { ValueOf } from "./types/jsonql/construct.js";

export type * from "./ast/jsonql/nodes.js";
export { toBuilderCode } from "./builders/jsonql/code.js";
export * from "./builders/jsonql/index.js";
export { equivalent } from "./canonical/jsonql/equivalent.js";
export { toJson, type Value } from "./eval/jsonql/evaluate.js";
export type { UserFunction } from "./eval/jsonql/options.js";
export * from "./shared.js";
export { filesSource } from "./sources/jsonql/files.js";
export { memorySource } from "./sources/jsonql/memory.js";
export type {
  Builder,
  ItemValue,
  Join,
  Mode,
  NameMap,
  ObjectPattern,
  Pair,
  ValueOf,
} from "./types/jsonql/construct.js";
export type {
  Aggregate,
  AnyExpr,
  AnyMethods,
  Comparable,
  Computed,
  Expr,
  Gives,
  Modifiers,
  Omitted,
  Operand,
  OrderKey,
  Pointing,
  Ref,
  Subject,
  Typed,
} from "./types/jsonql/expression.js";
export type { EvaluateOptions, Source };
export { canonical, tokenize };

const SCHEMAS = /* @__PURE__ */ nodeSchemas();

/** Reads query text. */
export function parse(text: string, options?: ParseOptions): Result<Ast, QueryError> {
  return attempt(() => parseQuery(textInput(text, options)));
}

/**
 * Reads query text with holes. A hole is always one value, or after `in` a list of them, and never syntax.
 *
 * @example
 * template`{title where author = ${user}}`;
 */
export function template(
  strings: TemplateStringsArray,
  ...values: readonly (Scalar | readonly Scalar[])[]
): Result<Ast, QueryError> {
  return attempt(() => parseQuery(templateInput(strings, values)));
}

/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions): Result<Ast, QueryError> {
  const reread = (text: string, limits: ParseOptions["limits"]): Ast => astFrom(text, { limits });
  return attempt(() =>
    readStored<Ast>(value, { roots: ROOTS, schemas: SCHEMAS, print: canonical, parse: reread }, options?.limits),
  );
}

/** Visits every node, each before those that it holds. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(rootOf(query), visitor);
}

/** Runs a query. The result has a value for each row. */
export function evaluate<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<ValueOf<Q>, QueryError> {
  return runAsync(options, (run) => prepare(astFrom(query, options), source, run, options).rows() as ValueOf<Q>);
}

/** {@link evaluate} without waiting. */
export function evaluateSync<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): Result<ValueOf<Q>, QueryError> {
  return runSync(options, (run) => prepare(astFrom(query, options), source, run, options).rows() as ValueOf<Q>);
}

/** The order in which a query's variables would be bound, and the index that finds each. */
export function explain(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Plan, QueryError> {
  return runAsync(options, (run) => plan(prepare(astFrom(query, options), source, run, options).steps));
}

/** What may stand at an offset of unfinished text: keywords, functions, labels and, with a source, its properties. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, () => completeAt(text, typingAt(text, offset, tokenize), source && backendOf(source)));
}

/** The text of a TypeScript module with an interface for each `type` of object in the source. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, (run) => schemaModule((reference) => samplesOf(backendOf(source), reference, run)));
}

function astFrom(query: Query | string, options?: ParseOptions): Ast {
  return typeof query === "string" ? parseQuery(textInput(query, options)) : rootOf(query);
}
