/** WHERE, in logic of three values. */
import { match } from "ts-pattern";
import { checkLikePattern } from "../../ast/aql/like.js";
import type { ComparisonNode, ConditionNode, LikeNode, PathNode } from "../../ast/aql/nodes.js";
import { errorAt, within } from "../../ast/spans.js";
import { ANY_ONE, ANY_RUN, compileWildcard } from "../../core/wildcard.js";
import { isUid, orderFor, type Truth, VERDICTS } from "./compare.js";
import { textFor } from "./magnitudes.js";
import { compileMatches } from "./matches.js";
import { compileMagnitude, compileOperand, type RowScope } from "./operands.js";
import { compilePredicate, compileSearch, type Test } from "./predicate.js";
import { constantOf } from "./scope.js";
import type { Route } from "./tree.js";

export type Check = () => Truth;

export function compileCondition(condition: ConditionNode, scope: RowScope): Check {
  return match(condition)
    .returnType<Check>()
    .with({ type: "comparison" }, (comparison) => compileComparison(comparison, scope))
    .with({ type: "like" }, (like) => compileLike(like, scope))
    .with({ type: "matches" }, (matches) => compileMatches(matches, scope))
    .with({ type: "exists" }, ({ path }) => compileExists(path, scope))
    .with({ type: "not" }, ({ operand }) => {
      const check = compileCondition(operand, scope);
      return () => {
        const truth = check();
        return truth === undefined ? undefined : !truth;
      };
    })
    .with({ type: "and" }, { type: "or" }, ({ type, operands }) => compileJunction(type, operands, scope))
    .exhaustive();
}

export function compileJunction(type: "and" | "or", operands: readonly ConditionNode[], scope: RowScope): Check {
  const checks = operands.map((operand) => compileCondition(operand, scope));
  if (checks.length === 1) return checks[0]!;
  const { run } = scope;
  const decisive = type === "or";
  return () => {
    run.tick(checks.length);
    let result: Truth = !decisive;
    for (let i = 0; i < checks.length; i++) {
      const truth = checks[i]!();
      if (truth === decisive) return decisive;
      if (truth === undefined) result = undefined;
    }
    return result;
  };
}

function compileComparison({ left, operator, right }: ComparisonNode, scope: RowScope): Check {
  const readLeft = compileMagnitude(left, scope);
  const order = orderFor(isUid(left), isUid(right));
  const verdict = VERDICTS[operator];
  const constant = constantOf(right, scope) ?? undefined;
  const readRight = constant === undefined ? compileMagnitude(right, scope) : undefined;
  return () => {
    const a = readLeft();
    const b = readRight ? readRight() : constant;
    return a === undefined || b === undefined ? undefined : verdict(order(a, b));
  };
}

const WILDCARDS = new Map([
  ["*", ANY_RUN],
  ["?", ANY_ONE],
]);

function compileLike({ path, pattern }: LikeNode, scope: RowScope): Check {
  const source = constantOf(pattern, scope);
  if (typeof source !== "string") throw errorAt(pattern, "parameter", "the pattern of LIKE must be a string");
  within(pattern, () => checkLikePattern(source));
  const symbols = Array.from(
    source.match(/\\?./gsu) ?? [],
    (symbol) => WILDCARDS.get(symbol) ?? symbol.codePointAt(symbol[0] === "\\" ? 1 : 0)!,
  );
  const test = compileWildcard(symbols, scope.run);
  const read = compileOperand(path, scope);
  const textOf = textFor(path.steps);
  return () => {
    const text = textOf(read());
    if (text === undefined) return undefined;
    scope.run.tick((text.length + symbols.length) >>> 4);
    return test(text);
  };
}

/**
 * EXISTS stays on the row's items for the steps that it shares with other paths, and searches on from there. Where
 * the row has no item at all for a step, there is none to stay on, and the search starts there.
 */
function compileExists(path: PathNode, scope: RowScope): Check {
  const { row } = scope;
  const tree = scope.treeOf(path);
  const candidates = tree.sharedWith(path);
  scope.run.hold(candidates.length);
  const test = path.predicate && compilePredicate(path.predicate, scope);
  const searchFrom = (step: number): Test => compileSearch(path.steps.slice(step), scope, () => true);
  const searches = [searchFrom(0)];
  const isTaken = ({ slot }: Route): boolean => row[slot] !== undefined;
  const startsHere = (routes: readonly Route[]): boolean => isTaken(routes[0]!);
  return () => {
    const node = row[tree.root.start - 1];
    if (node === undefined || (test && !test(node))) return false;
    const shared = candidates.find(startsHere);
    scope.run.tick(candidates.length);
    if (!shared) return searches[0]!(node);
    let steps = 0;
    while (steps + 1 < shared.length && isTaken(shared[steps + 1]!)) steps++;
    const others = shared[steps + 1]?.branch.routes ?? [];
    scope.run.tick(others.length);
    if (others.some(isTaken)) return false;
    searches[steps] ??= searchFrom(steps);
    return searches[steps]!(row[shared[steps]!.slot]);
  };
}
