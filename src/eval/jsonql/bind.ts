/** Resolves a query's labels, parameters and name maps, and gathers its conditions. */
import { match } from "ts-pattern";
import { conjunctsOf } from "../../ast/jsonql/checks.js";
import { isVariable, plainName, underMaybe } from "../../ast/jsonql/constructors.js";
import { isAggregate, isFollow } from "../../ast/jsonql/functions.js";
import type { Ast, CallNode, Content, Expression, JoinNode, Node, PropertyNode } from "../../ast/jsonql/nodes.js";
import { within } from "../../ast/spans.js";
import { walkNodes } from "../../ast/walk.js";
import { checkedJson } from "../../core/checked-json.js";
import type { Run } from "../run.js";
import { type Item, type Pattern, type Problem, type Shape, type Term, Variable } from "./terms.js";

export interface Bound {
  readonly pattern: Pattern;
  readonly problem: Problem;
  readonly slots: number;
  /** With no WHERE and no property named, a query does not range over embedded objects. */
  readonly skipsEmbedded: boolean;
}

interface Place {
  readonly problem: Problem;
  /** The labels that the local joins around this place declare. */
  readonly locals: ReadonlyMap<string, Variable>;
  subject(): Variable;
  /** Prefixes and their expansions. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Whether a join here is a set, and no variable of the query. */
  readonly isLocal: boolean;
  /** Whether a property here must be present. */
  readonly requires: boolean;
}

export function bind(ast: Ast, run: Run): Bound {
  const binder = new Binder(run);
  const subject = (): never => undefined as never;
  const pattern = binder.pattern(
    ast,
    { problem: binder.main, locals: new Map(), subject, prefixes: new Map(), isLocal: false, requires: true },
    undefined,
  );
  binder.widenRanges();
  return { pattern, problem: binder.main, slots: binder.slots, skipsEmbedded: !binder.namesData };
}

class Binder {
  readonly main: Problem = { variables: [], conditions: [] };
  slots = 0;
  namesData = false;
  private readonly problems = [this.main];
  private readonly labels = new Map<string, Variable>();
  private readonly run: Run;

  constructor(run: Run) {
    this.run = run;
  }

  /** `inherited` is the DEPTH of the construct around, if there is one. */
  pattern(ast: Ast, outer: Place, inherited: number | undefined): Pattern {
    const depth = ast.depth ?? inherited ?? 0;
    let own: Variable | undefined;
    const subject = (): Variable => {
      own ??=
        ast.label === undefined
          ? this.variable(inherited === undefined ? "the subject" : "a nested subject", this.main)
          : this.labelled(ast.label, outer);
      if (inherited !== undefined) own.root.isNested = true;
      return own;
    };
    const place: Place = { ...outer, subject, prefixes: withPrefixes(outer.prefixes, ast), requires: true };
    if (ast.label !== undefined || ast.where || ast.groupBy || ast.orderBy) subject();
    this.namesData ||= ast.where !== undefined;
    const items = ast.items.map((node): Item => {
      if (node.type !== "pair") return { node, value: this.shape(node, place, depth) };
      return {
        node,
        key: this.term(node.key, place),
        value: this.shape(node.value, { ...place, requires: !node.omitNull }, depth),
      };
    });
    this.conditions(ast.where, place);
    const groupBy = ast.groupBy?.map((key) => this.term(key, place));
    const orderBy = (ast.orderBy ?? []).map(({ by }) => this.term(by, { ...place, requires: false }));
    return { type: "pattern", ast, subject: own, items, groupBy, orderBy, depth };
  }

  /** A variable that is equated with another's property also ranges over that property's strings. */
  widenRanges(): void {
    for (const { term } of this.problems.flatMap(({ conditions }) => conditions)) {
      if (term.type !== "operation" || term.operands.length !== 2 || (term.name !== "=" && term.name !== "in"))
        continue;
      const [variable, property] = term.operands[0]!.type === "variable" ? term.operands : term.operands.toReversed();
      if (
        variable?.type === "variable" &&
        property?.type === "property" &&
        property.variable.root !== variable.variable.root
      ) {
        variable.variable.root.strings.add(property.path.at(-1)!);
      }
    }
  }

  private variable(name: string, problem: Problem): Variable {
    const variable = new Variable(name, this.slots++);
    problem.variables.push(variable);
    return variable;
  }

  private labelled(label: string | undefined, place: Place): Variable {
    if (label === undefined) return place.subject();
    const known = place.locals.get(label) ?? this.labels.get(label);
    return known ?? this.labels.set(label, this.variable(`?${label}`, this.main)).get(label)!;
  }

  private shape(content: Content, place: Place, depth: number): Shape {
    if (content.type === "object" || content.type === "array") return this.pattern(content, place, depth);
    if (content.type !== "wildcard") return this.term(content, place);
    place.subject();
    return content;
  }

