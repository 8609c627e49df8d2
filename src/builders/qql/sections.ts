/** The methods that add to a block, which a query and a relation both have. */
import type { Statement } from "../../ast/qql/block.js";
import { binding } from "../../ast/qql/constructors.js";
import type { BindingNode, Expression, Item } from "../../ast/qql/nodes.js";
import { QueryError } from "../../core/error.js";
import type { Rank } from "../../types/qql/expression.js";
import { type Row, type Setting, unhidden, withRow } from "./rows.js";

export const SECTION_METHODS = {
  let: "var",
  by: "groupby",
  groupBy: "groupby",
  select: "select",
  distinct: "distinct",
  where: "where",
  having: "having",
  orderBy: "orderby",
} as const;

/** An item that is more than an expression: it has a name or a direction, or is a bare `empty`. */
export class Entry {
  readonly statement: Omit<Statement, "section"> & { readonly item: Item | BindingNode };

  constructor(statement: Entry["statement"]) {
    this.statement = statement;
  }

  as(name: string): Entry {
    return new Entry({ ...this.statement, item: binding(name, this.statement.item as Expression) });
  }

  asc(rank?: Rank): Entry {
    return new Entry({ ...this.statement, descending: false, pos: rank?.pos, priority: rank?.priority });
  }

  desc(rank?: Rank): Entry {
    return new Entry({ ...this.asc(rank).statement, descending: true });
  }
}

/** What the sections need of the expressions, which in turn hold sections. */
export interface Expressions {
  of(given: unknown): Expression;
  row(row: Row): unknown;
}

export interface Draft {
  readonly statements: readonly Statement[];
  readonly isGrouped: boolean;
  /** Whether the block is on `objects`, within which `predecessor` is that of the group. */
  readonly isObjects?: boolean;
}

export const isSectionMethod = (name: string): boolean =>
  Object.hasOwn(SECTION_METHODS, name) || name === "limit" || name === "offset" || name === "group";

export function withSection(
  draft: Draft,
  method: string,
  given: unknown,
  setting: Setting,
  expressions: Expressions,
): Draft {
  const isGrouped = draft.isGrouped || method === "group" || method === "groupBy";
  const adding = (added: readonly Statement[]): Draft => ({
    ...draft,
    isGrouped,
    statements: [...draft.statements, ...added],
  });
  if (method === "group") return adding([]);
  if (method === "limit" || method === "offset") return adding([{ section: method, item: expressions.of(given) }]);
  const section = SECTION_METHODS[method as keyof typeof SECTION_METHODS];
  if (given === undefined && (section === "distinct" || section === "orderby")) return adding([{ section }]);
  if (typeof given !== "function")
    throw new QueryError("usage", `${method} takes a function, as in ${method}((row) => …)`);
  const row = { variables: new Set(variablesOf(draft)), setting };
  const statementOf = (each: unknown): Statement => {
    const statement: Statement = {
      section,
      ...(each instanceof Entry ? each.statement : { item: expressions.of(each) }),
    };
    if (section === "var" && statement.item?.type !== "binding")
      throw new QueryError("usage", "a variable needs a name: call as(name) on it");
    if (section !== "orderby" && statement.descending !== undefined)
      throw new QueryError("usage", "asc and desc are for orderBy");
    return statement;
  };
  const next = adding([
    { section },
    ...withRow(row, !draft.isObjects, () => [given(expressions.row(row))].flat().map(statementOf)),
  ]);
  return { ...next, statements: unhidden(next.statements, variablesOf(next), setting) };
}

function variablesOf({ statements }: Draft): string[] {
  return statements.flatMap(({ item }) => (item?.type === "binding" ? item.name.toLowerCase() : []));
}
