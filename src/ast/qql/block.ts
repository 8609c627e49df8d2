import { QueryError } from "../../core/error.js";
import { node } from "../node.js";
import { errorAt, locate, placeOf } from "../spans.js";
import { name } from "./constructors.js";
import type { BindingNode, BlockNode, Expression, Item, OrderingNode } from "./nodes.js";
import { isInteger } from "./words.js";

/** The sections that hold expressions, in their normal order. */
export const SECTIONS = ["var", "groupby", "select", "distinct", "where", "having", "orderby"] as const;

/** One item as it was written, before the sections are merged. With no item, it only opens the section. */
export interface Statement {
  readonly section: (typeof SECTIONS)[number] | "offset" | "limit";
  readonly item?: Item | BindingNode | undefined;
  readonly descending?: boolean | undefined;
  readonly pos?: number | undefined;
  readonly priority?: number | undefined;
}

/**
 * The orderings of a block as they were declared, if they had `pos` or `priority`. The normal form drops those, but
 * they are meant for merging, so they live beside the AST as positions do.
 */
const declaredOrderings = /* @__PURE__ */ new WeakMap<BlockNode, readonly Statement[]>();

/** Normalizes the statements of one scope. */
export function block(statements: readonly Statement[]): BlockNode {
  const variables: BindingNode[] = [];
  const sections: Partial<Record<Statement["section"], Statement[]>> = {};
  for (const statement of statements) {
    const { section, item } = statement;
    const into = sections[section] ?? [];
    sections[section] = into;
    if (item?.type !== "binding") {
      if (item) spread(statement, item, into);
    } else {
      variables.push(item);
      if (section !== "var") into.push({ ...statement, item: locate(name(item.name), placeOf(item)) });
    }
  }
  const items = (section: Statement["section"]): Item[] => sections[section]?.map(({ item }) => item as Item) ?? [];
  const { orderby } = sections;
  const isRanked = orderby?.some(({ pos, priority }) => pos !== undefined || priority);
  const made = node<BlockNode>({
    type: "block",
    var: variables,
    groupby: items("groupby"),
    select: items("select"),
    distinct: sections.distinct && items("distinct"),
    where: items("where"),
    having: items("having"),
    orderby: (isRanked ? ranked(orderby!) : orderby)?.map(ordering),
    offset: items("offset").map(count).at(-1),
    limit: items("limit").map(count).at(-1),
  });
  if (isRanked) declaredOrderings.set(made, orderby!);
  return made;
}

/** Statements that make this block again, to go on from. */
export function statementsOf(from: BlockNode): Statement[] {
  const orderings = declaredOrderings.get(from);
  const written = SECTIONS.flatMap((section): Statement[] => {
    const items = from[section];
    if (!items) return [];
    if (section === "orderby" && orderings) return [...orderings];
    const each = items.map((item) =>
      item.type === "ordering" ? { section, item: item.by, descending: item.descending } : { section, item },
    );
    return each.length > 0 ? each : [{ section }];
  });
  return [...written, { section: "offset", item: from.offset }, { section: "limit", item: from.limit }];
}

/** Where items are named or ordered, a set literal stands for its members. */
function spread(statement: Statement, item: Item, into: Statement[]): void {
  if (item.type === "set" && /^(?:select|distinct|groupby|orderby)/.test(statement.section)) {
    for (const each of item.items) spread(statement, each, into);
  } else {
    into.push(item === statement.item ? statement : { ...statement, item });
  }
}

/** Those without `pos` go by falling priority; the others are inserted by rising `pos`, each after the one before. */
function ranked(orderings: readonly Statement[]): Statement[] {
  const free = orderings.filter(({ pos }) => pos === undefined).sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
  const placed = orderings.filter(({ pos }) => pos !== undefined).sort((a, b) => a.pos! - b.pos!);
  const all: Statement[] = [];
  let next = 0;
  for (const each of placed) {
    while (all.length < each.pos! && next < free.length) all.push(free[next++]!);
    all.push(each);
  }
  return all.concat(free.slice(next));
}

function ordering({ item, descending = false }: Statement): OrderingNode {
  if (item?.type === "emptiness") throw new QueryError("usage", "a bare empty cannot be ordered by");
  return locate(node<OrderingNode>({ type: "ordering", by: item as Expression, descending }), placeOf(item));
}

function count(item: Item): BlockNode["limit"] {
  if (item.type === "parameter" || (item.type === "number" && isInteger(item.text))) return item;
  throw errorAt(item, "syntax", "limit and offset take a whole number, 0 or more, or a parameter");
}
