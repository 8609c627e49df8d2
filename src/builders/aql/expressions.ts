/** The paths, calls and conditions that callbacks get and give. */
import * as make from "../../ast/aql/constructors.js";
import type {
  AggregateNode,
  ColumnNode,
  ComparisonOperator,
  ConditionNode,
  OperandNode,
  OrderKeyNode,
  PathNode,
  PredicateNode,
  StepNode,
  UriNode,
} from "../../ast/aql/nodes.js";
import { expandShortcut } from "../../ast/aql/shortcuts.js";
import * as values from "../../ast/aql/values.js";
import { print } from "../../canonical/aql/print.js";
import { QueryError } from "../../core/error.js";
import { getOwn } from "../../core/json.js";
import { fieldProxy, type ProxyRules, stateOf, unknownMethod } from "../proxy.js";

export const COMPARISONS: Readonly<Record<string, ComparisonOperator>> = {
  eq: "=",
  ne: "!=",
  lt: "<",
  lte: "<=",
  gt: ">",
  gte: ">=",
};

/** A path in a predicate has no variable. */
interface PathState {
  readonly variable?: string;
  readonly predicate?: PredicateNode | undefined;
  readonly steps: readonly StepNode[];
}

type Part = OperandNode | AggregateNode | UriNode | ColumnNode | OrderKeyNode;

const misuse = (message: string): QueryError => new QueryError("usage", message);

/** Any part of a query but a path or a condition. */
export class Built {
  readonly node: Part;

  constructor(node: Part) {
    this.node = node;
  }

  toString(): string {
    return print(this.node);
  }
}

/** A call, with the methods that compare it. */
export function comparable(node: OperandNode): Built {
  const methods = Object.entries(COMPARISONS).map(([name, operator]) => [
    name,
    (other: unknown) => compare(node, operator, other),
  ]);
  return Object.assign(new Built(node), Object.fromEntries(methods));
}

class Test {
  readonly node: ConditionNode | PredicateNode;
  readonly isPredicate: boolean;

  constructor(node: Test["node"], isPredicate = false) {
    this.node = node;
    this.isPredicate = isPredicate;
  }

  and(...others: unknown[]): Test {
    return this.#join("and", others);
  }

  or(...others: unknown[]): Test {
    return this.#join("or", others);
  }

  not(): Test {
    return new Test(make.not(conditionOf(this)));
  }

  pipe<Next>(steps: (condition: this) => Next): Next {
    return steps(this);
  }

  toString(): string {
    return print(this.node);
  }

  #join(type: "and" | "or", others: readonly unknown[]): Test {
    const all = [this, ...others];
    return this.isPredicate
      ? new Test(joinPredicates(type, all.map(predicateOf)), true)
      : new Test(make.junction(type, all.map(conditionOf)));
  }
}

export function conditionOf(given: unknown): ConditionNode {
  if (given instanceof Test && !given.isPredicate) return given.node as ConditionNode;
  throw misuse("expected a condition on the variables of FROM, such as o.name.value.eq(…)");
}

function predicateOf(given: unknown): PredicateNode {
  if (given instanceof Test && given.isPredicate) return given.node as PredicateNode;
  throw misuse("a predicate can only compare paths that start at its own node");
}

function joinPredicates(type: "and" | "or", parts: readonly PredicateNode[]): PredicateNode {
  if (type === "and" && parts.length > 1 && parts.some((part) => part.type === "or")) {
    throw misuse("a predicate has no parentheses, so its AND cannot hold an OR");
  }
  return make.junction(type, parts);
}

/** A predicate after a call of `at` or `where`. */
export function narrowed(
  before: PredicateNode | undefined,
  method: "at" | "where",
  [first, name]: readonly unknown[],
): PredicateNode {
  const added =
    method === "at"
      ? expandShortcut(
          typeof first === "string" && first.includes("-") ? first : operandOf(first),
          name === undefined ? name : operandOf(name),
        )
      : [predicateOf((first as (node: unknown) => unknown)(pathProxy({ steps: [] })))];
  return joinPredicates("and", before ? [before, ...added] : added);
}

