/** The constructors of conditions and clauses. They refuse whatever the grammar cannot say. */
import { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { type AstNode, node } from "../node.js";
import { errorAt } from "../spans.js";
import { checkLikePattern } from "./like.js";
import { checkIdentifier, isNodeId } from "./names.js";
import type {
  Ast,
  ClassNode,
  ColumnNode,
  ComparisonNode,
  ComparisonOperator,
  ConditionNode,
  ContainmentNode,
  ExistsNode,
  JunctionNode,
  LikeNode,
  MatchesNode,
  NodeIdNode,
  NotNode,
  OperandNode,
  OrderKeyNode,
  PathNode,
  PredicateNode,
  RegexNode,
  RelativePathNode,
} from "./nodes.js";
import { classesOf, pathsOf, plainText } from "./parts.js";
import { stringOf } from "./values.js";

const refuse = (message: string, hint?: string): QueryError => new QueryError("syntax", message, { hint });

/** One operand is itself, and an operand of the same type gives its own operands. */
export function junction<Operand extends AstNode>(
  type: "and" | "or",
  given: readonly Operand[],
): Operand | JunctionNode<Operand> {
  if (given.length === 0) throw refuse(`${type.toUpperCase()} needs at least one operand`);
  if (given.length === 1) return given[0]!;
  const operands = given.flatMap((each) =>
    each.type === type ? (each as AstNode as JunctionNode<Operand>).operands : each,
  );
  return node<JunctionNode<Operand>>({ type, operands: Object.freeze(operands) });
}

export function not(operand: ConditionNode): NotNode {
  return node<NotNode>({ type: "not", operand });
}

export function exists(path: PathNode): ExistsNode {
  return node<ExistsNode>({ type: "exists", path });
}

export function comparison(left: OperandNode, operator: ComparisonOperator, right: OperandNode): ComparisonNode {
  if (left.type === "literal" || left.type === "longNumber" || left.type === "parameter") {
    throw refuse("a comparison starts with a path or a function", "put the value on the right");
  }
  return node<ComparisonNode>({ type: "comparison", left, operator, right });
}

/** A comparison in a predicate. One of `archetype_node_id` with an id is the id alone. */
export function standardPredicate(
  left: RelativePathNode,
  operator: ComparisonOperator,
  right: OperandNode,
): NodeIdNode | ComparisonNode {
  if (right.type === "call" || right.type === "terminology") throw refuse("a predicate cannot call a function");
  const id = operator === "=" && plainText(left) === "archetype_node_id" ? stringOf(right) : undefined;
  return id !== undefined && isNodeId(id) ? nodeId(id) : comparison(left, operator, right);
}

export function nodeId(id: string): NodeIdNode {
  if (isNodeId(id)) return node<NodeIdNode>({ type: "nodeId", id });
  throw refuse(
    `${quoted(String(id))} is not a node id`,
    "give a code such as at0001, or an archetype id such as openEHR-EHR-OBSERVATION.pulse.v2",
  );
}

export function regex(path: RelativePathNode, source: string): RegexNode {
  const escapes: Record<string, string> = { "/": "\\/", "\n": "\\n", "\r": "\\r" };
  const pattern = source.replace(/\\[^\r\n]?|[/\r\n]/g, (found) => {
    if (found === "\\") throw refuse(`the pattern ${quoted(source)} has a backslash that escapes nothing`);
    return escapes[found] ?? found;
  });
  return node<RegexNode>({ type: "regex", path, pattern: pattern || "(?:)" });
}

export function like(path: PathNode, pattern: OperandNode): LikeNode {
  if (pattern.type === "literal" && typeof pattern.value === "string") checkLikePattern(pattern.value);
  else if (pattern.type !== "parameter") throw refuse("LIKE takes a string or a parameter");
  return node<LikeNode>({ type: "like", path, pattern });
}

export function matches(path: PathNode, given: readonly (OperandNode | MatchesNode["items"][number])[]): MatchesNode {
  if (given.length === 0) throw refuse("MATCHES needs at least one value", "a parameter may be an empty list");
  const items = given.map((item) => {
    if (item.type === "path" || item.type === "relativePath" || item.type === "call") {
      throw errorAt(item, "syntax", "MATCHES takes values, parameters and TERMINOLOGY(…), or one URI");
    }
    if (item.type === "uri" && given.length > 1) throw refuse("a URI must be the only item of MATCHES");
    return item;
  });
  return node<MatchesNode>({ type: "matches", path, items });
}

/** What a class expression may have beside its name. */
export interface ClassParts {
  readonly variable?: string | undefined;
  readonly predicate?: PredicateNode | undefined;
  readonly allVersions?: boolean | undefined;
  readonly negated?: boolean | undefined;
  readonly contains?: ContainmentNode | undefined;
}

export function classExpression(spelling: string, parts: ClassParts): ClassNode {
  const { variable, predicate, allVersions, negated, contains } = parts;
  const name = /^version$/i.test(spelling) ? "VERSION" : checkIdentifier(spelling, "a class").toUpperCase();
  if (allVersions && name !== "VERSION") throw refuse("only VERSION takes ALL_VERSIONS");
  if (name === "VERSION" && predicate && (allVersions || !["comparison", "nodeId"].includes(predicate.type))) {
    throw refuse("VERSION takes LATEST_VERSION, ALL_VERSIONS or one comparison", "put further conditions in WHERE");
  }
  return node<ClassNode>({
    type: "class",
    name,
    variable: variable === undefined ? undefined : checkIdentifier(variable, "a variable"),
    predicate,
    allVersions: allVersions || undefined,
    negated: negated || undefined,
    contains,
  });
}

export function column(value: ColumnNode["value"] | OperandNode, alias?: string): ColumnNode {
  if (value.type === "parameter" || value.type === "relativePath") throw refuse("a parameter cannot be a column");
  if (alias !== undefined) checkIdentifier(alias, "an alias");
  return node<ColumnNode>({ type: "column", value, alias });
}

export function orderKey(path: PathNode, descending: boolean): OrderKeyNode {
  return node<OrderKeyNode>({ type: "orderKey", path, descending: descending || undefined });
}

/** The clauses of a query. */
export interface Clauses extends Pick<Ast, "columns" | "from"> {
  readonly distinct?: boolean | undefined;
  readonly top?: number | undefined;
  readonly backward?: boolean | undefined;
  readonly where?: ConditionNode | undefined;
  readonly orderBy?: readonly OrderKeyNode[] | undefined;
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

/** The caller has checked the variables, with {@link checkDeclared}. */
export function select({ distinct, top, backward, columns, from, where, orderBy, limit, offset }: Clauses): Ast {
  if (columns.length === 0) throw refuse("SELECT needs at least one column");
  if (top !== undefined && limit !== undefined) throw refuse("a query cannot have both TOP and LIMIT");
  return node<Ast>({
    type: "select",
    distinct: distinct || undefined,
    top,
    backward: backward || undefined,
    columns,
    from,
    where,
    orderBy: orderBy?.length ? orderBy : undefined,
    limit,
    offset: offset || undefined,
  });
}

/** A number of rows for TOP, LIMIT or OFFSET. */
export function rowCount(count: unknown, keyword: "TOP" | "LIMIT" | "OFFSET"): number {
  const least = keyword === "LIMIT" ? 1 : 0;
  if (Number.isSafeInteger(count) && (count as number) >= least) return Math.abs(count as number);
  throw refuse(`${keyword} takes a whole number from ${least} to ${Number.MAX_SAFE_INTEGER}`);
}

/** The variables of a FROM clause as it spells them, by their lower case. */
export type Variables = ReadonlyMap<string, string>;

export function variablesOf(from: ContainmentNode): Variables {
  const variables = new Map<string, string>();
  for (const declaration of classesOf(from)) {
    const { variable } = declaration;
    if (variable === undefined) continue;
    if (variables.has(variable.toLowerCase())) {
      throw errorAt(declaration, "name", `the variable ${quoted(variable)} is declared twice`, "variables ignore case");
    }
    variables.set(variable.toLowerCase(), variable);
  }
  return variables;
}

export function undeclared(variable: string, variables: Variables, at?: object): QueryError {
  const hint = didYouMean(variable, variables.values()) ?? "declare it in FROM, as in COMPOSITION c";
  return errorAt(at, "name", `unknown variable ${quoted(variable)}`, hint);
}

/** Refuses a path whose variable FROM does not declare. */
export function checkDeclared(parts: Parameters<typeof pathsOf>[0], variables: Variables): void {
  for (const path of pathsOf(parts)) {
    if (variables.get(path.variable.toLowerCase()) !== path.variable) throw undeclared(path.variable, variables, path);
  }
}
