/**
 * Daf queries: scalars, vectors and matrices along named axes, as in single-cell data.
 *
 * @module querent/daf
 */

import { err, ok, type Result, type ResultAsync } from "neverthrow";
import { queryAst } from "./ast/daf/constructors.js";
import { dimensionsOf, isAxisAst, nameAxisOf } from "./ast/daf/inspect.js";
import type { Ast, Kind, Node, Query } from "./ast/daf/nodes.js";
import { NODE_SCHEMAS } from "./ast/daf/schema.js";
import type { Literal } from "./ast/daf/values.js";
import { readStored, type StoredFormat } from "./ast/stored.js";
import { type Visitor, walkNodes } from "./ast/walk.js";
import { schemaModule } from "./builders/daf/schema-module.js";
import { canonical } from "./canonical/daf/print.js";
import { attempt } from "./core/attempt.js";
import type { Completions } from "./core/editor.js";
import type { QueryError } from "./core/error.js";
import { completeUnfinished } from "./eval/daf/complete.js";
import { describeStore, type PropertyInfo } from "./eval/daf/describe.js";
import { type EvaluateOptions, evaluateQuery } from "./eval/daf/evaluate.js";
import { isFaultOfQuery, type Survey, survey } from "./eval/daf/explain.js";
import { type DataFrame, evaluateFrame } from "./eval/daf/frame.js";
import type { ValueOf, Whole } from "./eval/daf/result.js";
import { dropResults } from "./eval/daf/results/cache.js";
import { schemaOf } from "./eval/daf/schema.js";
import { Source } from "./eval/daf/source.js";
import { finish, finishSync, mustWait } from "./eval/daf/task.js";
import type { Value } from "./eval/daf/value.js";
import { type Plan, plan } from "./eval/plan.js";
import { type RunOptions, runAsync, runSync } from "./eval/run.js";
import { type FrameColumn, frameColumns, frameRows } from "./parse/daf/frame.js";
import { ofKind, parseQuery } from "./parse/daf/query.js";
import { readUnfinished } from "./parse/daf/unfinished.js";
import { type ParseOptions, templateInput, textInput } from "./parse/input.js";
import type { Unfinished } from "./types/daf/scalars.js";
import type { KindOfText } from "./types/daf/text.js";

export type { Dtype, FloatDtype, IntegerDtype, NumericDtype } from "./ast/daf/dtypes.js";
export type * from "./ast/daf/nodes.js";
export { toBuilderCode } from "./builders/daf/code.js";
export * from "./builders/daf/custom.js";
export * from "./builders/daf/index.js";
export * from "./builders/daf/operations.js";
export { equivalent } from "./canonical/daf/equivalent.js";
export { type EscapeOptions, escapeValue, unescapeValue } from "./canonical/daf/escape.js";
export type { ArrayOf } from "./eval/daf/elements.js";
export { type JsonElement, type JsonOfKind, toJson } from "./eval/daf/json.js";
export type { ValueOf, ValueOfKind } from "./eval/daf/result.js";
export type { MatrixValue, NamesValue, ScalarValue, SparseParts, Value, VectorValue } from "./eval/daf/value.js";
export { tokenize } from "./parse/daf/highlight.js";
export * from "./shared.js";
export { chainDaf } from "./sources/daf/chain.js";
export type * from "./sources/daf/data.js";
export { type MemorySource, memorySource } from "./sources/daf/memory.js";
export { filesSource, openDaf } from "./sources/daf/open.js";
export type { AnnDataNames, DafOpenOptions } from "./sources/daf/options.js";
export type * from "./types/daf/comparisons.js";
export type {
  Always,
  CountDtype,
  DtypeRule,
  Eltwise,
  Keeps,
  Reduction,
  ToFloat,
  ToInteger,
  ToTotal,
  ToUnsigned,
} from "./types/daf/dtypes.js";
export type * from "./types/daf/frames.js";
export type { Grouped, IfEmpty } from "./types/daf/groups.js";
export type * from "./types/daf/parameters.js";
export type {
  Builder,
  ColumnEntry,
  Entry,
  Finished,
  MatrixEntry,
  NewMatrixEntry,
  NewScalar,
  NewVectorEntry,
  ScalarBuilder,
  SecondAxis,
  Unfinished,
  VectorEntry,
} from "./types/daf/scalars.js";
export type { Schema, VectorsOf } from "./types/daf/schema.js";
export type * from "./types/daf/starts.js";
export type {
  CountBuilder,
  ElementSteps,
  Fresh,
  IfMissing,
  Key,
  KeyIfMissing,
  KeySteps,
  Lookups,
  MatrixBuilder,
  MatrixSteps,
  OpenColumnGroup,
  OpenColumns,
  OpenGroup,
  OpenMask,
  OpenRowGroup,
  Slice,
  Sliced,
  SliceIfMissing,
  SliceLookup,
  States,
  Term,
  VectorBuilder,
  VectorLookup,
  VectorSteps,
} from "./types/daf/states.js";
export type { DataFrame, EvaluateOptions, FrameColumn, KindOfText, Literal, PropertyInfo, Source };
export { canonical };

