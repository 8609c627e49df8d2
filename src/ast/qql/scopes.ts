/** Reading a query by scope and section (handbook 11.5), and combining two (4.6.2). */
import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { walkNodes } from "../walk.js";
import { block, statementsOf } from "./block.js";
import { query, queryOf } from "./constructors.js";
import type { Ast, BindingNode, BlockNode, Item, Node, OrderingNode, Query } from "./nodes.js";

/** A section that holds expressions. */
export type Section = "var" | "groupby" | "select" | "distinct" | "where" | "having" | "orderby";

/** An expression that stands directly in a section. */
export interface RootExpression {
  /** Its variable, or the name that its path gives it, spelt as in the query. A constant has none. */
  readonly name: string | undefined;
  /** The expression. For a variable of this scope, its definition. */
  readonly expression: Item;
  /** Whether it is an ordering with `desc`. */
  readonly descending: boolean;
}

/** One block of a query. */
export interface Scope {
  /** Its node. */
  readonly block: BlockNode;
  /** The scopes directly within it. */
  scopes(): Scope[];
  /** The root expressions of a section, in order. */
  section(section: Section): RootExpression[];
  /** The root expression of a section that has a name, in any case. */
  find(section: Section, name: string): RootExpression | undefined;
}

/** The root scope of a query. */
export function rootScope(given: Query): Scope {
  return scopeOf(queryOf(given).block);
}

function scopeOf(own: BlockNode): Scope {
  const definitions = new Map(own.var.map(({ name, value }) => [name.toLowerCase(), value]));
  const rootOf = (entry: Item | BindingNode | OrderingNode): RootExpression => {
    if (entry.type === "binding") return { name: entry.name, expression: entry.value, descending: false };
    if (entry.type === "ordering") return { ...rootOf(entry.by), descending: entry.descending };
    const defined = entry.type === "name" ? definitions.get(entry.name.toLowerCase()) : undefined;
    return { name: nameOf(entry) || undefined, expression: defined ?? entry, descending: false };
  };
  const section = (name: Section): RootExpression[] => own[name]?.map(rootOf) ?? [];
  return {
    block: own,
    section,
    find: (within, name) => section(within).findLast((each) => each.name?.toLowerCase() === name.toLowerCase()),
    scopes() {
      const found: Scope[] = [];
      walkNodes<Node>(own, { block: (inner) => inner === own || !found.push(scopeOf(inner)) });
      return found;
    },
  };
}

function nameOf(node: Node | undefined): string {
  if (!node || node.type === "macro" || node.type === "loadgroup") return "";
  if (node.type === "path") return [node.head, ...node.steps].map(nameOf).join("");
  if (node.type === "operation")
    return [node.first, ...node.rest.map(({ operand }) => operand)].map(nameOf).find(Boolean) ?? "";
  if (node.type === "unary") return nameOf(node.operand);
  if (node.type === "group") return nameOf(node.of);
  if (node.type === "predecessor" || node.type === "outward") return "Predecessor";
  return "name" in node ? node.name : node.type === "objects" ? "Objects" : "";
}

/**
 * Two queries on one class as one, as if their statements were written one after the other. `pos` and `priority` act
 * across both, but the normalized text and the JSON of a query no longer hold them.
 */
export function merge(first: Query, second: Query): Result<Ast, QueryError> {
  return attempt(() => {
    const [a, b] = [queryOf(first), queryOf(second)];
    const differ = (x: string | undefined, y = x): boolean => x !== undefined && x.toLowerCase() !== y?.toLowerCase();
    if (differ(a.from.name, b.from.name) || differ(a.from.model, b.from.model)) {
      throw new QueryError(
        "type",
        `only queries on one class can be merged, and these are on ${a.from.name} and ${b.from.name}`,
      );
    }
    return query(
      a.from.model === undefined ? b.from : a.from,
      a.grouped || b.grouped,
      block([...statementsOf(a.block), ...statementsOf(b.block)]),
    );
  });
}
