/**
 * Daf queries: scalars, vectors and matrices along named axes, as in single-cell data.
 *
 * @module querent/daf
 */
import type { Result, ResultAsync } from "neverthrow";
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
import { schemaOf } from "./eval/daf/schema.js";
import { Source } from "./eval/daf/source.js";
import { type RunOptions, runAsync } from "./eval/run.js";
import { ofKind, parseQuery } from "./parse/daf/query.js";
import { readUnfinished } from "./parse/daf/unfinished.js";
import { type ParseOptions, templateInput, textInput } from "./parse/input.js";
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
export type * from "./eval/daf/result.js";
export type * from "./eval/daf/value.js";
export { tokenize } from "./parse/daf/highlight.js";
export * from "./shared.js";
export type * from "./types/daf/comparisons.js";
export type * from "./types/daf/dtypes.js";
export type * from "./types/daf/frames.js";
export type * from "./types/daf/groups.js";
export type * from "./types/daf/parameters.js";
export type * from "./types/daf/scalars.js";
export type * from "./types/daf/schema.js";
export type * from "./types/daf/starts.js";
export type * from "./types/daf/states.js";
export type { KindOfText, Literal, Source };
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

/** What may stand at an offset of unfinished text: operators, operations and, with a source, its names and entries. */
export function complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError> {
  return runAsync(undefined, (run) => {
    const at = readUnfinished(text, offset);
    return at
      ? completeUnfinished(at, source && Source.storeOf(source), run)
      : { start: offset, end: offset, options: [] };
  });
}

/** The text of a TypeScript module whose builders know the source's axes, properties and dtypes. */
export function generateTypes(source: Source, options?: RunOptions): ResultAsync<string, QueryError> {
  return runAsync(options, async (run) => schemaModule(await schemaOf(Source.storeOf(source), run)));
}

function astFrom(query: Query | string, options?: ParseOptions): Ast {
  return typeof query === "string" ? parseQuery(textInput(query, options)) : queryAst(query);
}
