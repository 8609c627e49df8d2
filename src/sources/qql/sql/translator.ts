/** Expressions of a bound plan as SQL. What cannot be said exactly throws {@link Local}. */
import { match, P } from "ts-pattern";
import type { Bound, BoundOf, Operation, Ordering } from "../../../eval/qql/bound.js";
import type { Relation, Table } from "../../../eval/qql/catalog.js";
import { execute } from "../../../eval/qql/compile/index.js";
import { readsOf } from "../../../eval/qql/reads.js";
import { BOOLEAN, innermost, isScalar, type Scope } from "../../../eval/qql/types.js";
import { isArithmetic } from "../../../eval/qql/values/operators.js";
import { aggregateTerm, exists, listSelect } from "./aggregates.js";
import { arithmeticTerm, callTerm } from "./arithmetic.js";
import { isKnown, limited, MOST } from "./bounds.js";
import { columnTerm, constantTerm, keyTerm, rawColumn, sameKey } from "./columns.js";
import { keysOf, type Precision, type SortKey, sortKeys, sortText } from "./comparisons.js";
import { conditionOf } from "./conditions.js";
import { all, FALSE, identifier, joined, junction, local, negated, type Sql, sql, TRUE, words } from "./fragment.js";
import { pagingOf } from "./paging.js";
import { type Entity, From, guarded, type List, type Scalar, type Settings, scalar, type Term } from "./terms.js";
import { BEYOND_ASCII } from "./text.js";

export function entityOf(
  table: Table,
  settings: Settings,
  after?: (own: Sql, entity: Omit<Entity, "from">) => Sql,
): Entity {
  const alias = settings.nextAlias();
  const entity = { kind: "entity", table, alias, present: TRUE, guard: TRUE } as const;
  const own = sql`${identifier(table.sqlName)} ${alias}`;
  return { ...entity, from: new From(after ? after(own, entity) : own) };
}

export class Translator {
  readonly settings: Settings;
  private readonly rows: ReadonlyMap<Scope, Term>;
  /** The row aggregates that a GROUP BY has worked out. */
  private readonly totals: ReadonlyMap<Bound, Term>;
  private readonly subqueries: number;

  constructor(
    settings: Settings,
    rows: Translator["rows"] = new Map(),
    totals: Translator["totals"] = new Map(),
    subqueries = 0,
  ) {
    this.settings = settings;
    this.rows = rows;
    this.totals = totals;
    this.subqueries = subqueries;
  }

  at(scope: Scope, row: Term, deeper = 0): Translator {
    if (this.subqueries + deeper > MOST.subqueries) local("its subqueries would nest too deeply");
    return new Translator(this.settings, new Map(this.rows).set(scope, row), this.totals, this.subqueries + deeper);
  }

  scalar(bound: Bound): Scalar {
    const term = this.term(bound);
    return term.kind === "scalar" ? term : local("SQL has no such value");
  }

  entity(bound: Bound): Entity {
    const term = this.term(bound);
    return term.kind === "entity" ? term : local("SQL has no such object");
  }

  list(bound: Bound): List {
    const term = this.term(bound);
    return term.kind === "list" ? term : local("SQL has no such list");
  }

