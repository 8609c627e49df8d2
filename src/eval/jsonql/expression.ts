/** Terms as closures over the current bindings. A term is computed for each choice of one value of each property. */
import type { ArithmeticNode, ComparisonOperator } from "../../ast/jsonql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { getOwn } from "../../core/json.js";
import { ARITHMETIC, COMPARISONS, compileCall, follow } from "./functions.js";
import { compileRead, type Machine } from "./machine.js";
import type { Datum } from "./source.js";
import { type FollowTerm, type OperationTerm, type PropertyTerm, type SetTerm, type Term, termKey } from "./terms.js";
import { collapse, equal, isHashable, isList, isTrue, toNumber, valuesOf } from "./values.js";

type Compute = () => Datum;

/** Calls back with each result until that gives true, and tells whether it did. */
export type Results = (visit: (result: Datum) => boolean) => boolean;

/** In a condition, a missing property leaves no result. Elsewhere it is null. */
export function compileResults(term: Term, machine: Machine, isCondition = false): Results {
  const choices = new Choices(machine, isCondition);
  const compute = choices.compile(term);
  return (visit) => choices.some(compute, visit);
}

/** All the values of a term, where a list that is a constant or that `follow` gives counts as its items. */
export function compileValues(term: Term, machine: Machine, isCondition = false): () => readonly Datum[] {
  if (term.type === "set") return machine.compileSet(term);
  const isCollapsed = term.type === "follow" || term.type === "constant";
  if (term.type === "constant") {
    const values = valuesOf(term.value);
    return () => values;
  }
  const results = compileResults(term, machine, isCondition);
  return () => {
    const values: Datum[] = [];
    results((result) => {
      if (!isCollapsed) values.push(result);
      else if (result !== null) for (const item of valuesOf(result)) values.push(item);
      if (values.length > machine.run.limits.maxValues) machine.run.fit(values.length);
      return false;
    });
    return values;
  };
}

/** The distinct properties of one term, and the value that is chosen of each. */
class Choices {
  private readonly machine: Machine;
  private readonly isCondition: boolean;
  private readonly places = new Map<string, number>();
  private readonly reads: (() => Datum | undefined)[] = [];
  private readonly isRequired: boolean[] = [];
  /** Properties that are taken whole, and so need only be there. */
  private readonly presences: (() => Datum | undefined)[] = [];
  private readonly chosen: Datum[] = [];

  constructor(machine: Machine, isCondition: boolean) {
    this.machine = machine;
    this.isCondition = isCondition;
  }

  some(compute: Compute, visit: (result: Datum) => boolean): boolean {
    const { reads, chosen, presences } = this;
    let hasList = false;
    for (let i = 0; i < presences.length; i++) if (presences[i]!() === undefined) return false;
    for (let i = 0; i < reads.length; i++) {
      const stored = reads[i]!();
      if (stored === undefined && this.isRequired[i]) return false;
      chosen[i] = stored ?? null;
      hasList ||= isList(stored);
    }
    return hasList ? this.someCombination(compute, visit) : visit(compute());
  }

  private someCombination(compute: Compute, visit: (result: Datum) => boolean): boolean {
    const { chosen } = this;
    const lists = chosen.map(valuesOf);
    if (lists.some((list) => list.length === 0)) return false;
    const positions = lists.map(() => 0);
    for (;;) {
      this.machine.run.tick(lists.length);
      for (let i = 0; i < lists.length; i++) chosen[i] = lists[i]![positions[i]!]!;
      if (visit(compute())) return true;
      let i = lists.length - 1;
      for (; i >= 0 && ++positions[i]! === lists[i]!.length; i--) positions[i] = 0;
      if (i < 0) return false;
    }
  }

  compile(term: Term): Compute {
    const { bindings, totals } = this.machine;
    if (term.type === "constant") return () => term.value;
    if (term.type === "aggregate") return () => totals.get(term)!;
    if (term.type === "follow") return this.follow(term);
    if (term.type === "operation") return this.operation(term);
    if (term.type !== "variable") return this.choice(term);
    const { slot } = term.variable;
    return () => bindings[slot]?.id ?? null;
  }

