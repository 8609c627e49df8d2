import type {
  CanonicalOptions,
  Completions,
  Json,
  ParseOptions,
  Plan,
  QueryError,
  Result,
  ResultAsync,
  RunOptions,
  SyntaxToken,
} from "querent";
import type { DataFile, FileOptions } from "querent/files";
import type { Answer } from "./result/answer.js";

/** What the playground uses of an entry point. */
export interface Api<Ast = unknown, Source = unknown, Value = unknown> {
  parse(text: string, options?: ParseOptions): Result<Ast, QueryError>;
  canonical(query: Ast, options?: CanonicalOptions): string;
  toBuilderCode(query: Ast): string;
  tokenize(text: string): readonly SyntaxToken[];
  complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError>;
  filesSource(files: readonly DataFile[], options?: FileOptions): ResultAsync<Source, QueryError>;
  evaluate(query: string, source: Source, options?: RunOptions): ResultAsync<Value, QueryError>;
  explain(query: string, source: Source, options?: RunOptions): ResultAsync<Plan, QueryError>;
  toJson(value: Value): unknown;
  /** How to show a result, where its JSON form is not the best way. */
  present?(value: Value): Answer;
}

export interface Language {
  /** That of its entry point, and of its files in examples/. */
  readonly name: string;
  readonly title: string;
  readonly about: string;
  /** A query that suits any data. Without one, the first name in the data is the query. */
  readonly starter?: string;
  /** It reads nearly any file, so it is the last guess at what language some files are for. */
  readonly readsAnything?: boolean;
  load(): Promise<Api>;
}

/** An entry of examples/queries/<name>.json. */
export interface Example {
  readonly title: string;
  readonly query: string;
  readonly params?: Json;
}
