/**
 * AQL: queries on openEHR records, in process or on a server.
 *
 * @module querent/aql
 */
import type { Result, ResultAsync } from "neverthrow";
import type { Ast, Node } from "./ast/aql/nodes.js";
import { nodeSchemas } from "./ast/aql/schema.js";
import { astOf } from "./ast/node.js";
import { readStored } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { schemaModule } from "./builders/aql/schema-module.js";
import { canonical, type Query } from "./canonical/aql/print.js";
import { attempt } from "./core/attempt.js";
import type { Completions } from "./core/editor.js";
import type { QueryError } from "./core/error.js";
import { archetypesOf } from "./eval/aql/archetypes.js";
import { completeAt } from "./eval/aql/complete.js";
import { evaluateQuery, evaluateQuerySync, type Host } from "./eval/aql/evaluate.js";
import { explainQuery } from "./eval/aql/explain.js";
import type { Value } from "./eval/aql/json.js";
import type { UserFunction } from "./eval/aql/scope.js";
import { backendOf, type Source } from "./eval/aql/source.js";
import type { TerminologyResolver } from "./eval/aql/terminology.js";
import { typingAt } from "./eval/complete.js";
import type { Plan } from "./eval/plan.js";
import { type RunOptions, runAsync, runSync } from "./eval/run.js";
import { tokenize } from "./parse/aql/highlight.js";
import { parseQuery } from "./parse/aql/query.js";
import { type ParseOptions, textInput } from "./parse/input.js";
import { fhirService } from "./sources/aql/fhir.js";
import type { HttpOptions } from "./sources/http/endpoint.js";
import type { Literal, ParamsOf } from "./types/aql/expressions.js";
import type { Unselected } from "./types/aql/query.js";

export type * from "./ast/aql/nodes.js";
export { toBuilderCode } from "./builders/aql/code.js";
export * from "./builders/aql/functions.js";
export * from "./builders/aql/index.js";
export { equivalent } from "./canonical/aql/equivalent.js";
export { type Column, toJson } from "./eval/aql/json.js";
export { parse, template } from "./parse/aql/query.js";
export * from "./shared.js";
export { filesSource } from "./sources/aql/files.js";
export { memorySource } from "./sources/aql/memory.js";
export { type RestOptions, restSource } from "./sources/aql/rest.js";
export type {
  Aggregate,
  Aliased,
  Comparisons,
  Condition,
  Literal,
  Operand,
  OrderKey,
  Param,
  ParamsOf,
  Path,
  PathMethods,
  Tested,
  Uses,
} from "./types/aql/expressions.js";
export type { ClassName, ContainerName, Model, Primitives } from "./types/aql/model.js";
export type {
  Builder,
  ByName,
  ClassBuilder,
  ClassExpression,
  Containment,
  From,
  Selectable,
  Unselected,
  Variables,
} from "./types/aql/query.js";
export type { Query, Source, TerminologyResolver, UserFunction, Value };
export { canonical, tokenize };

/** Who answers a query's look-ups of terminology, when it runs in process. */
export interface TerminologyOptions {
  /** The FHIR R4 server for `expand`, `validate` and `subsumes` in `hl7.org/fhir/4.0`. A query cannot name another. */
  readonly fhir?: HttpOptions | undefined;
  /** Answers every other look-up. */
  readonly resolve?: TerminologyResolver | undefined;
}

/** The options of `evaluate`. */
export interface EvaluateOptions extends RunOptions {
  /** Your own single-row functions, by name in any case. */
  readonly functions?: Readonly<Record<string, UserFunction>> | undefined;
  /** For `TERMINOLOGY(…)` and `terminology://` URIs. */
  readonly terminology?: TerminologyOptions | undefined;
}

/** The options of `evaluate` for a query. Those of a builder must give each parameter that it uses. */
type OptionsFor<Q> = [ParamsOf<Q>] extends [never]
  ? [options?: EvaluateOptions]
  : [
      options: EvaluateOptions &
        Record<"params", Readonly<Record<ParamsOf<Q>, NonNullable<Literal> | readonly NonNullable<Literal>[]>>>,
    ];

/** The result of a query: a builder, an AST or text. */
export type ValueOf<Q> = Q extends Record<"~rows", readonly [infer Cells, infer Named]> ? Value<Cells, Named> : Value;

/** A query that can be run. For one that is not finished it is what that lacks, which the compiler then shows. */
type Whole<Q> = Q extends Unselected ? Q["~needs"] : Q;

const SCHEMAS = /* @__PURE__ */ nodeSchemas();

/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions): Result<Ast, QueryError> {
  const parse = (text: string, limits: ParseOptions["limits"]): Ast => astFrom(text, { limits });
  return attempt(() =>
    readStored<Ast>(value, { roots: ["select"], schemas: SCHEMAS, print: canonical, parse }, options?.limits),
  );
}

/** Visits every node, each before those that it holds. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(astOf(query, "select"), visitor);
}

/** Runs a query on records in memory, or sends it to a server. */
export function evaluate<Q extends Query | Unselected | string>(
  query: Whole<Q>,
  source: Source,
  ...options: OptionsFor<Q>
): ResultAsync<ValueOf<Q>, QueryError>;
export function evaluate(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Value, QueryError> {
  return runAsync(options, (run) => evaluateQuery(astFrom(query, options), source, hostOf(options), run));
}

/** {@link evaluate} without waiting, for a source in memory. */
export function evaluateSync<Q extends Query | Unselected | string>(
  query: Whole<Q>,
  source: Source,
  ...options: OptionsFor<Q>
): Result<ValueOf<Q>, QueryError>;
export function evaluateSync(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): Result<Value, QueryError> {
  return runSync(options, (run) => evaluateQuerySync(astFrom(query, options), source, hostOf(options), run));
}

/** What a query would look up in the index, or send to a server. It reads no record. */
export function explain(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Plan, QueryError> {
  return runAsync(options, (run) => explainQuery(astFrom(query, options), source, hostOf(options), run));
}

/** What may stand at an offset of unfinished text: keywords, classes, attributes and, with records, their archetypes. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, () => {
    const backend = source && backendOf(source);
    return completeAt(text, typingAt(text, offset, tokenize), backend?.kind === "store" ? backend : undefined);
  });
}

/** The text of a TypeScript module with named, typed paths for each archetype in the records, or in 200 of a server's. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, async (run) => {
    const backend = backendOf(source);
    return schemaModule(archetypesOf(backend.kind === "store" ? backend : await backend.sample(run), run));
  });
}

function hostOf(options: EvaluateOptions | undefined): Host {
  const { fhir, resolve } = options?.terminology ?? {};
  return { functions: options?.functions, terminology: { service: fhir && fhirService(fhir), resolve } };
}

function astFrom(query: Query | string, options?: ParseOptions): Ast {
  return typeof query === "string" ? parseQuery(textInput(query, options)) : astOf(query, "select");
}