export function partOf(given: unknown): Part {
  const state = stateOf(given, RULES);
  if (!state) return given instanceof Built ? given.node : values.literal(given);
  return state.variable === undefined
    ? values.relativePath(state.steps.slice())
    : values.path(state.variable, state.predicate, state.steps.slice());
}

export function operandOf(given: unknown): OperandNode {
  const part = partOf(given);
  if (part.type === "aggregate" || part.type === "uri" || part.type === "column" || part.type === "orderKey") {
    throw misuse(`${print(part)} cannot be an operand`);
  }
  return part;
}

export function pathOf(given: unknown): PathNode {
  const part = partOf(given);
  if (part.type === "path") return part;
  throw misuse(`expected a path from a variable of FROM, not ${print(part)}`);
}

function compare(left: OperandNode, operator: ComparisonOperator, other: unknown): Test {
  const right = operandOf(other);
  const isPredicate = left.type === "relativePath";
  if (right.type === (isPredicate ? "path" : "relativePath"))
    throw misuse("a predicate can only compare paths that start at its own node");
  return isPredicate
    ? new Test(make.standardPredicate(left, operator, right), true)
    : new Test(make.comparison(left, operator, right));
}

function withPredicate(state: PathState, method: "at" | "where", given: readonly unknown[]): unknown {
  const last = state.steps.at(-1);
  if (last)
    return pathProxy({
      ...state,
      steps: state.steps.with(-1, values.step(last.attribute, narrowed(last.predicate, method, given))),
    });
  if (state.variable === undefined) throw misuse(`call ${method}() on the path that has this predicate`);
  return pathProxy({ ...state, predicate: narrowed(state.predicate, method, given) });
}

const METHODS: Readonly<Record<string, (path: unknown, given: readonly unknown[], state: PathState) => unknown>> = {
  at: (_, given, state) => withPredicate(state, "at", given),
  where: (_, given, state) => withPredicate(state, "where", given),
  as: (path) => path,
  get: (_, [attribute], state) => pathProxy(RULES.field(state, attribute as string)),
  pipe: (path, [steps]) => (steps as (path: unknown) => unknown)(path),
  exists: (path) => new Test(make.exists(pathOf(path))),
  like: (path, [pattern]) => new Test(make.like(pathOf(path), operandOf(pattern))),
  matches: (path, [items]) =>
    new Test(make.matches(pathOf(path), (Array.isArray(items) ? items : [items]).map(itemOf))),
  matchesPattern(path, [pattern]) {
    const left = partOf(path);
    if (left.type !== "relativePath") throw misuse("a regular expression can stand only in a predicate");
    return new Test(make.regex(left, String(pattern)), true);
  },
  asc: (path) => new Built(make.orderKey(pathOf(path), false)),
  desc: (path) => new Built(make.orderKey(pathOf(path), true)),
};

const itemOf = (given: unknown): OperandNode | UriNode =>
  given instanceof Built && given.node.type === "uri" ? given.node : operandOf(given);

const RULES: ProxyRules<PathState> = {
  field: (state, name) => ({ ...state, steps: [...state.steps, values.step(name)] }),
  method(state, name, given) {
    const operator = getOwn(COMPARISONS, name);
    if (operator) return compare(operandOf(pathProxy(state)), operator, given[0]);
    if (name === "toString") return RULES.describe(state);
    const method = getOwn(METHODS, name);
    if (!method) throw unknownMethod(name, [...Object.keys(COMPARISONS), ...Object.keys(METHODS)]);
    return method(pathProxy(state), given, state);
  },
  describe: ({ variable = ".", predicate, steps }) =>
    print({ type: "path", variable, steps, ...(predicate && { predicate }) }),
};

export const pathProxy = (state: PathState): unknown => fieldProxy(state, RULES);
