import { parametersOf } from "../../ast/jsonql/functions.js";
import type { Ast } from "../../ast/jsonql/nodes.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { PlanStep } from "../plan.js";
import type { Run } from "../run.js";
import { bind } from "./bind.js";
import { compileConstruct } from "./construct.js";
import { groupsOf } from "./groups.js";
import type { Machine } from "./machine.js";
import type { EvaluateOptions } from "./options.js";
import { compileSet } from "./search.js";
import { backendOf, type Source } from "./source.js";

/** A result: a value for each row. */
export type Value = Json[];

/** The result as JSON, which in jsonQL it already is. */
export function toJson(value: readonly unknown[]): Json {
  return value as Json;
}

/** @internal Checks and plans a query. Running it and explaining it both start here, so that the two agree. */
export function prepare(
  ast: Ast,
  source: Source,
  run: Run,
  { functions = {} }: EvaluateOptions = {},
): { readonly steps: PlanStep[]; rows(): Value } {
  for (const [name, given] of Object.entries(functions)) {
    if (parametersOf(name)) throw new QueryError("usage", `functions.${name} has the name of a built-in function`);
    if (typeof given !== "function") throw new QueryError("usage", `functions.${name} is not a function`);
  }
  const store = backendOf(source);
  const { pattern, problem, slots, skipsEmbedded } = bind(ast, run);
  const sets = new Map<object, ReturnType<typeof compileSet>>();
  const machine: Machine = {
    run,
    store,
    functions,
    bindings: Array.from({ length: slots }, () => null),
    objects: skipsEmbedded ? store.objects.filter(({ isEmbedded }) => !isEmbedded) : store.objects,
    totals: new Map(),
    strangers: new Map(),
    compileSet: (set) => sets.get(set) ?? sets.set(set, compileSet(set, machine)).get(set)!,
  };
  const steps: PlanStep[] = [];
  const level = {
    machine,
    steps,
    groups: groupsOf(problem, pattern.subject, run),
    bound: new Set<never>(),
    matched: new Set<never>(),
  };
  return { steps, rows: compileConstruct(pattern, level, true) as () => Value };
}