/** The options of {@link parse} and {@link fromJson} that ask for one kind of query. */
export interface KindOptions<K extends Kind = Kind> extends ParseOptions {
  /** The kind of result that the query must give. Any other is a `"type"` error. */
  readonly kind: K;
}

/**
 * Reads query text, which must give one kind of result.
 *
 * @example
 * parse(typedByUser, { kind: "matrix" }); // Result<Ast<"matrix">, QueryError>
 */
export function parse<K extends Kind>(text: string, options: KindOptions<K>): Result<Ast<K>, QueryError>;
/**
 * Reads query text. Of a string literal, the compiler knows the kind.
 *
 * @example
 * parse("@ cell : donor"); // Result<Ast<"vector">, QueryError>
 */
export function parse<Text extends string>(
  text: Text,
  options?: ParseOptions,
): Result<Ast<KindOfText<Text>>, QueryError>;
export function parse(text: string, options?: Partial<KindOptions>): Result<Ast, QueryError> {
  return attempt(() => ofKind(parseQuery(textInput(text, options)), options?.kind));
}

/**
 * Reads query text with holes. A hole is always one name or value, and never syntax.
 *
 * @example
 * template`@ cell [ donor = ${donor} ] : age`;
 */
export function template(strings: TemplateStringsArray, ...values: readonly Literal[]): Result<Ast, QueryError> {
  return attempt(() => parseQuery(templateInput(strings, values)));
}

const STORED: StoredFormat<Ast> = {
  roots: ["daf"],
  schemas: NODE_SCHEMAS,
  print: canonical,
  parse: (text, limits) => astFrom(text, { limits }),
};

/** Reads an AST that was stored or sent, which must give one kind of result. */
export function fromJson<K extends Kind>(value: unknown, options: KindOptions<K>): Result<Ast<K>, QueryError>;
/** Reads an AST that was stored or sent, with the same checks as {@link parse}. */
export function fromJson(value: unknown, options?: ParseOptions): Result<Ast, QueryError>;
export function fromJson(value: unknown, options?: Partial<KindOptions>): Result<Ast, QueryError> {
  return attempt(() => ofKind(readStored(value, STORED, options?.limits), options?.kind));
}

/** Visits the query and then each of its operators, in the order written. */
export function walk(query: Query, visitor: Visitor<Node>): void {
  walkNodes<Node>(queryAst(query), visitor);
}

/** The dimensions of a query's result: -1 for names, 0 for a scalar, 1 for a vector and 2 for a matrix. */
export function queryResultDimensions(query: Query | string): Result<-1 | 0 | 1 | 2, QueryError> {
  return attempt(() => dimensionsOf(astFrom(query)));
}

/** Whether a query is an axis followed by nothing but masks, such as `@ cell [ age > 3 ]`. */
export function isAxisQuery(query: Query | string): Result<boolean, QueryError> {
  return attempt(() => isAxisAst(astFrom(query)));
}

/** The axis whose entries name the values of a vector query; `undefined` if there is none, or for another kind. */
export function queryAxisName(query: Query | string): Result<string | undefined, QueryError> {
  return attempt(() => nameAxisOf(astFrom(query)));
}

/**
 * Runs a query. The compiler knows the kind of the result, and with a schema its dtype.
 *
 * @example
 * const ages = await evaluate(Axis("donor").lookupVector("age"), source); // Result<VectorValue, QueryError>
 */