  term(bound: Bound): Term {
    const { settings } = this;
    const { type } = bound;
    settings.run.tick(16);
    if (innermost(type).kind === "Mixed") local("its values are of more than one type");
    if (isKnown(bound))
      return isScalar(type) ? constantTerm(execute(bound, settings.run), type, settings) : local("SQL has no sets");
    if (readsOf(bound).height > MOST.height) local("it nests too deeply");
    const holds = (condition: Sql): Scalar => scalar(BOOLEAN, sql`((${condition}) IS TRUE)`);
    const term = match<Bound, Term>(bound)
      .with({ op: "property" }, ({ of, property }) => columnTerm(this.entity(of), property, settings))
      .with(
        { op: P.union("row", "self") },
        ({ scope }) => this.rows.get(scope) ?? local("it reads the row of an enclosing block"),
      )
      .with({ op: P.union("variable", "key") }, ({ value }) => this.term(value))
      .with({ op: "bare" }, ({ of }) => this.term(of))
      .with({ op: "all" }, ({ table }) => listOf(entityOf(table, settings), [], TRUE, settings))
      .with({ op: "related" }, ({ of, relation }) => this.related(this.entity(of), relation))
      .with({ op: "linked" }, (linked) => this.linked(linked))
      .with({ op: "query" }, (query) => this.query(query))
      .with({ op: "enter" }, ({ of, body }) => this.within((of.type as { via: Scope }).via, this.entity(of), body))
      .with({ op: "total" }, () => this.totals.get(bound) ?? local("it aggregates the rows of its own block"))
      .with({ op: "aggregate", name: "First" }, ({ of }) => this.first(this.list(of)))
      .with({ op: "aggregate" }, ({ name, skipsEmpty, of }) => aggregateTerm(name, skipsEmpty, this.list(of), settings))
      .with({ op: "chain" }, (chain) =>
        type.kind === "Boolean" ? holds(this.condition(chain, "exact")) : this.chain(chain.first, chain.rest),
      )
      .with({ op: P.union("and", "or", "not", "isnull", "truth", "empty") }, () =>
        holds(this.condition(bound, "exact")),
      )
      .with({ op: "coalesce" }, ({ operands }) =>
        operands.length > MOST.links
          ? local("it is too long")
          : scalar(
              type,
              sql`coalesce(${joined(
                operands
                  .filter((each) => each.type.kind !== "Null")
                  .map((each) => this.scalar(each).sql)
                  .concat(words("NULL")),
              )})`,
            ),
      )
      .with({ op: "negate" }, ({ of }) =>
        arithmeticTerm("-", constantTerm(0, type, settings), this.scalar(of), type, settings),
      )
      .with(
        { op: P.union("widen", "convert"), type: { kind: "Decimal" }, of: { type: { kind: "Integer" } } },
        ({ of }) => scalar(type, this.scalar(of).sql),
      )
      .with({ op: "call", callable: { isUsers: false }, operands: [P._] }, ({ callable, operands }) =>
        callTerm(callable.name, this.scalar(operands[0]), settings),
      )
      .with({ op: "call" }, ({ callable }) => local(`the database has no ${callable.name} like QQL's`))
      .otherwise(() => local("SQL cannot say it exactly"));
    return limited(term);
  }

  /** An expression on an object, which is null if the object is. */
  private within(scope: Scope, row: Term, body: Bound, deeper = 0): Term {
    const term = this.at(scope, row, deeper).term(body);
    const isStep = (each: Bound): boolean =>
      ((each.op === "row" || each.op === "self") && each.scope === scope) ||
      ((each.op === "property" || each.op === "related" || each.op === "bare") && isStep(each.of));
    return row.kind === "scalar" || isStep(body) ? term : guarded(term, row.present);
  }

  private related(owner: Entity, { kind, target: { table }, from, to }: Relation): Term {
    const { settings } = this;
    const on = (alias: Sql): Sql =>
      sameKey(keyTerm({ table, alias, guard: TRUE }, to, settings), keyTerm(owner, from, settings), settings);
    if (kind === "one") return joinedEntity(table, owner.from, on, settings);
    const element = entityOf(table, settings);
    return listOf(element, [on(element.alias)], owner.present, settings);
  }

  private linked({ of, relation: { target, to, link } }: BoundOf<"linked">): List {
    const { settings } = this;
    const [links, element] = [this.list(of), entityOf(target.table, settings)];
    const isLinked = exists(
      links,
      sameKey(keyTerm(links.element as Entity, link!.to, settings), keyTerm(element, to, settings), settings),
    );
    const keys = listSelect(links, keyTerm(links.element as Entity, link!.to, settings).sql);
    const condition = to.type === "Text" ? isLinked : sql`${keyTerm(element, to, settings).sql} IN (${keys})`;
    return listOf(element, [condition], links.present, settings);
  }

