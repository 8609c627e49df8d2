/**
 * The planner. Solutions are never listed whole: a search gives the distinct bindings of the variables that are wanted,
 * and asks of the others only that they can be bound. Variables that no condition connects are searched apart.
 */
import { expressionText } from "../../canonical/jsonql/expression.js";
import { limitError } from "../../core/limits.js";
import type { PlanStep } from "../plan.js";
import { cheapestWay, type Way } from "./candidates.js";
import { compileTest } from "./condition.js";
import { type Constraint, componentsOf, type Group, groupsOf } from "./groups.js";
import type { Machine, Next } from "./machine.js";
import type { Datum, Entity } from "./source.js";
import { type SetTerm, type Term, type Variable, variablesOf } from "./terms.js";

/** What is known at one place of the pattern. */
export interface Known {
  readonly groups: readonly Group[];
  readonly bound: ReadonlySet<Variable>;
  /** The optional groups that are sure to have matched. */
  readonly matched: ReadonlySet<Group>;
}

export interface Search {
  /** Calls `next` with each binding until that gives true, and tells whether it did. */
  run(next: Next): boolean;
  /** Whether a binding can come twice, or out of load order. */
  readonly mayRepeat: boolean;
  readonly steps: readonly PlanStep[];
  /** All its objects at once, where that needs no search. */
  readonly whole: (() => readonly Entity[]) | undefined;
  /** The candidates of the only variable that is wanted, where it is required and one look-up finds them. */
  readonly lookUp: (() => readonly Entity[]) | undefined;
}

/** The optional groups of some variables, with all that those need. */
export function optionalGroupsOf(variables: Iterable<Variable>, { groups, bound, matched }: Known): Group[] {
  const needed = new Set(variables);
  const isNeeded = (group: Group): boolean => {
    if (
      !group.isOptional ||
      matched.has(group) ||
      !group.variables.some((each) => needed.has(each) && !bound.has(each))
    )
      return false;
    for (const variable of group.needs) needed.add(variable);
    return true;
  };
  return groups.toReversed().filter(isNeeded).reverse();
}

/** A row is known to have a solution, so only what is connected to the wanted is searched, unless `isFirst`. */
export function compileSearch(wanted: ReadonlySet<Variable>, known: Known, machine: Machine, isFirst = false): Search {
  const optional = optionalGroupsOf(wanted, known);
  const sought = new Set(
    [...wanted, ...optional.flatMap(({ needs }) => [...needs])].filter((each) => !known.bound.has(each)),
  );
  const required = known.groups.filter((group) => !group.isOptional || known.matched.has(group));
  const constraints = required.flatMap((group) => group.constraints);
  const free = required.flatMap(({ variables }) => variables).filter((each) => !known.bound.has(each));
  const relevant = componentsOf(free, constraints, machine.run).filter(
    (component) => isFirst || component.some((each) => sought.has(each)),
  );

  const planner = new Planner(sought, machine);
  let visit: Next = () => false;
  const bound = new Set([...known.bound, ...sought]);
  const links = [
    planner.solve(relevant.flat(), constraints, known.bound, 0),
    ...optional.map((group) => planner.optional(group, bound)),
  ];
  const start = planner.chain(links, () => visit());
  return {
    run(next) {
      visit = next;
      return start();
    },
    mayRepeat: planner.mayRepeat || [...sought].some((each) => !wanted.has(each)),
    steps: planner.steps,
    whole: planner.whole,
    lookUp: wanted.size === 1 && optional.length === 0 ? planner.lookUp : undefined,
  };
}

/** A part of a search, given what follows it. */
type Link = (next: Next) => Next;

class Planner {
  readonly steps: PlanStep[] = [];
  mayRepeat = false;
  /** The candidates of the only variable, if there is nothing to test on them. */
  whole: (() => readonly Entity[]) | undefined;
  lookUp: Search["lookUp"];
  private readonly wanted: ReadonlySet<Variable>;
  private readonly machine: Machine;
  private links = 0;

  constructor(wanted: ReadonlySet<Variable>, machine: Machine) {
    this.wanted = wanted;
    this.machine = machine;
  }

  chain(links: readonly Link[], next: Next): Next {
    return links.reduceRight((after, link) => link(after), next);
  }

  solve(
    variables: readonly Variable[],
    constraints: readonly Constraint[],
    bound: ReadonlySet<Variable>,
    depth: number,
  ): Link {
    const components = componentsOf(variables, constraints, this.machine.run);
    const isWanted = (component: readonly Variable[]): boolean => component.some((each) => this.wanted.has(each));
    const checks = components
      .filter((each) => !isWanted(each))
      .map((each) => this.bind(each, constraints, bound, depth)(() => true));
    const links = components.filter(isWanted).map((each) => this.bind(each, constraints, bound, depth));
    return (next) => {
      const rest = this.chain(links, next);
      return checks.length === 0 ? rest : () => checks.every((check) => check()) && rest();
    };
  }

