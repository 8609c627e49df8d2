import fc from "fast-check";
import type { Result } from "neverthrow";
import { randomBelow } from "../../bench/support/random.js";
import type { QueryError } from "../../src/core/error.js";
import type { RunOptions } from "../../src/eval/run.js";
import { brokenLaw, type LawfulApi } from "./laws.js";

/** What a language gives the fuzzer. Each tests/<language>/fuzz-targets.ts exports an array of these as `targets`. */
export interface FuzzTarget<Ast = unknown> {
  readonly name: string;
  readonly api: LawfulApi<Ast> & { tokenize(text: string): unknown };
  /** Valid queries on the data that `run` uses. They should cover the whole grammar and every function. */
  readonly corpus: readonly string[];
  /** More pieces to put into queries, beside the words and symbols of the corpus. */
  readonly dictionary?: readonly string[];
  /** Generated queries. */
  readonly generated: fc.Arbitrary<Ast>;
  /** Evaluates on small data with awkward values, and converts the result with `toJson`. */
  run(ast: Ast, options: RunOptions): Result<unknown, QueryError>;
}

export interface FuzzReport {
  readonly parsed: number;
  readonly evaluated: number;
  /** The first few faults, each with its input. */
  readonly faults: readonly string[];
}

const LIMITS = { timeoutMs: 250, maxValues: 100_000, maxStringLength: 100_000, maxBytes: 10_000_000 };
/** Far past the timeout, so that only a loop that never looks at the clock reaches it. */
const HANG_MS = 10_000;
const MOST_FAULTS = 10;
const PIECE = /"[^"]*"|'[^']*'|[\p{L}\d_$]+|\s+|./gsu;
const AWKWARD = [
  ..."\"'\\(){}[]<>#/*@$?:;,.-+\n\r\t\0\u00a0\u2028\ufeff“é😀",
  ..."\ud800 0 -0 -1 0.5 1e400 1e-400 4294967296 9007199254740993 99999999999999999999999".split(" "),
  ..."'' \"\" null NaN __proto__ constructor toString then length '__proto__' \"__proto__\"".split(" "),
];

/** An endless run of inputs: generated queries, and mutations of those and of the corpus. */
function* inputs<Ast>(target: FuzzTarget<Ast>, seed: number): Generator<string, never> {
  const below = randomBelow(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)]!;
  const split = (text: string): string[] => text.match(PIECE) ?? [];
  const corpus = target.corpus.map(split);
  const pieces = [...new Set(corpus.flat()), ...(target.dictionary ?? []), ...AWKWARD];
  const kindOf = (piece = ""): string =>
    /^["']|^\s/.exec(piece)?.[0] ?? piece.slice(0, 1).replace(/\p{L}/u, "a").replace(/\d/, "0").replace(/[^a0]/, "+");
  const alike = new Map(
    pieces.map((piece) => [kindOf(piece), pieces.filter((other) => kindOf(other) === kindOf(piece))]),
  );
  const mutations: ((query: string[], at: number) => unknown)[] = [
    (query, at) => query.splice(at, 1 + below(3)),
    (query, at) => query.splice(at, 0, pick(pieces)),
    (query, at) => query.splice(at, 1, pick(pieces)),
    (query, at) => query.splice(at, 1, pick(alike.get(kindOf(query[at])) ?? pieces)),
    (query, at) => query.splice(at, 1, pick(alike.get(kindOf(query[at])) ?? pieces)),
    (query, at) =>
      query.splice(
        at,
        0,
        query
          .slice(at, at + 1 + below(8))
          .join("")
          .repeat(pick([1, 1, 2, 5, 30])),
      ),
    (query, at) =>
      query.splice(
        at,
        pick([0, 2, query.length]),
        pick(corpus)
          .slice(below(20))
          .slice(0, pick([4, 12, 200]))
          .join(""),
      ),
    (query, at) => query.splice(at, 1, (query[at] ?? "").slice(below(2), -1)),
  ];
  const mutate = (original: readonly string[]): string => {
    const query = original.slice();
    for (let left = pick([1, 1, 1, 2, 2, 4]); left > 0; left--) pick(mutations)(query, below(query.length + 1));
    return query.join("");
  };
  yield* target.corpus;
  for (let round = 0; ; round++) {
    for (const ast of fc.sample(target.generated, { seed: seed + round, numRuns: 50 })) {
      const text = target.api.canonical(ast);
      yield text;
      yield mutate(split(text));
      for (let i = 0; i < 8; i++) yield mutate(pick(corpus));
    }
  }
}

/** Tries inputs on a language: no throw, no `"internal"`, no hang, and whatever parses obeys the laws. */
export function fuzz<Ast>(target: FuzzTarget<Ast>, count: number, seed: number): FuzzReport {
  const report = { parsed: 0, evaluated: 0, faults: [] as string[] };
  const accident = (error: QueryError): string | undefined => {
    error.render();
    const isBug = error.code === "internal" || (error.code === "limit" && error.cause !== undefined);
    return isBug ? `${error.message}\n${(error.cause as Error | undefined)?.stack?.slice(0, 600)}` : undefined;
  };
  const faultOf = (text: string): string | undefined => {
    target.api.tokenize(text);
    const parsed = target.api.parse(text);
    if (parsed.isErr()) return accident(parsed.error);
    report.parsed++;
    const result = target.run(parsed.value, { limits: LIMITS, now: "2024-03-01T08:45:07Z" });
    if (result.isOk()) report.evaluated++;
    return (result.isErr() ? accident(result.error) : undefined) ?? brokenLaw(target.api, parsed.value);
  };
  const texts = inputs(target, seed);
  for (let i = 0; i < count && report.faults.length < MOST_FAULTS; i++) {
    const text = texts.next().value;
    const start = performance.now();
    try {
      const fault = faultOf(text) ?? (performance.now() - start > HANG_MS ? "it ran on past its timeout" : undefined);
      if (fault) report.faults.push(`${JSON.stringify(text)}: ${fault}`);
    } catch (thrown) {
      report.faults.push(`${JSON.stringify(text)}: threw ${(thrown as Error).stack}`);
    }
  }
  return report;
}
