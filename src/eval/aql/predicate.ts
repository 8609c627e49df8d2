/** Predicates, and paths that are searched for any one value. Neither makes rows. */
import { match } from "ts-pattern";
import type { ComparisonNode, OperandNode, PredicateNode, RegexNode, StepNode } from "../../ast/aql/nodes.js";
import { fixedBy, type NAME, type NODE_ID } from "../../ast/aql/shortcuts.js";
import { within } from "../../ast/spans.js";
import { isUid, orderFor, type Present, VERDICTS } from "./compare.js";
import { measureFor } from "./magnitudes.js";
import { constantOf, type Scope } from "./scope.js";

/** A test of a value that is not null. */
export type Test = (value: unknown) => boolean;
type Found = (value: unknown, owner: unknown) => boolean;

/** An attribute of a value. `isInherited` says that every JavaScript object seems to have it, as with `constructor`. */
export function attributeOf(owner: unknown, attribute: string, isInherited: boolean): unknown {
  if (typeof owner !== "object" || Array.isArray(owner)) return undefined;
  return isInherited && !Object.hasOwn(owner as object, attribute)
    ? undefined
    : (owner as Record<string, unknown>)[attribute];
}

export const idOf = (value: unknown): unknown => (value as Record<string, unknown>).archetype_node_id;

/** Whether the steps lead from a node to any value for which `found` holds. */
export function compileSearch(steps: readonly StepNode[], scope: Scope, found: Found): Test {
  const { run } = scope;
  return steps.reduceRight((next: Found, step): Found => {
    const { attribute, predicate } = step;
    const isInherited = attribute in Object.prototype;
    const test = predicate && compilePredicate(predicate, scope, step);
    const leadsOn: Found = (item, owner) =>
      item !== null && item !== undefined && (!test || test(item)) && next(item, owner);
    return (owner) => {
      const value = attributeOf(owner, attribute, isInherited);
      if (!Array.isArray(value)) return leadsOn(value, owner);
      run.tick(value.length);
      return value.some((item) => leadsOn(item, owner));
    };
  }, found) as Test;
}

/** `step` is the one that has the predicate. It tells what `value` is in `start_time[value > …]` or `uid[value = …]`. */
export function compilePredicate(predicate: PredicateNode, scope: Scope, step?: StepNode): Test {
  return match(predicate)
    .returnType<Test>()
    .with(
      { type: "nodeId" },
      ({ id }) =>
        (value) =>
          idOf(value) === id,
    )
    .with({ type: "comparison" }, (comparison) => compileComparison(comparison, scope, step))
    .with({ type: "regex" }, (regex) => compileRegex(regex, scope))
    .with({ type: "and" }, { type: "or" }, ({ type, operands }) => {
      const tests = operands.map((operand) => compilePredicate(operand, scope, step));
      const decisive = type === "or";
      return (value) => {
        scope.run.tick(tests.length);
        for (const test of tests) if (test(value) === decisive) return decisive;
        return !decisive;
      };
    })
    .exhaustive();
}

function compileRegex(regex: RegexNode, scope: Scope): Test {
  const test = within(regex, () => scope.run.regex(regex.pattern, { whole: true }));
  return compileSearch(regex.path.steps, scope, (value) => typeof value === "string" && test(value));
}

/** A comparison holds if any value of its path satisfies it, or any pair of values of its two paths. */
function compileComparison({ left, operator, right }: ComparisonNode, scope: Scope, step: StepNode | undefined): Test {
  const order = orderFor(isUid(left, step), isUid(right, step));
  const verdict = VERDICTS[operator];
  const constant = constantOf(right, scope);
  if (constant === null) return () => false;
  if (constant !== undefined)
    return searchMagnitudes(left, step, scope, (found) => verdict(order(found, constant)) === true);
  const others: Present[] = [];
  const gather = searchMagnitudes(right, step, scope, (found) => !others.push(found));
  const search = searchMagnitudes(left, step, scope, (found) => {
    scope.run.tick(others.length);
    return others.some((other) => verdict(order(found, other)));
  });
  return (value) => {
    others.length = 0;
    gather(value);
    return search(value);
  };
}

function searchMagnitudes(
  path: OperandNode,
  before: StepNode | undefined,
  scope: Scope,
  found: (magnitude: Present) => boolean,
): Test {
  const steps = "steps" in path ? path.steps : [];
  const measure = measureFor(before ? [before, ...steps] : steps);
  return compileSearch(steps, scope, (value, owner) => found(measure(value, owner)!));
}

/** The values to which a predicate fixes the node id or the name, with parameters filled in. */
export function fixedValues(
  predicate: PredicateNode | undefined,
  path: typeof NODE_ID | typeof NAME,
  scope: Scope,
): unknown[] {
  return fixedBy(predicate, path).map((operand) => constantOf(operand, scope));
}

/** The node id that is all that a predicate asks for. */
export function soleId(predicate: PredicateNode | undefined, scope: Scope): string | undefined {
  const [id] = predicate?.type === "and" ? [] : fixedValues(predicate, "archetype_node_id", scope);
  return typeof id === "string" ? id : undefined;
}
