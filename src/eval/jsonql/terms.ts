/** A query with its names resolved: variables, conditions on them, and the pattern that shapes their solutions. */
import type { Ast, Expression, Node } from "../../ast/jsonql/nodes.js";
import type { Datum } from "./source.js";

export class Variable {
  /** For plans. */
  readonly name: string;
  /** Whether it is the subject of a nested construct. */
  isNested = false;
  /** The properties whose strings it also ranges over. */
  readonly strings = new Set<string>();
  private readonly own: number;
  private same: Variable | undefined;

  constructor(name: string, slot: number) {
    this.name = name;
    this.own = slot;
  }

  /** The one that stands for all that it has been made one with. */
  get root(): Variable {
    let root: Variable = this;
    while (root.same) root = root.same;
    return root;
  }

  /** Its place among the bindings. */
  get slot(): number {
    return this.root.own;
  }

  unite(other: Variable): void {
    const [first, second] = [this.root, other.root].sort((a, b) => a.own - b.own) as [Variable, Variable];
    if (first === second) return;
    second.same = first;
    first.isNested ||= second.isNested;
  }
}

export interface PropertyTerm {
  readonly type: "property";
  readonly variable: Variable;
  readonly path: readonly string[];
  /** Under `maybe`: it is null when it is missing. */
  readonly isOptional: boolean;
  /** It ends in `.id`. */
  readonly isId: boolean;
}

/** An operator or a function, by its name. A chain of arithmetic is `"arithmetic"`, and has its operators in `node`. */
export interface OperationTerm {
  readonly type: "operation";
  readonly name: string;
  readonly operands: readonly Term[];
  readonly node: Expression;
}

/** `count(*)` has no operand. */
export interface AggregateTerm extends Omit<OperationTerm, "type"> {
  readonly type: "aggregate";
}

export interface FollowTerm extends Omit<OperationTerm, "type"> {
  readonly type: "follow";
  readonly property: string;
}

/** A local join: the objects that meet it, given the outer variables. */
export interface SetTerm {
  readonly type: "set";
  readonly subject: Variable;
  readonly problem: Problem;
}

export type Term =
  | { readonly type: "constant"; readonly value: Datum }
  | { readonly type: "variable"; readonly variable: Variable }
  | PropertyTerm
  | OperationTerm
  | AggregateTerm
  | FollowTerm
  | SetTerm;

export interface Condition {
  readonly term: Term;
  /** The variable that it counts as being about if it mentions none. */
  readonly home: Variable;
  /** `maybe A = B` */
  readonly isOuter: boolean;
  readonly node: Expression;
}

/** Variables, and the conditions on them. */
export interface Problem {
  readonly variables: Variable[];
  readonly conditions: Condition[];
}

export type Shape = Term | Pattern | { readonly type: "wildcard" };

export interface Item {
  /** Absent in an array or a value, and for `*`. */
  readonly key?: Term;
  readonly value: Shape;
  readonly node: Node;
}

export interface Pattern {
  readonly type: "pattern";
  readonly ast: Ast;
  /** Absent if the construct never uses it, and so has one row. */
  readonly subject: Variable | undefined;
  readonly items: readonly Item[];
  readonly groupBy: readonly Term[] | undefined;
  readonly orderBy: readonly Term[];
  readonly depth: number;
}

/** The variables that a term mentions. Those within aggregates count only if asked for. */
export function variablesOf(term: Term, inAggregates = false, found = new Set<Variable>()): Set<Variable> {
  if (term.type === "variable" || term.type === "property") found.add(term.variable.root);
  else if (term.type === "set") {
    const inner = new Set<Variable>();
    for (const condition of term.problem.conditions) variablesOf(condition.term, true, inner);
    for (const variable of inner) if (!term.problem.variables.includes(variable)) found.add(variable);
  } else if (term.type !== "constant" && (inAggregates || term.type !== "aggregate")) {
    for (const operand of term.operands) variablesOf(operand, inAggregates, found);
  }
  return found;
}

export function aggregatesOf(term: Shape): AggregateTerm[] {
  if (term.type === "aggregate") return [term];
  return term.type === "operation" || term.type === "follow" ? term.operands.flatMap(aggregatesOf) : [];
}

/** Text that two terms share exactly when they mean the same. `maybe` makes no difference to it. */
export function termKey(term: Term): string {
  if (term.type === "constant") return JSON.stringify(term.value);
  if (term.type === "variable") return `?${term.variable.slot}`;
  if (term.type === "property") return `?${term.variable.slot}${JSON.stringify(term.path)}`;
  if (term.type === "set") return `{${term.subject.slot}}`;
  const detail =
    term.type === "follow"
      ? term.property
      : term.node.type === "arithmetic" && term.node.rest.map((link) => link.operator);
  return `${JSON.stringify([term.name, detail])}(${term.operands.map(termKey)})`;
}
