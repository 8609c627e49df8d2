/**
 * d2ql: pipelines over a DHIS2 server, files, or rows in memory.
 *
 * @module querent/d2ql
 */
import type { Result, ResultAsync } from "neverthrow";
import type { FunctionOptions } from "./ast/d2ql/functions.js";
import type { Ast, Node } from "./ast/d2ql/program-nodes.js";
import { SCHEMAS } from "./ast/d2ql/schema.js";
import { astOf } from "./ast/node.js";
import { readStored } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { programCode } from "./builders/d2ql/code.js";
import { schemaModule } from "./builders/d2ql/schema-module.js";
import { programKey } from "./canonical/d2ql/equivalent.js";
import { printProgram } from "./canonical/d2ql/print.js";
import type { CanonicalOptions } from "./canonical/print.js";
import { attempt } from "./core/attempt.js";
import type { Completions } from "./core/editor.js";
import type { QueryError } from "./core/error.js";
import type { Json } from "./core/json.js";
import { typingAt } from "./eval/complete.js";
import { completeAt } from "./eval/d2ql/complete.js";
import { prepareAsync, runProgram, runProgramSync, type StreamPart, streamProgram } from "./eval/d2ql/evaluate.js";
import { explainProgram } from "./eval/d2ql/explain.js";
import type { EvaluateOptions } from "./eval/d2ql/prepare.js";
import { backendOf, type Folder, type Source } from "./eval/d2ql/source.js";
import type { Plan } from "./eval/plan.js";
import { type RunOptions, runAsync, runStream, runSync } from "./eval/run.js";
import { tokenize } from "./parse/d2ql/highlight.js";
import { functionNames, parseProgram } from "./parse/d2ql/query.js";
import { type ParseOptions, templateInput, textInput } from "./parse/input.js";
import type { Query, ValueOf } from "./types/d2ql/pipeline.js";

export type { FunctionOptions, HostFunction } from "./ast/d2ql/functions.js";
export type * from "./ast/d2ql/nodes.js";
export type * from "./ast/d2ql/program-nodes.js";
export { $index, $rows, $this, entries, param, value } from "./builders/d2ql/expression.js";
export * from "./builders/d2ql/index.js";
export { toJson, type Value } from "./eval/d2ql/json.js";
export * from "./shared.js";
export { type Dhis2Options, dhis2Source } from "./sources/d2ql/dhis2/source.js";
export { filesSource } from "./sources/d2ql/files.js";
export { memorySource } from "./sources/d2ql/memory.js";
export type {
  AnyExpr,
  AnyFields,
  AnyMethods,
  Body,
  CollectionFunctions,
  Column,
  Expr,
  Fields,
  ItemFunctions,
  Labels,
  Methods,
  Numeric,
  Operators,
  OrderKey,
  Test,
  Text,
} from "./types/d2ql/expression.js";
export type {
  Builder,
  ColumnSpec,
  Library,
  Pipeline,
  Query,
  Reshaped,
  Selected,
  Subscripted,
  ValueOf,
} from "./types/d2ql/pipeline.js";
export type * from "./types/d2ql/resources.js";
export type { AllRows, Count, Operand, Typed, Unchecked } from "./types/d2ql/values.js";
export type { EvaluateOptions, Folder, Source, StreamPart };
export { tokenize };

/** Reads a program, and refuses every static error that does not depend on the source or the parameters. */
export function parse(text: string, options?: ParseOptions & FunctionOptions): Result<Ast, QueryError> {
  return attempt(() => parseProgram(textInput(text, options), functionNames(options)));
}

/**
 * Reads a program with holes. A hole is always one value, and never syntax.
 *
 * @example
 * template`dataElements | where name like ${typedByUser} | limit ${10}`;
 */
export function template(strings: TemplateStringsArray, ...values: readonly (Json | Date)[]): Result<Ast, QueryError> {
  return attempt(() => parseProgram(templateInput(strings, values)));
}

/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions & FunctionOptions): Result<Ast, QueryError> {
  const reread = (text: string, limits: ParseOptions["limits"]): Ast =>
    parseProgram(textInput(text, { limits }), functionNames(options));
  return attempt(() =>
    readStored<Ast>(
      value,
      { roots: ["program"], schemas: SCHEMAS, print: printProgram, parse: reread },
      options?.limits,
    ),
  );
}

/** The normalized text. */
export function canonical(query: Query, options?: CanonicalOptions): string {
  return printProgram(queryAst(query), options?.pretty);
}

/**
 * Whether two programs must give the same result. It sees past mirrored comparisons, renamed parameters, and the order
 * of definitions and of operands that commute and cannot fail.
 */
export function equivalent(a: Query, b: Query): boolean {
  return programKey(queryAst(a)) === programKey(queryAst(b));
}

/** Visits every node, each before those that it holds. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(queryAst(query), visitor);
}

/** One expression, in JavaScript and TypeScript alike, that builds the program from this module's exports. */
export function toBuilderCode(query: Query): string {
  return programCode(queryAst(query));
}

/** Runs a program. The result is an array of rows, or the single value of a `count`, a `fold` or an expression. */
export function evaluate<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<ValueOf<Q>, QueryError> {
  return runAsync(
    options,
    async (run) => (await runProgram(await prepareAsync(astFrom(query, options), source, run, options))) as ValueOf<Q>,
  );
}

/** {@link evaluate} without waiting, for a source in memory. */
export function evaluateSync<Q extends Query | string>(
  query: Q,
  source: Source,
  options?: EvaluateOptions,
): Result<ValueOf<Q>, QueryError> {
  return runSync(options, (run) => runProgramSync(astFrom(query, options), source, run, options) as ValueOf<Q>);
}

/** {@link evaluate} in parts, for a result too large to hold. An error is the last part. */
export function evaluateStream(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): AsyncIterable<Result<StreamPart, QueryError>> {
  return runStream(options, async (run) =>
    streamProgram(await prepareAsync(astFrom(query, options), source, run, options)),
  );
}

/** The request that a run would send, and the stages that stay local, with the reason. It reads no rows. */
export function explain(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Plan, QueryError> {
  return runAsync(options, async (run) =>
    explainProgram(await prepareAsync(astFrom(query, options), source, run, options)),
  );
}

/** What may stand at an offset of unfinished text: stages, functions and, with a source, its resources and fields. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, async (run) =>
    completeAt(typingAt(text, offset, tokenize), source && (await backendOf(source).describe(run, 100)), false),
  );
}

/** The text of a TypeScript module with a typed root for each resource, from a server's schemas or from the first 100,000 rows. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, async (run) => schemaModule(await backendOf(source).describe(run, 100_000)));
}

function astFrom(query: Query | string, options?: ParseOptions & FunctionOptions): Ast {
  return typeof query === "string" ? parseProgram(textInput(query, options), functionNames(options)) : queryAst(query);
}

function queryAst(query: Query): Ast {
  return astOf<Ast>(query, "program");
}
