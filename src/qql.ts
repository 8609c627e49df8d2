/**
 * QQL: queries over a model of classes and relations.
 *
 * @module querent/qql
 */
import type { Result, ResultAsync } from "neverthrow";
import { ROOTS, rootOf } from "./ast/qql/constructors.js";
import type { Ast, Node, Query } from "./ast/qql/nodes.js";
import { nodeSchemas } from "./ast/qql/schema.js";
import { readStored } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { schemaModule } from "./builders/qql/schema-module.js";
import { canonical } from "./canonical/qql/print.js";
import { attempt } from "./core/attempt.js";
import type { Completions } from "./core/editor.js";
import { QueryError } from "./core/error.js";
import { typingAt } from "./eval/complete.js";
import { type Plan, plan } from "./eval/plan.js";
import { bind } from "./eval/qql/bind/index.js";
import type { Bound } from "./eval/qql/bound.js";
import { execute } from "./eval/qql/compile/index.js";
import { completeAt } from "./eval/qql/complete.js";
import type { EvaluateOptions } from "./eval/qql/evaluate.js";
import { backendOf, type Source } from "./eval/qql/source.js";
import { type Run, type RunOptions, runAsync, runSync } from "./eval/run.js";
import { type ParseOptions, templateInput } from "./parse/input.js";
import { tokenize } from "./parse/qql/highlight.js";
import { parseQuery, parseText } from "./parse/qql/query.js";
import type { ValueOf } from "./types/qql/blocks.js";

export type * from "./ast/qql/nodes.js";
export { merge, type RootExpression, rootScope, type Scope, type Section } from "./ast/qql/scopes.js";
export { toBuilderCode } from "./builders/qql/code.js";
export * from "./builders/qql/index.js";
export { equivalent } from "./canonical/qql/equivalent.js";
export { toJson } from "./eval/qql/evaluate.js";
export * from "./shared.js";
export { filesSource, type QqlFileOptions } from "./sources/qql/files.js";
export { type Data, memorySource } from "./sources/qql/memory.js";
export type {
  Builder,
  Classes,
  Element,
  Members,
  ObjectMethods,
  Objects,
  Picked,
  Row,
  RowMethods,
  Sections,
  Selectable,
  Selected,
  Site,
  Some,
  Spread,
  Top,
  Value,
  ValueOf,
  Variables,
} from "./types/qql/blocks.js";
export type {
  Common,
  Comparable,
  Expr,
  Kind,
  Lists,
  Mapped,
  Of,
  One,
  Operand,
  Ordered,
  OrderKey,
  Rank,
  Reach,
  Sensitivity,
  Test,
  Typed,
  Variable,
} from "./types/qql/expression.js";
export type * from "./types/qql/functions.js";
export type { Loaded, PropertyValue } from "./types/qql/members.js";
export type * from "./types/qql/model.js";
export type * from "./types/qql/untyped.js";
export type { EvaluateOptions, Source };
export { canonical, tokenize };

const SCHEMAS = /* @__PURE__ */ nodeSchemas();

/** Reads query text. The AST is its normalized form, with snippets spliced in. */
export function parse(text: string, options?: ParseOptions): Result<Ast, QueryError> {
  return attempt(() => parseText(text, options));
}

/**
 * Reads query text with holes. A hole is always one value, and never syntax. An array is a set.
 *
 * @example
 * template`Person { where LastName = ${name} }`;
 */
export function template(strings: TemplateStringsArray, ...values: readonly unknown[]): Result<Ast, QueryError> {
  return attempt(() => parseQuery(templateInput(strings, values)));
}

/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions): Result<Ast, QueryError> {
  const reread = (text: string, limits: ParseOptions["limits"]): Ast => parseText(text, { limits });
  return attempt(() =>
    readStored<Ast>(value, { roots: ROOTS, schemas: SCHEMAS, print: canonical, parse: reread }, options?.limits),
  );
}

/** Visits every node, each before those that it holds. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(rootOf(query), visitor);
}

/** Runs a query. Its names and types are checked against the model before any row is read. */
export function evaluate<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<ValueOf<Q>, QueryError> {
  return runAsync(options, async (run) => {
    const backend = backendOf(source);
    return execute(await backend.load(planOf(query, source, run, options), run), run, backend.store) as ValueOf<Q>;
  });
}

/** {@link evaluate} without waiting, for a source in memory. */
export function evaluateSync<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): Result<ValueOf<Q>, QueryError> {
  return runSync(options, (run) => {
    const { store } = backendOf(source);
    if (!store) throw new QueryError("usage", "a database cannot be read without waiting", { hint: "use evaluate" });
    return execute(planOf(query, source, run, options), run, store) as ValueOf<Q>;
  });
}

/** What a query would read, and in which steps. For a database: its SQL, and what stays local and why. */
export function explain(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Plan, QueryError> {
  return runAsync(options, async (run) =>
    plan(await backendOf(source).explain(planOf(query, source, run, options), run)),
  );
}

/** What may stand at an offset of unfinished text: keywords, functions, variables and, with a source, its classes and members. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, () =>
    completeAt(text, typingAt(text, offset, tokenize), source && backendOf(source).catalog),
  );
}

/** The text of a TypeScript module with the source's model `as const`, and a builder for each class. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, () => schemaModule(backendOf(source).catalog.model));
}

function planOf(query: Query | string, source: Source, run: Run, options: EvaluateOptions | undefined): Bound {
  return bind(
    typeof query === "string" ? parseText(query, options) : rootOf(query),
    backendOf(source).catalog,
    run,
    options?.functions,
  );
}
