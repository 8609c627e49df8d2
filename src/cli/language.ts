/** What the command line needs of a language. Each file in languages/ exports one as `language`. */
import type { FileOptions } from "../files.js";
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
} from "../shared.js";

export type Format = "table" | "json" | "ndjson" | "csv";

/** An option that only one language has, such as `--define <name>`. */
export interface Flag {
  /** `--name` for a switch, or `--name <value>`. */
  readonly spec: string;
  readonly help: string;
}

/** The values of a language's flags, by name in camel case: `true` for a switch, and otherwise the text. */
export type Flags = Readonly<Record<string, string | true | undefined>>;

/** The data that a command was given. */
export interface Data {
  /** What `--data` said, a path or a URL; or else the path of the language's file in examples/data. */
  readonly location: string;
  readonly isExample: boolean;
  /** How to read files, with the limits. */
  readonly options: FileOptions;
  readonly flags: Flags;
}

/** How to run one query. */
export interface Request {
  /** For `evaluate` and `explain`, as they are. */
  readonly options: RunOptions;
  readonly flags: Flags;
  /** Whether CSV that the query itself writes may hold formulas. */
  readonly allowFormulas: boolean;
}

/** A result, in the shape that shows it best. `json` gives `toJson`'s form, where that is not the shape's own. */
export type Answer = { readonly format?: Format | undefined } & (
  | {
      /** Rows, which are mostly objects. Batches are written as they come, and so are never all held. */
      readonly shape: "rows";
      readonly rows: readonly Json[] | AsyncIterable<readonly Json[]>;
    }
  | {
      /** Lists of cells under a header. `rows` may be a generator. */
      readonly shape: "grid";
      readonly columns: readonly string[];
      readonly rows: Iterable<readonly Json[]>;
      /** How many rows a generator gives, for a table that shows only the first. */
      readonly count?: number;
      readonly json: () => Json;
    }
  | { readonly shape: "value"; readonly value: Json; readonly json?: () => Json }
  | {
      /** The query wrote a file. The message goes to stderr. */
      readonly shape: "written";
      readonly message: string;
    }
);

/**
 * A language, as the commands use it. Methods that give a promise throw a `QueryError` on failure: see {@link must}.
 * Import the entry point's functions by name, since a namespace would bring all of it into the CLI's bundle.
 */
export interface Language<Ast = unknown, Source = unknown> {
  /** What `--data` takes, for `--help`, with the environment variables that hold credentials. */
  readonly dataHelp: string;
  /** Options of the commands that take `--data`. */
  readonly flags?: readonly Flag[];

  parse(text: string, options?: ParseOptions): Result<Ast, QueryError>;
  canonical(query: Ast, options?: CanonicalOptions): string;
  equivalent(a: Ast, b: Ast): boolean;
  toBuilderCode(query: Ast): string;
  tokenize(text: string): readonly SyntaxToken[];
  complete(text: string, offset: number, source?: Source): ResultAsync<Completions, QueryError>;

  open(data: Data): Promise<Source>;
  /** Lets go of what `open` took, such as a connection. */
  close?(source: Source): Promise<void>;
  /** An answer's `format` is one that the query asks for. `--format` overrides it. */
  run(query: Ast, source: Source, request: Request): Promise<Answer>;
  explain(query: Ast, source: Source, request: Request): PromiseLike<Result<Plan, QueryError>>;

  /** `querent types`: a TypeScript module with the data's schema. */
  types?(source: Source, request: Request): PromiseLike<Result<string, QueryError>>;
  /** `querent describe`: what the data holds. */
  describe?(source: Source, request: Request): Promise<Answer>;
  /** `querent model`: a model of a database, which cannot be opened as a source without one. */
  model?(data: Data): Promise<Json>;
}

/** The value of a result. Its error is thrown, for the command line to report. */
export function must<Value>(result: Result<Value, QueryError>): Value {
  if (result.isErr()) throw result.error;
  return result.value;
}

/** Whether `--data` names a web server. */
export function isWebAddress(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** The credentials in the environment variables `<prefix>_TOKEN`, `<prefix>_USERNAME` and `<prefix>_PASSWORD`. */
export function credentials(prefix: string): Record<"token" | "username" | "password", string | undefined> {
  const read = (name: string): string | undefined => process.env[`${prefix}_${name}`] || undefined;
  return { token: read("TOKEN"), username: read("USERNAME"), password: read("PASSWORD") };
}
