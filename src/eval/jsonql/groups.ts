/** Sorts a problem's variables into the required ones and the groups that are optional. */
import { addTo } from "../keys.js";
import type { Run } from "../run.js";
import { type Condition, type Problem, type Variable, variablesOf } from "./terms.js";

export interface Constraint extends Condition {
  readonly variables: readonly Variable[];
}

/** Variables that plain conditions tie together. An optional group takes every match, or else is all null. */
export interface Group {
  readonly variables: readonly Variable[];
  readonly constraints: Constraint[];
  isOptional: boolean;
  /** The variables of earlier groups that its outer joins mention. */
  readonly needs: Set<Variable>;
}

/** The variables, parted into those that constraints connect. Any other variable in a constraint connects nothing. */
export function componentsOf(
  variables: readonly Variable[],
  constraints: readonly Constraint[],
  run: Run,
): Variable[][] {
  const left = new Set(variables);
  const touching = byVariable(constraints, run);
  return variables.flatMap((start) => {
    if (!left.delete(start)) return [];
    const component = [start];
    for (const member of component) {
      for (const constraint of touching.get(member) ?? []) {
        run.tick(constraint.variables.length);
        for (const other of constraint.variables) if (left.delete(other)) component.push(other);
      }
    }
    return [component];
  });
}

function byVariable(constraints: readonly Constraint[], run: Run): Map<Variable, Constraint[]> {
  const touching = new Map<Variable, Constraint[]>();
  for (const constraint of constraints) {
    run.tick(constraint.variables.length);
    for (const variable of constraint.variables) addTo(touching, variable, constraint);
  }
  return touching;
}

/** The groups, each after those that it needs. That of the subject is required, and outer joins lead outward from it. */
export function groupsOf(problem: Problem, subject: Variable | undefined, run: Run): Group[] {
  const variables = [...new Set([...(subject ? [subject] : []), ...problem.variables].map(({ root }) => root))];
  const own = new Set(variables);
  const all = problem.conditions.map((condition): Constraint => {
    const mentioned = [...variablesOf(condition.term)];
    return {
      ...condition,
      variables: mentioned.some((each) => own.has(each)) ? mentioned : [...mentioned, condition.home.root],
    };
  });
  const plain = all.filter(({ isOuter }) => !isOuter);
  const groups = componentsOf(variables, plain, run).map(
    (members): Group => ({ variables: members, constraints: [], isOptional: false, needs: new Set() }),
  );
  const groupOf = new Map(groups.flatMap((group) => group.variables.map((variable) => [variable, group] as const)));
  const groupsIn = (constraint: Constraint): Group[] =>
    constraint.variables.flatMap((variable) => groupOf.get(variable) ?? []);
  for (const constraint of plain) groupsIn(constraint)[0]!.constraints.push(constraint);

  const outer = all.filter(({ isOuter }) => isOuter);
  const touching = byVariable(outer, run);
  const places = new Map<Group, number>();
  for (const root of groups) {
    if (places.has(root)) continue;
    root.isOptional =
      !root.variables.includes(subject?.root as Variable) && root.variables.some(({ isNested }) => isNested);
    places.set(root, places.size);
    const reached = [root];
    for (const group of reached) {
      for (const next of group.variables.flatMap((variable) => touching.get(variable) ?? []).flatMap(groupsIn)) {
        if (places.has(next)) continue;
        next.isOptional = true;
        places.set(next, places.size);
        reached.push(next);
      }
    }
  }
  for (const constraint of outer) {
    const last = groupsIn(constraint).reduce((a, b) => (places.get(b)! > places.get(a)! ? b : a));
    last.constraints.push(constraint);
    for (const variable of constraint.variables) if (groupOf.get(variable) !== last) last.needs.add(variable);
  }
  return [...places.keys()];
}
