/** The values of a row: each term is computed for the distinct bindings, in the row's solutions, of what it mentions. */
import { errorAt } from "../../ast/spans.js";
import { KeyTable } from "../keys.js";
import type { PlanStep } from "../plan.js";
import { compileResults, compileValues } from "./expression.js";
import { FOLDS } from "./functions.js";
import { compileRead, type Machine, type Next } from "./machine.js";
import { compileSearch, type Known, type Search } from "./search.js";
import type { Datum, Entity } from "./source.js";
import { type AggregateTerm, type PropertyTerm, type Term, type Variable, variablesOf } from "./terms.js";
import { collapse, isList, valuesOf } from "./values.js";

/** The members of a group: for each, the object of every variable that differs between them. */
export interface Members {
  readonly varying: readonly Variable[];
  current: readonly (Entity | null)[];
  /** Whether anything that has been compiled goes through them. */
  isRead?: boolean;
}

/** One place of the pattern. */
export interface Level extends Known {
  readonly machine: Machine;
  /** Present in a group, and in what is nested in one. */
  readonly members?: Members | undefined;
  readonly steps: PlanStep[];
}

export interface Bindings {
  each(next: Next): boolean;
  readonly isInLoadOrder: boolean;
  readonly whole?: Search["whole"];
  readonly lookUp?: Search["lookUp"];
}

export function compileBindings(wanted: ReadonlySet<Variable>, level: Level, isFirst = false): Bindings {
  const { machine, members } = level;
  const { bindings, run } = machine;
  const search =
    isFirst || [...wanted].some((each) => !level.bound.has(each))
      ? compileSearch(wanted, level, machine, isFirst)
      : undefined;
  for (const step of search?.steps ?? []) level.steps.push(step);
  const once = (next: Next): boolean => (search ? search.run(next) : next());
  const varying = members?.varying.map(({ slot }) => slot) ?? [];
  const inAll = (next: Next): boolean => {
    const { current } = members!;
    run.tick(current.length);
    for (let at = 0; at < current.length; ) {
      for (let i = 0; i < varying.length; i++) bindings[varying[i]!] = current[at++]!;
      if (once(next)) return true;
    }
    return false;
  };
  if (members && wanted.size > 0) members.isRead = true;
  const each = members && wanted.size > 0 ? inAll : once;
  const mayRepeat =
    search?.mayRepeat || (wanted.size > 0 && members?.varying.some((variable) => !wanted.has(variable)));
  if (!mayRepeat)
    return members
      ? { each, isInLoadOrder: false }
      : { each, isInLoadOrder: true, whole: search?.whole, lookUp: search?.lookUp };

  const slots = Array.from(wanted, ({ slot }) => slot);
  const key: unknown[] = [];
  const distinct = (next: Next): boolean => {
    const seen = new KeyTable();
    return each(() => {
      const { size } = seen;
      for (let i = 0; i < slots.length; i++) key[i] = bindings[slots[i]!]?.index;
      if (size >= run.limits.maxValues / (4 * slots.length)) run.fit(run.limits.maxValues + 1);
      return (slots.length === 1 ? seen.idOf(key[0]) : seen.idOfTuple(key)) === size && next();
    });
  };
  return { each: distinct, isInLoadOrder: false };
}

/** A lone property of one object comes out as it is stored. Anything else is collapsed. */
export function compileGathered(term: Term, level: Level): () => Datum {
  const { machine } = level;
  if (term.type === "constant") return () => term.value;
  const variables = variablesOf(term);
  const isSingle = [...variables].every((each) => level.bound.has(each) && !level.members?.varying.includes(each));
  const read = term.type === "property" && term.path.length === 1 ? compileRead(term, machine) : undefined;
  if (isSingle && read) return () => read() ?? null;
  if (isSingle && term.type === "variable") {
    const { slot } = term.variable;
    return () => machine.bindings[slot]?.id ?? null;
  }

  const results = compileResults(term, machine);
  let [first, others, count]: [Datum, Datum[] | undefined, number] = [null, undefined, 0];
  const keep = (result: Datum): boolean => {
    if (count++ === 0) first = result;
    else if (others) machine.run.fit(others.push(result) >= machine.run.limits.maxValues ? others.length + 1 : 0);
    else others = [first, result];
    return false;
  };
  const collect = (): boolean => results(keep);
  const { each, lookUp }: Omit<Bindings, "isInLoadOrder"> = isSingle
    ? { each: (next) => next() }
    : compileBindings(variables, level);
  if (!read) {
    return () => {
      first = null;
      others = undefined;
      count = 0;
      each(collect);
      return others ?? first;
    };
  }
  const general = storedOrCollapsed(read, each, machine);
  if (!lookUp) return general;
  // The row has a solution, so a lone candidate needs no testing.
  const { slot } = (term as PropertyTerm).variable;
  return () => {
    const candidates = lookUp();
    if (candidates.length !== 1) return general();
    machine.bindings[slot] = candidates[0]!;
    return read() ?? null;
  };
}

function storedOrCollapsed(read: () => Datum | undefined, each: Bindings["each"], { run }: Machine): () => Datum {
  const found: Datum[] = [];
  let count = 0;
  const keep = (): boolean => {
    found[count++] = read() ?? null;
    return false;
  };
  return () => {
    count = 0;
    each(keep);
    if (count === 1) return found[0]!;
    const all = found.slice(0, count);
    run.fit(all.reduce((sum: number, stored) => sum + (isList(stored) ? stored.length : 1), 0));
    return collapse(all.flatMap(valuesOf));
  };
}

export function finite(result: Datum, at: object): Datum {
  if (typeof result === "number" && !Number.isFinite(result))
    throw errorAt(at, "value", "the result is too large for a number");
  return result;
}

/** Each subject counts once, or once for each binding of the other variables in the argument. */
export function compileAggregate(
  { name, operands: [operand], node }: AggregateTerm,
  subject: Variable | undefined,
  level: Level,
): () => Datum {
  const { machine } = level;
  const { add, finish } = FOLDS[name as keyof typeof FOLDS];
  const { each } = compileBindings(
    new Set([...(subject ? [subject.root] : []), ...(operand ? variablesOf(operand) : [])]),
    level,
  );
  let [total, count]: [Datum, number] = [null, 0];
  const take = (value: Datum): boolean => {
    if (value === null) return false;
    total = add(total, value);
    count++;
    return false;
  };
  const isCollapsed = operand?.type === "follow" || operand?.type === "constant";
  const [values, results] = [
    isCollapsed && compileValues(operand, machine),
    operand && compileResults(operand, machine),
  ];
  const visit: Next = values ? () => values().some(take) : results ? () => results(take) : () => ++count < 0;
  return () => {
    total = null;
    count = 0;
    each(visit);
    return finite(finish(total, count), node);
  };
}