  private query({
    of,
    scope,
    where,
    orderby,
    distinct,
    grouping,
    offset,
    limit,
    isSummary,
    isSingle,
    yields,
  }: BoundOf<"query">): Term {
    if (distinct || grouping || isSummary) local("it groups the rows of a relation within an expression");
    const isPaged = offset > 0 || Number.isFinite(limit);
    const source = isSingle ? this.term(of) : this.list(of);
    if (isSingle) {
      const inner = this.at(scope, source);
      return this.within(
        scope,
        guarded(
          source,
          junction("AND", offset > 0 || limit === 0 ? [FALSE] : where.map((each) => inner.condition(each, "exact"))),
        ),
        yields,
      );
    }
    const list = source as List;
    if (list.paging && (isPaged || where.length + orderby.length > 0)) local("it goes on from a list that has a limit");
    const inner = this.at(scope, list.element, 1);
    return {
      ...list,
      where: [...list.where, ...where.map((each) => inner.condition(each, "exact"))],
      order: () => [...exactOrder(inner.sortKeys(orderby)), ...list.order()],
      paging: isPaged ? pagingOf(offset, limit, this.settings) : list.paging,
      element: this.within(scope, list.element, yields, 1),
    };
  }

  sortKeys(orderings: readonly Ordering[]): SortKey[] {
    if (orderings.length > MOST.links) local("it has too many orderings");
    return orderings.flatMap(({ by, descending }) => sortKeys(this.term(by), descending, this.settings));
  }

  private first(list: List): Term {
    const { settings } = this;
    const { element } = list;
    if (list.paging || element.kind === "list")
      return local("it takes the first of a list that has a limit, or of lists");
    const pick = (value: Sql): Sql => sql`(${listSelect({ ...list, paging: words(" LIMIT 1") }, value)})`;
    if (element.kind === "scalar")
      return { ...scalar(element.type, pick(element.sql)), nothing: all(list.present, negated(exists(list))) };
    const { table } = element;
    const around = [...this.rows.values()].findLast((row) => row.kind === "entity");
    if (!around || table.key.length > 1)
      return local("it takes the first of objects that have no single key to join on");
    const [key] = keysOf(element, settings) as [Scalar];
    const chosen = scalar(key.type, pick(key.sql));
    return joinedEntity(
      table,
      around.from,
      (alias) => sameKey(keyTerm({ table, alias, guard: TRUE }, table.key[0]!, settings), chosen, settings),
      settings,
    );
  }

  private chain(first: Bound, rest: readonly Operation[]): Term {
    if (rest.length > MOST.links) local("it is too long");
    return rest.reduce((left: Term, { operator, operand, type }) => {
      if (!isArithmetic(operator) || left.kind !== "scalar") return local(`SQL has no ${operator} like QQL's`);
      return limited(arithmeticTerm(operator, left, this.scalar(operand), type, this.settings));
    }, this.term(first));
  }

  condition(bound: Bound, precision: Precision): Sql {
    return conditionOf(bound, precision, this);
  }
}

function exactOrder(keys: readonly SortKey[]): Sql[] {
  return keys.some(({ plain }) => plain) ? local(BEYOND_ASCII) : sortText(keys);
}

function listOf(element: Entity, where: readonly Sql[], present: Sql, settings: Settings): List {
  return {
    kind: "list",
    from: element.from,
    where,
    order: () => exactOrder(sortKeys(element, false, settings)),
    element,
    present,
  };
}

function joinedEntity(table: Table, from: From, on: (alias: Sql) => Sql, settings: Settings): Entity {
  const alias = from.join(table, settings, on);
  return {
    kind: "entity",
    table,
    alias,
    from,
    present: sql`${rawColumn(alias, table.key[0]!)} IS NOT NULL`,
    guard: TRUE,
  };
}