  private conditions(condition: Expression | undefined, outer: Place): void {
    const place = { ...outer, isLocal: false, requires: false };
    for (const node of conjunctsOf(condition)) {
      const inner = underMaybe(node);
      const isOuter = inner !== undefined && inner.type !== "property";
      const term = this.term(isOuter ? inner : node, place);
      const [left, right] = term.type === "operation" && term.name === "=" ? term.operands : [];
      if (left?.type === "variable" && right?.type === "variable" && place.problem === this.main)
        left.variable.unite(right.variable);
      else place.problem.conditions.push({ term, node, isOuter, home: place.subject() });
    }
  }

  private term(node: Expression, place: Place): Term {
    const operation = (name: string, operands: readonly Expression[], isLocal = false): Term => {
      const inner = isLocal ? { ...place, isLocal } : place;
      return { type: "operation", name, node, operands: operands.map((operand) => this.term(operand, inner)) };
    };
    return match(node)
      .returnType<Term>()
      .with({ type: "literal" }, ({ value }) => ({ type: "constant", value }))
      .with({ type: "parameter" }, ({ name }) => ({
        type: "constant",
        value: within(node, () =>
          checkedJson(this.run.param(name, node), `the parameter ${name}`, this.run.limits.maxDepth, "parameter"),
        ),
      }))
      .with({ type: "variable" }, ({ label }) => ({ type: "variable", variable: this.labelled(label, place) }))
      .with({ type: "property" }, (property) => this.property(property, place, false))
      .with({ type: "join" }, (join) => this.join(join, place))
      .with({ type: "prefix", operator: "maybe" }, ({ operand }) => this.property(operand as PropertyNode, place, true))
      .with({ type: "prefix" }, ({ operator, operand }) =>
        operation(operator === "-" ? "negate" : "not", [operand], operator === "not"),
      )
      .with({ type: "logical" }, ({ operator, operands }) => operation(operator, operands, operator === "or"))
      .with({ type: "comparison" }, ({ left, operator, right }) =>
        operation(operator, [left, right], operator === "!=" && [left, right].some(isVariable)),
      )
      .with({ type: "membership" }, ({ operand, operator, items }) =>
        operation(operator, [operand, ...items], operator === "not in" || items.length > 1),
      )
      .with({ type: "arithmetic" }, ({ first, rest }) =>
        operation("arithmetic", [first, ...rest.map(({ operand }) => operand)]),
      )
      .with({ type: "call" }, (call) => this.call(call, place))
      .exhaustive();
  }

  private call(node: CallNode, place: Place): Term {
    const { name } = node;
    const given = node.arguments.filter(
      (each, i): each is Expression => each.type !== "wildcard" && !(i === 1 && isFollow(name)),
    );
    const operands = given.map((operand) => this.term(operand, place));
    if (isFollow(name))
      return { type: "follow", name, node, operands, property: this.expanded(plainName(node.arguments[1]!)!, place) };
    if (isAggregate(node) && operands.length === 0) place.subject();
    return {
      type: isAggregate(node) ? "aggregate" : "operation",
      name: isAggregate(node) ? name : `${name}()`,
      node,
      operands,
    };
  }

  private property(node: PropertyNode, place: Place, isOptional: boolean): Term {
    const variable = this.labelled(node.label, place);
    const term: Term = {
      type: "property",
      variable,
      path: node.path.map((name) => this.expanded(name, place)),
      isOptional,
      isId: node.id === true,
    };
    if (place.requires && !isOptional) place.problem.conditions.push({ term, node, isOuter: false, home: variable });
    return term;
  }

  private expanded(name: string, { prefixes }: Place): string {
    this.namesData = true;
    this.run.tick(prefixes.size);
    const [longest] = [...prefixes.keys()]
      .filter((prefix) => name.startsWith(prefix))
      .sort((a, b) => b.length - a.length);
    return longest === undefined ? name : prefixes.get(longest) + name.slice(longest.length);
  }

  private join(node: JoinNode, outer: Place): Term {
    const place = outer.isLocal ? this.localPlace(node, outer) : outer;
    const subject =
      node.label === undefined ? this.variable("a join", place.problem) : this.labelled(node.label, place);
    this.conditions(node.condition, { ...place, subject: () => subject });
    return outer.isLocal ? { type: "set", subject, problem: place.problem } : { type: "variable", variable: subject };
  }

  private localPlace(join: JoinNode, outer: Place): Place {
    const problem: Problem = { variables: [], conditions: [] };
    const own = new Map<string, Variable>();
    walkNodes<Node>(join, {
      join: ({ label }) => label === undefined || own.has(label) || own.set(label, this.variable(`?${label}`, problem)),
    });
    this.problems.push(problem);
    return { ...outer, problem, locals: new Map([...outer.locals, ...own]) };
  }
}

function withPrefixes(inherited: ReadonlyMap<string, string>, { nameMap }: Ast): ReadonlyMap<string, string> {
  const own = ["sharedpatterns", "propertypatterns"].flatMap((name) => {
    const patterns = nameMap?.entries.find(({ key }) => key === name)?.value;
    return typeof patterns === "object"
      ? patterns.entries.flatMap(({ key, value }) => (typeof value === "string" ? [[key, value] as const] : []))
      : [];
  });
  return own.length === 0 ? inherited : new Map([...inherited, ...own]);
}
