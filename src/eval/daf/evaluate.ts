/** Runs a query's phrases. Each is matched once, and works on whole arrays. */
import { match } from "ts-pattern";
import { phrasesOf } from "../../ast/daf/constructors.js";
import type { Ast } from "../../ast/daf/nodes.js";
import type { NamesPhrase, Start, Step } from "../../ast/daf/phrases.js";
import type { Run, RunOptions } from "../run.js";
import { Catalog } from "./catalog.js";
import { kernelsFor } from "./kernels/engine.js";
import { countPairs } from "./phrases/count.js";
import { applyEltwise, compareMatrix, compareVector } from "./phrases/elementwise.js";
import { asEntries, lookUpElements, lookUpMatrix, lookUpVector, startAxis } from "./phrases/lookup.js";
import { applyMask } from "./phrases/mask.js";
import { pickLine, pickValue, readEntry } from "./phrases/pick.js";
import { readScalar } from "./phrases/properties.js";
import { reduceGroups, reduceWhole } from "./phrases/reductions.js";
import type { Matrix, Scope, State, Vector } from "./phrases/state.js";
import { ended } from "./phrases/vector.js";
import { type CacheOption, throughCache } from "./results/cache.js";
import { namesResult, resultOf, type Sized } from "./results/make.js";
import type { Store } from "./source.js";
import { done, type Task } from "./task.js";
import type { Value } from "./value.js";

/** The options of `evaluate`. */
export interface EvaluateOptions extends RunOptions {
  /**
   * `true` keeps the result with the source, so that the same query gives the same object until the source is written
   * to. The results used least recently go when all of them pass `maxBytes`, by default 256 MiB. Without this option a
   * kept result is used and none is added; with `false`, none is used.
   */
  readonly cache?: CacheOption | undefined;
  /** `false` does all arithmetic in JavaScript, as happens anyway where WebAssembly SIMD is missing or forbidden. */
  readonly wasm?: boolean | undefined;
}

export function evaluateQuery(ast: Ast, store: Store, run: Run, given?: EvaluateOptions): Task<Value> {
  const options = given ?? {};
  const scope: Scope = {
    run,
    kernels: kernelsFor(options.wasm !== false),
    columnsDone: 0,
    catalog: new Catalog(store, run),
    follow: (vector, steps) => runSteps(vector, steps, scope) as Task<Vector>,
  };
  return throughCache(ast, store, options, () => runQuery(ast, scope));
}

function* runQuery(ast: Ast, scope: Scope): Task<Sized> {
  const { start, steps } = phrasesOf(ast);
  if (start.phrase === "names") return namesResult(scope.catalog.names(start));
  return yield* resultOf(yield* runSteps(yield* runStart(start, scope), steps, scope), scope);
}

function runStart(start: Exclude<Start, NamesPhrase>, scope: Scope): Task<State> {
  return match<typeof start, Task<State>>(start)
    .with({ phrase: "axis" }, ({ axis }) => startAxis(axis, scope))
    .with({ phrase: "entry" }, (phrase) => readEntry(phrase, scope))
    .with({ phrase: "scalar" }, function* (phrase) {
      return { kind: "scalar", elements: yield* readScalar(phrase, scope) };
    })
    .exhaustive();
}

/** A step on this many elements is worth a chance to pause. */
const ELEMENTS_A_TURN = 1 << 16;

function* runSteps(start: State, steps: readonly Step[], scope: Scope): Task<State> {
  let state = start;
  for (const step of steps) {
    const size = state.kind === "matrix" ? state.grid.lanes + state.grid.places : state.elements.values.length;
    scope.run.tick(16 + size);
    if (size >= ELEMENTS_A_TURN) yield;
    state = yield* runStep(state, step, scope);
  }
  return state.kind === "vector" ? ended(state, scope.run) : state;
}

/** The grammar has already seen to it that each step gets a kind of value that it takes. */
function runStep(state: State, step: Step, scope: Scope): Task<State> {
  const [vector, matrix, isMatrix] = [state as Vector, state as Matrix, state.kind === "matrix"];
  return match<Step, Task<State>>(step)
    .with({ phrase: "lookup" }, (it) =>
      isMatrix ? lookUpElements(matrix, it, scope) : lookUpVector(vector, it, scope),
    )
    .with({ phrase: "compare" }, ({ compare }) =>
      isMatrix ? compareMatrix(matrix, compare, scope) : compareVector(vector, compare, scope),
    )
    .with({ phrase: "eltwise" }, ({ operation }) => applyEltwise(state, operation, scope))
    .with({ phrase: "mask" }, (it) => applyMask(vector, it, scope))
    .with({ phrase: "asAxis" }, ({ asAxis }) => done(asEntries(vector, asAxis, asAxis, scope)))
    .with({ phrase: "matrix" }, (it) => lookUpMatrix(vector, it, scope))
    .with({ phrase: "count" }, (it) => countPairs(vector, it, scope))
    .with({ phrase: "group" }, (it) => reduceGroups(isMatrix ? matrix : vector, it, scope))
    .with({ phrase: "reduce" }, (it) => reduceWhole(isMatrix ? matrix : vector, it, scope))
    .with({ phrase: "pick" }, (it) => (isMatrix ? pickLine(matrix, it, scope) : done(pickValue(vector, it, scope))))
    .exhaustive();
}