export function evaluate<Q extends Query | string | Unfinished<string>>(
  query: Whole<Q>,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<ValueOf<Q>, QueryError>;
export function evaluate(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): ResultAsync<Value, QueryError> {
  return runAsync(options, (run) =>
    finish(evaluateQuery(astFrom(query, options), Source.storeOf(source), run, options), run),
  );
}

/** {@link evaluate} without waiting, for a source in memory. */
export function evaluateSync<Q extends Query | string | Unfinished<string>>(
  query: Whole<Q>,
  source: Source,
  options?: EvaluateOptions,
): Result<ValueOf<Q>, QueryError>;
export function evaluateSync(
  query: Query | string,
  source: Source,
  options?: EvaluateOptions,
): Result<Value, QueryError> {
  return runSync(options, (run) => {
    const [ast, store] = [astFrom(query, options), Source.storeOf(source)];
    if (!store.inMemory) throw mustWait();
    return finishSync(evaluateQuery(ast, store, run, options));
  });
}

/** The options of {@link getFrame}. */
export interface FrameOptions extends EvaluateOptions {
  /** The columns, in order. Default: `name`, and then all the vectors of the axis, sorted. */
  readonly columns?: readonly FrameColumn[] | undefined;
}

/**
 * A table of vectors. `axis` is the name of an axis, or an axis with masks.
 *
 * @example
 * await getFrame("@ cell [ ! is_doublet ]", source, { columns: ["donor", ["age", ": donor : age"]] });
 */
export function getFrame(
  axis: Query<"vector"> | string,
  source: Source,
  options?: FrameOptions,
): ResultAsync<DataFrame, QueryError> {
  return runAsync(options, (run) => {
    const rows = frameRows(axis, options);
    const columns = options?.columns === undefined ? undefined : frameColumns(rows, options.columns, options);
    return finish(evaluateFrame(rows, columns, Source.storeOf(source), run, options), run);
  });
}

/** Drops the results that the option `cache` has kept for a source. */
export function emptyCache(source: Source): void {
  dropResults(Source.storeOf(source));
}

/** What a query would read and compute. It checks the query's names, and reads no vector or matrix. */
export function explain(query: Query | string, source: Source, options?: RunOptions): ResultAsync<Plan, QueryError> {
  return surveyed(query, source, options).map(({ steps }) => plan(steps));
}

/**
 * Whether the query is whole, and the source has every axis and entry that it names and every property without a
 * default. No values are read, so evaluation may still fail.
 */
export function hasQuery(
  query: Query | string,
  source: Source,
  options?: RunOptions,
): ResultAsync<boolean, QueryError> {
  return surveyed(query, source, options)
    .map(() => true)
    .orElse((error) => (isFaultOfQuery(error) ? ok(false) : err(error)));
}

/** Whether the query asks for a whole matrix that is stored only with its axes the other way round. */
export function queryRequiresRelayout(
  query: Query | string,
  source: Source,
  options?: RunOptions,
): ResultAsync<boolean, QueryError> {
  return surveyed(query, source, options).map(({ requiresRelayout }) => requiresRelayout);
}

/** What may stand at an offset of unfinished text: operators, operations and, with a source, its names and entries. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, (run) => {
    const at = readUnfinished(text, offset);
    return at
      ? completeUnfinished(at, source && Source.storeOf(source), run)
      : { start: offset, end: offset, options: [] };
  });
}

/** The scalars, axes, vectors and matrices of a source, with their dtypes and sizes. No values are read. */
export function describe(source: Source, options?: RunOptions): ResultAsync<PropertyInfo[], QueryError> {
  return runAsync(options, (run) => describeStore(Source.storeOf(source), run));
}

/** The text of a TypeScript module whose builders know the source's axes, properties and dtypes. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, async (run) => schemaModule(await schemaOf(Source.storeOf(source), run)));
}

function surveyed(query: Query | string, source: Source, options?: RunOptions): ResultAsync<Survey, QueryError> {
  return runAsync(options, (run) => finish(survey(astFrom(query, options), Source.storeOf(source), run), run));
}

function astFrom(query: Query | string, options?: ParseOptions): Ast {
  return typeof query === "string" ? parseQuery(textInput(query, options)) : queryAst(query);
}
