/** The constructors of constructs and their parts. */
import { QueryError } from "../../core/error.js";
import { astOf, node } from "../node.js";
import { checkConstruct } from "./checks.js";
import { underMaybe } from "./constructors.js";
import type { Ast, Content, Criteria, DictionaryNode, Expression, Node, PairNode, Query, SortNode } from "./nodes.js";

export const ROOTS = ["object", "array", "value"] as const;

export function rootOf(query: Query): Ast {
  return astOf<Ast>(query, ...ROOTS);
}

export interface Modifiers {
  readonly omitNull?: boolean | undefined;
  readonly forceList?: boolean | undefined;
}

/** `omitnull` already makes its value optional, so a `maybe` straight under it is dropped. */
export function pair(key: Expression, given: Content, { omitNull, forceList }: Modifiers = {}): PairNode {
  const inner = underMaybe(given);
  const value = omitNull && inner?.type === "property" ? inner : given;
  return node<PairNode>({
    type: "pair",
    key,
    value,
    omitNull: omitNull || undefined,
    forceList: forceList || undefined,
  });
}

export function sort(by: Expression, direction: SortNode["direction"]): SortNode {
  return node<SortNode>({ type: "sort", by, direction });
}

/** Of two entries with one key, the later counts. */
export function dictionary(given: Iterable<readonly [string, string | DictionaryNode]>): DictionaryNode {
  const entries = Array.from(new Map(given), ([key, value]) => ({ key, value }));
  return node<DictionaryNode>({ type: "dictionary", entries: entries.sort((a, b) => (a.key < b.key ? -1 : 1)) });
}

export interface ConstructFields extends Criteria {
  readonly type: Ast["type"];
  readonly label?: string | undefined;
  readonly items: readonly Node[];
}

export function construct(fields: ConstructFields): Ast {
  const { type, label, items, where, groupBy, orderBy, limit, offset, depth, mergeAll, nameMap } = fields;
  for (const count of [limit, offset, depth]) {
    if (count !== undefined && !(Number.isSafeInteger(count) && count >= 0)) {
      throw new QueryError("syntax", `LIMIT, OFFSET and DEPTH take a whole number from 0 to 2^53 - 1, not ${count}`);
    }
  }
  const ast = node({ type, label, items, where, groupBy, orderBy, limit, offset, depth, mergeAll, nameMap }) as Ast;
  checkConstruct(ast);
  return ast;
}

export function hasClause(ast: Ast): boolean {
  return Object.keys(ast).some((key) => key !== "type" && key !== "label" && key !== "items");
}