  private choice(term: PropertyTerm | SetTerm): Compute {
    const { chosen, places, machine } = this;
    const key = termKey(term);
    if (!places.has(key))
      places.set(key, this.reads.push(term.type === "set" ? machine.compileSet(term) : compileRead(term, machine)) - 1);
    const place = places.get(key)!;
    this.isRequired[place] ||= this.isCondition && term.type === "property" && !term.isOptional;
    return () => chosen[place]!;
  }

  private whole(term: Term): () => readonly Datum[] {
    const requireAll = (part: Term): void => {
      if (part.type === "property" && !part.isOptional) this.presences.push(compileRead(part, this.machine));
      if ("operands" in part) part.operands.forEach(requireAll);
    };
    if (this.isCondition) requireAll(term);
    return compileValues(term, this.machine);
  }

  private follow({ name, property, operands }: FollowTerm): Compute {
    const starts = this.whole(operands[0]!);
    const [skipStart, endsOnly] = operands.slice(1).map((flag) => this.compile(flag));
    let last: { readonly key: readonly Datum[]; readonly ids: Datum } | undefined;
    return () => {
      const key = [starts(), isTrue(skipStart?.() ?? null), isTrue(endsOnly?.() ?? null)] as const;
      if (!last || !equal(last.key, key))
        last = { key, ids: collapse(follow(key[0], property, name === "rfollow", key[1], key[2], this.machine)) };
      return last.ids;
    };
  }

  private membership({ name, operands: [first, ...items] }: OperationTerm): Compute {
    const sought = this.compile(first!);
    const constants = items.flatMap((item) => (item.type === "constant" ? valuesOf(item.value) : []));
    const hashed = new Set(constants.filter(isHashable));
    const others = constants.filter((value) => !isHashable(value));
    const lists = [() => others, ...items.filter((item) => item.type !== "constant").map((item) => this.whole(item))];
    return () => {
      const value = sought();
      const isAmong = (values: readonly Datum[]): boolean => {
        this.machine.run.tick(1 + values.length);
        return values.some((item) => equal(item, value));
      };
      return (hashed.has(value) || lists.some((list) => isAmong(list()))) === (name === "in");
    };
  }

  private operation(term: OperationTerm): Compute {
    const { name } = term;
    if (name === "in" || name === "not in") return this.membership(term);
    const isLogical = name === "not" || name === "and" || name === "or";
    const operands = term.operands.map((operand) => {
      if (!isLogical || operand.type !== "set") return this.compile(operand);
      const ids = this.machine.compileSet(operand);
      return () => collapse(ids());
    });
    const [a, b, c] = operands as [Compute, Compute, Compute];
    const test = getOwn(COMPARISONS, name as ComparisonOperator);
    if (test) return () => test(a(), b());
    if (name === "not") return () => !isTrue(a());
    if (name === "if()") return () => (isTrue(a()) ? b() : c());
    if (name === "and" || name === "or") return junction(name, operands, this.machine);
    if (name === "arithmetic") return arithmetic(term.node as ArithmeticNode, operands, this.machine);
    if (name !== "negate") return compileCall(term, operands, this.machine);
    return () => {
      const value = a();
      return value === null ? null : 0 - toNumber(value);
    };
  }
}

/** `or` gives its first true operand, or else its last. `and` gives its last if all are true, or else false. */
function junction(name: "and" | "or", operands: readonly Compute[], { run }: Machine): Compute {
  return () => {
    run.tick(operands.length);
    let value: Datum = null;
    for (const operand of operands) {
      value = operand();
      if (isTrue(value) === (name === "or")) return name === "or" && value;
    }
    return value;
  };
}

function arithmetic(node: ArithmeticNode, operands: readonly Compute[], { run }: Machine): Compute {
  const operations = node.rest.map(({ operator }) => ARITHMETIC[operator]);
  return () => {
    run.tick(operations.length);
    let result = operands[0]!();
    for (let i = 0; i < operations.length; i++) {
      const right = operands[i + 1]!();
      result = result === null || right === null ? null : operations[i]!(toNumber(result), toNumber(right)) + 0;
      if (result !== null && !Number.isFinite(result)) {
        throw errorAt(
          node,
          "value",
          toNumber(right) === 0 ? "division by zero" : "the result is too large for a number",
        );
      }
    }
    return result;
  };
}
