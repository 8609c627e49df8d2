import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { astOf, node } from "../node.js";
import type {
  Argument,
  Ast,
  BindingNode,
  BlockNode,
  ClassNode,
  EmptinessNode,
  Expression,
  Link,
  Macro,
  NodeOf,
  NumberNode,
  OperationNode,
  ParameterNode,
  PathNode,
  Query,
  QueryNode,
  SnippetNode,
  SnippetsNode,
  Step,
  StringNode,
} from "./nodes.js";
import { isName, levelOf, NUMBER } from "./words.js";

function checked(name: string): string {
  if (isName(name)) return name;
  throw new QueryError("usage", `QQL cannot spell the name ${quoted(String(name))}`, {
    hint: "a name has ASCII letters, digits and _, and starts with no digit",
  });
}

function checkUnique(names: readonly string[], what: string): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name.toLowerCase()).size);
  if (twice) throw new QueryError("name", `there are two ${what} named ${quoted(twice)}`);
}

export function query(from: ClassNode, grouped: boolean, block: BlockNode): QueryNode {
  return node<QueryNode>({ type: "query", grouped, from, block });
}

export function snippet(name: string, parameters: readonly string[], block: BlockNode): SnippetNode {
  checkUnique(parameters.map(checked), "parameters");
  return node<SnippetNode>({ type: "snippet", name: checked(name), parameters: [...parameters], block });
}

export function snippets(all: readonly SnippetNode[]): SnippetsNode {
  checkUnique(
    all.map(({ name }) => name),
    "snippets",
  );
  return node<SnippetsNode>({ type: "snippets", snippets: [...all] });
}

export function binding(name: string, value: Expression): BindingNode {
  return node<BindingNode>({ type: "binding", name: checked(name), value });
}

export function emptiness(empty: boolean): EmptinessNode {
  return node<EmptinessNode>({ type: "emptiness", empty });
}

export function number(text: string): NumberNode {
  NUMBER.lastIndex = 0;
  if (NUMBER.exec(text)?.[0] !== text) throw new QueryError("usage", `${quoted(String(text))} is no number of QQL`);
  return node<NumberNode>({ type: "number", text });
}

/** Only a verbatim string may hold a line break. */
export function string(value: string, verbatim = false): StringNode {
  return node<StringNode>({ type: "string", value, verbatim });
}

export function literal(value: boolean | null): Expression {
  return node<NodeOf<"literal">>({ type: "literal", value });
}

export function parameter(name: string): ParameterNode {
  return node<ParameterNode>({ type: "parameter", name: checked(name) });
}

export function set(items: readonly Expression[]): Expression {
  return node<NodeOf<"set">>({ type: "set", items: [...items] });
}

export function name(text: string, global = false): Expression {
  return node<NodeOf<"name">>({ type: "name", name: checked(text), global });
}

function checkedArguments(given: readonly Argument[]): Argument[] {
  return given.map(({ name, value }, i) => {
    if (name !== undefined) return { name: checked(name), value };
    if (given[i - 1]?.name !== undefined) throw new QueryError("syntax", "named arguments must come last");
    return { value };
  });
}

export function call(name: string, given: readonly Argument[], global = false): Expression {
  return node<NodeOf<"call">>({ type: "call", name: checked(name), arguments: checkedArguments(given), global });
}

export function row(type: "current" | "predecessor", global = false): Expression {
  return node<NodeOf<"current">>({ type: type as "current", global });
}

export function override(type: "property" | "loadgroup", name: string): Expression {
  return node<NodeOf<"property">>({ type: type as "property", name: checked(name) });
}

export function macro(name: Macro): Expression {
  return node<NodeOf<"macro">>({ type: "macro", name });
}

export function classOf(name: string, model?: string): ClassNode {
  return node<ClassNode>({ type: "class", model: model === undefined ? model : checked(model), name: checked(name) });
}

export function objects(): Expression {
  return node<NodeOf<"objects">>({ type: "objects" });
}

/** What is grouped is `objects`, a class, or names joined by dots. */
export function group(of: Expression, block: BlockNode): Expression {
  const { head, steps } = of.type === "path" ? of : { head: of, steps: [] };
  const isNamed = (head.type === "name" && !head.global) || (head.type === "class" && head.model !== undefined);
  const isDotted = steps.every(({ type }) => type === "member" || type === "outward");
  if (!((isNamed && isDotted) || of.type === "class" || of.type === "objects")) {
    throw new QueryError("usage", "only a relation, a variable, a class or objects can be grouped");
  }
  return node<NodeOf<"group">>({ type: "group", of, block });
}

export function unary(operator: NodeOf<"unary">["operator"], operand: Expression): Expression {
  return node<NodeOf<"unary">>({ type: "unary", operator, operand });
}

/** `rest` has operators of one level. If `first` has them too it is continued: `(a + b) - c` is `a + b - c`. */
export function operation(first: Expression, rest: readonly Link[]): Expression {
  if (rest.length === 0) return first;
  return first.type === "operation" && levelOf(first.rest[0]!) === levelOf(rest[0]!)
    ? node<OperationNode>({ type: "operation", first: first.first, rest: [...first.rest, ...rest] })
    : node<OperationNode>({ type: "operation", first, rest: [...rest] });
}

export function path(head: Expression, steps: readonly Step[]): Expression {
  if (steps.length === 0) return head;
  return head.type === "path"
    ? node<PathNode>({ type: "path", head: head.head, steps: [...head.steps, ...steps] })
    : node<PathNode>({ type: "path", head, steps: [...steps] });
}

export function member(name: string): Step {
  return node<NodeOf<"member">>({ type: "member", name: checked(name) });
}

export function method(name: string, given: readonly Argument[]): Step {
  return node<NodeOf<"method">>({ type: "method", name: checked(name), arguments: checkedArguments(given) });
}

export function outward(): Step {
  return node<NodeOf<"outward">>({ type: "outward" });
}

export function index(positions: readonly Expression[]): Step {
  if (positions.length === 0) throw new QueryError("usage", "an index needs a position");
  return node<NodeOf<"index">>({ type: "index", positions: [...positions] });
}

export const ROOTS = ["query", "snippets"] as const;

export function rootOf(given: Query): Ast {
  return astOf<Ast>(given, ...ROOTS);
}

/** The query of a text that must have one. */
export function queryOf(given: Query): QueryNode {
  const ast = rootOf(given);
  if (ast.type === "query") return ast;
  throw new QueryError("usage", "expected a query, and this has only snippets");
}
