import { err, ok, type Result, type ResultAsync } from "neverthrow";
import { errorAt, within } from "../ast/spans.js";
import { attempt, attemptAsync, callUser, toQueryError } from "../core/attempt.js";
import { Budget } from "../core/budget.js";
import { QueryError } from "../core/error.js";
import { checkDepth, getOwn } from "../core/json.js";
import { type Limits, resolveLimits } from "../core/limits.js";
import { didYouMean } from "../core/nearest.js";
import { compileRegex, type RegexOptions, type TextTest } from "../core/regex.js";
import { quoted } from "../core/text.js";
import { readDateTime } from "../core/time.js";

/** How far a run has come. */
export interface Progress {
  /** What is done so far. */
  readonly done: number;
  /** What there is to do, if that is known. */
  readonly total?: number | undefined;
  /** What the two numbers count. */
  readonly unit: "rows" | "columns" | "bytes";
}

/** The options of `evaluate` that every language has. */
export interface RunOptions {
  /** Values for the query's parameters, by name, without the language's `$` or `:`. They are never read as text. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  /** The current time, as a `Date` or in ISO 8601. Default: the clock, read once a run. */
  readonly now?: Date | string | undefined;
  /** Cancels the run at its next wait or block of data. To bound synchronous work, use `limits.timeoutMs`. */
  readonly signal?: AbortSignal | undefined;
  /** Bounds on time and memory. */
  readonly limits?: Limits | undefined;
  /** Called as pages, blocks or parts of a file are read. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Runs patterns on `RegExp`, which has lookahead and backreferences but no bound on time. Not for strangers' queries. */
  readonly nativeRegex?: boolean | undefined;
}

/** Patterns that come from the data are many, so the compiled ones are dropped when there are this many. */
const MOST_REGEXES = 256;

/** One evaluation: its budget and its options. Nothing in it outlives the run. */
export class Run extends Budget {
  /** The current time, in milliseconds from 1970. */
  readonly now: number;
  private readonly options: RunOptions;
  private regexes: Map<string, TextTest> | undefined;

  constructor(options: RunOptions = {}) {
    super(resolveLimits(options.limits), options.signal);
    this.options = options;
    this.now = readNow(options.now);
  }

  /** The names of the parameters that were given. */
  paramNames(): string[] {
    return Object.keys(this.options.params ?? {});
  }

  /** A parameter's value. A missing one is an error at the node. */
  param(name: string, at?: object): unknown {
    const value = getOwn(this.options.params ?? {}, name);
    if (value === undefined) {
      throw errorAt(at, "parameter", `no value for the parameter ${quoted(name)}`, didYouMean(name, this.paramNames()));
    }
    within(at, () => checkDepth(value, this.limits.maxDepth, `the parameter ${quoted(name)}`));
    return value;
  }

  /** A compiled pattern. */
  regex(pattern: string, options: Omit<RegexOptions, "native"> = {}): TextTest {
    if (!this.regexes || this.regexes.size >= MOST_REGEXES) this.regexes = new Map();
    const key = `${options.ignoreCase ? "i" : "-"}${options.whole ? "w" : "-"}${pattern}`;
    const test = this.regexes.get(key) ?? compileRegex(pattern, this, { ...options, native: this.options.nativeRegex });
    this.regexes.set(key, test);
    return test;
  }

  /** Tells the caller how far the run has come. The caller may cancel in reply. */
  progress(progress: Progress): void {
    callUser("onProgress", () => this.options.onProgress?.(progress));
    this.check();
  }
}

function readNow(now: Date | string | undefined): number {
  if (now === undefined) return Date.now();
  const moment = typeof now === "string" ? readDateTime(now) : undefined;
  if (moment) return moment.seconds * 1000 + Math.floor(moment.microseconds / 1000);
  if (now instanceof Date && !Number.isNaN(now.getTime())) return now.getTime();
  throw new QueryError("usage", "now must be a Date or an ISO 8601 instant, such as 2024-03-01T08:45:00Z");
}

/** The edge of `evaluateSync`. */
export function runSync<Value>(options: RunOptions | undefined, work: (run: Run) => Value): Result<Value, QueryError> {
  return attempt(() => {
    const run = new Run(options ?? {});
    run.check();
    return work(run);
  });
}

/** The edge of `evaluate` and `explain`. */
export function runAsync<Value>(
  options: RunOptions | undefined,
  work: (run: Run) => Value | PromiseLike<Value>,
): ResultAsync<Value, QueryError> {
  return attemptAsync(async () => {
    const run = new Run(options ?? {});
    try {
      run.check();
      return await work(run);
    } finally {
      run.close();
    }
  });
}

/** The edge of `evaluateStream`. An error is the last part. */
export async function* runStream<Part>(
  options: RunOptions | undefined,
  work: (run: Run) => Promise<AsyncIterable<Part>>,
): AsyncGenerator<Result<Part, QueryError>> {
  let run: Run | undefined;
  try {
    run = new Run(options ?? {});
    run.check();
    for await (const part of await work(run)) yield ok(part);
  } catch (thrown) {
    yield err(toQueryError(thrown));
  } finally {
    run?.close();
  }
}