  optional(group: Group, bound: ReadonlySet<Variable>): Link {
    const { bindings } = this.machine;
    this.steps.push({
      kind: "local",
      text: `${group.variables.map(({ name }) => name).join(", ")}: null if nothing matches`,
    });
    const link = this.solve(
      group.variables,
      group.constraints,
      new Set([...bound].filter((each) => !group.variables.includes(each))),
      0,
    );
    const needs = Array.from(group.needs, ({ slot }) => slot);
    return (next) => {
      let hasMatch = false;
      const search = link(() => {
        hasMatch = true;
        return next();
      });
      return () => {
        hasMatch = false;
        if (needs.every((slot) => bindings[slot]) && search()) return true;
        if (hasMatch) return false;
        for (const { slot } of group.variables) bindings[slot] = null;
        return next();
      };
    };
  }

  /** Binds the variable that is cheapest to find, tests what can then be tested, and goes on to the others. */
  private bind(
    component: readonly Variable[],
    all: readonly Constraint[],
    before: ReadonlySet<Variable>,
    depth: number,
  ): Link {
    const { machine, wanted } = this;
    const { bindings, run } = machine;
    const { maxDepth } = run.limits;
    const leadsToWanted = component.some((each) => wanted.has(each));
    if (depth >= maxDepth || (leadsToWanted && ++this.links > maxDepth))
      throw limitError("maxDepth", maxDepth, "the query joins too many variables");
    const members = new Set(component);
    const constraints = all.filter(({ variables }) => variables.some((each) => members.has(each)));
    // Starting elsewhere means sorting out repeats, so a wanted variable wins unless another is much cheaper.
    const weighed = ({ variable: each, way: { cost, isScan } }: { variable: Variable; way: Way }): number =>
      cost * (wanted.has(each) ? 1 : isScan && before.size === 0 ? 32 : 4);
    const { variable, way } = component
      .map((each) => ({ variable: each, way: cheapestWay(each, constraints, before, machine) }))
      .reduce((a, b) => (weighed(b) < weighed(a) ? b : a));
    this.mayRepeat ||= leadsToWanted && !wanted.has(variable);

    const bound = new Set(before).add(variable);
    const isImplied = (term: Term): boolean =>
      way.has !== undefined &&
      term.type === "property" &&
      term.path.length === 1 &&
      term.variable.root === variable &&
      machine.store.covers(way.has, term.path[0]!);
    const ready = constraints.filter(
      (each) => each !== way.ensures && each.variables.every((other) => bound.has(other)) && !isImplied(each.term),
    );
    const tested = ready.map(
      ({ node }): PlanStep => ({
        kind: "local",
        text: `${node.type === "property" ? "has" : "test"} ${expressionText(node)}`,
      }),
    );
    this.steps.push({
      kind: "read",
      text: `${variable.name}: ${way.text}`,
      ...(!leadsToWanted && { reason: "one match is enough" }),
      steps: tested,
    });
    const tests = ready.map(({ term }) => compileTest(term, machine));
    const [candidates, { slot }] = [way.open(), variable];
    this.whole = this.steps.length === 1 && tests.length === 0 && leadsToWanted ? candidates : undefined;
    if (depth === 0 && wanted.has(variable) && way.cost <= 1) this.lookUp = candidates;
    const link = this.solve(
      component.filter((each) => each !== variable),
      constraints,
      bound,
      depth + 1,
    );
    return (next) => {
      const rest = link(next);
      return () => {
        const entities = candidates();
        for (let i = 0; i < entities.length; i++) {
          run.tick(1 + tests.length);
          bindings[slot] = entities[i]!;
          let passed = 0;
          while (passed < tests.length && tests[passed]!()) passed++;
          if (passed === tests.length && rest()) return true;
        }
        return false;
      };
    };
  }
}

/** The ids that meet a local join. One that mentions no outer variable is searched once. */
export function compileSet(set: SetTerm, machine: Machine): () => readonly Datum[] {
  const bound = variablesOf(set);
  const known = { groups: groupsOf(set.problem, set.subject, machine.run), bound, matched: new Set<Group>() };
  const search = compileSearch(new Set([set.subject]), known, machine, true);
  let ids: readonly Datum[] | undefined;
  return () => {
    if (ids && bound.size === 0) return ids;
    const found = new Set<Datum>();
    search.run(() => !found.add(machine.bindings[set.subject.slot]!.id));
    ids = [...found];
    return ids;
  };
}
