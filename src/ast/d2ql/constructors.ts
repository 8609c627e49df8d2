/** The constructors of expressions. They normalize, and refuse what the text could not say. */
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { leftChain } from "../chain.js";
import { node } from "../node.js";
import { errorAt } from "../spans.js";
import { arityFault, arityOf, isBuiltIn } from "./functions.js";
import type {
  CallNode,
  EntryNode,
  Expression,
  FieldNode,
  IndexNode,
  LiteralNode,
  ObjectNode,
  OperationLink,
  Step,
  VariableNode,
} from "./nodes.js";
import { isName, isWord, levelOf } from "./vocabulary.js";

/** The text, if it is a name that d2ql can spell. */
export function checkedName(name: string, what: string): string {
  if (typeof name === "string" && isName(name)) return name;
  throw new QueryError("usage", `${quoted(String(name))} cannot be the name of ${what}`, {
    hint: "a name is letters, digits and _, does not start with a digit, and is no reserved word",
  });
}

/** The first item whose name an earlier one has. */
export function findRepeat<Item>(
  items: readonly Item[],
  nameOf: (item: Item, index: number) => string,
): { item: Item; name: string } | undefined {
  const seen = new Set<string>();
  for (const [index, item] of items.entries()) {
    const name = nameOf(item, index);
    if (seen.has(name)) return { item, name };
    seen.add(name);
  }
  return undefined;
}

export function literal(value: LiteralNode["value"]): Expression {
  if (typeof value !== "number") return node<LiteralNode>({ type: "literal", value });
  if (!Number.isFinite(value)) throw new QueryError("usage", `d2path has no number ${value}`);
  const size = node<LiteralNode>({ type: "literal", value: Math.abs(value) });
  return value < 0 ? unary("-", size) : size;
}

export function variable(name: string): VariableNode {
  if (typeof name === "string" && /^[\p{L}\p{Nd}_]+$/u.test(name)) return node({ type: "variable", name });
  throw new QueryError("usage", `${quoted(String(name))} cannot be the name of a variable`, {
    hint: "it is letters, digits and _, without the $",
  });
}

export function array(elements: readonly Expression[]): Expression {
  return node({ type: "array", elements });
}

export function entry(key: string, value: Expression): EntryNode {
  return node({ type: "entry", key, value });
}

export function distinctEntries(entries: readonly EntryNode[]): readonly EntryNode[] {
  const repeat = findRepeat(entries, ({ key }) => key);
  if (repeat) throw errorAt(repeat.item, "syntax", `the key ${quoted(repeat.name)} is repeated`);
  return entries;
}

export function object(entries: readonly EntryNode[]): ObjectNode {
  return node({ type: "object", entries: distinctEntries(entries) });
}

export function unary(operator: "-" | "+", operand: Expression): Expression {
  return node({ type: "unary", operator, operand });
}

/** Operators of one level. `(a + b) - c` and `a implies (b implies c)` are each one chain. */
export function operation(first: Expression, rest: readonly OperationLink[]): Expression {
  const { operator, operand: last } = rest.at(-1)!;
  const sameLevel = (operand: Expression) =>
    operand.type === "operation" && levelOf(operand.rest[0]!.operator) === levelOf(operator) ? operand : undefined;
  if (operator !== "implies") return node({ type: "operation", ...leftChain(first, rest, sameLevel) });
  const tail = sameLevel(last);
  const links = tail ? rest.slice(0, -1).concat({ operator, operand: tail.first }, tail.rest) : rest;
  return node({ type: "operation", first, rest: links });
}

export function field(name: string): FieldNode {
  return node({ type: "field", name });
}

export function index(index: Expression): IndexNode {
  return node({ type: "index", index });
}

export function call(name: string, args: readonly Expression[]): CallNode {
  if (isBuiltIn(name)) {
    const fault = arityFault(name, arityOf(name), args.length);
    if (fault) throw new QueryError("type", fault);
  } else if (!isName(name)) {
    throw new QueryError(isWord(name) ? "name" : "usage", `unknown function ${quoted(name)}`);
  }
  return node({ type: "call", name, args });
}

/** Steps from an expression, or from the focus. `(a.b).c` is `a.b.c`. */
export function path(from: Expression | undefined, steps: readonly Step[]): Expression {
  return from?.type === "path"
    ? node({ type: "path", from: from.from, steps: from.steps.concat(steps) })
    : node({ type: "path", from, steps });
}
