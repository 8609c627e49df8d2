/**
 * Turns a bound plan into statements and a plan that runs on their rows. Each relation that the query names is one
 * statement for all its parents, so their number depends on the query's shape alone.
 */
import { match, P } from "ts-pattern";
import { sortStable } from "../../../eval/order.js";
import { type Bound, type BoundOf, constant, plainQuery, rowOf } from "../../../eval/qql/bound.js";
import type { Property, Row } from "../../../eval/qql/catalog.js";
import { describe } from "../../../eval/qql/explain.js";
import { readsOf } from "../../../eval/qql/reads.js";
import { mapChildren } from "../../../eval/qql/traverse.js";
import { BOOLEAN, elementOf, holdsFrames, isScalar, listOf, type Scope } from "../../../eval/qql/types.js";
import { bareRow } from "../../../eval/qql/values/cells.js";
import { cellKey, keyOrder } from "../../../eval/qql/values/compare.js";
import { aggregateTerm } from "./aggregates.js";
import { keyTerm, sameKey, tried } from "./columns.js";
import { Fetch } from "./fetch.js";
import { joined, Local, local, type Sql, sql, words } from "./fragment.js";
import { selectOf } from "./paging.js";
import { filtered, note, type Pushed, pushRows, type Query, type Start } from "./push.js";
import { merger, pushGroups } from "./push-groups.js";
import { type Scalar, type Settings, scalar } from "./terms.js";
import { entityOf, Translator } from "./translator.js";

/** A part of the local plan, and the statements whose objects its value may hold. */
interface Planned {
  readonly bound: Bound;
  readonly origins: readonly Fetch[];
}

/** What is known of the rows of one scope. */
interface Context {
  readonly origins: readonly Fetch[];
  readonly totals?: Pushed["totals"];
  /** Variables and records are shared by their uses, and are planned once. */
  readonly known: Map<Bound, Planned>;
}

type Source = BoundOf<"all" | "related" | "linked">;

const ONCE = /* @__PURE__ */ constant(true, BOOLEAN);
const NONE: readonly Row[] = [];

export class Planner {
  /** Each comes after those that give it its keys. */
  readonly fetches: Fetch[] = [];
  private readonly settings: Settings;
  private readonly contexts = new Map<Scope, Context>();

  constructor(settings: Settings) {
    this.settings = settings;
  }

  plan(bound: Bound): Planned {
    this.settings.run.tick(16);
    return match<Bound, Planned>(bound)
      .with({ op: P.union("row", "members") }, ({ scope }) => ({ bound, origins: this.contexts.get(scope)!.origins }))
      .with({ op: "self" }, (self) => ({
        bound: {
          ...self,
          uses: [
            ...readsOf(self).scopes.map(rowOf),
            { op: "members", scope: self.scope, type: listOf(self.scope.element) },
          ],
        },
        origins: this.contexts.get(self.scope)!.origins,
      }))
      .with({ op: "property" }, (property) => ({
        bound: { ...property, of: this.reading(property.of, property.property).bound },
        origins: [],
      }))
      .with({ op: P.union("all", "related", "linked") }, (source) =>
        this.query(plainQuery(source, { element: elementOf(source.type) })),
      )
      .with({ op: "query" }, (query) => this.query(query))
      .with({ op: "variable" }, (variable) => this.once(variable.scope, variable, () => this.parts(variable)))
      .with({ op: "enter" }, (enter) => {
        const of = this.plan(enter.of).bound;
        const body = this.once((of.type as { via: Scope }).via, enter.body, () => this.plan(enter.body));
        return { bound: { ...enter, of, body: body.bound }, origins: body.origins };
      })
      .with({ op: "cases" }, ({ cases, ...rest }) => {
        const of = this.plan(rest.of);
        for (const { scope } of cases) this.contexts.set(scope, { origins: of.origins, known: new Map() });
        return {
          bound: {
            ...rest,
            of: of.bound,
            cases: cases.map(({ scope, body }) => ({ scope, body: this.plan(body).bound })),
          },
          origins: [],
        };
      })
      .with({ op: "total" }, ({ scope, type }) => {
        const read = this.contexts.get(scope)!.totals?.get(bound);
        return read
          ? {
              bound: { op: "supplied", of: { op: "members", scope, type: listOf(scope.element) }, read, type },
              origins: [],
            }
          : this.parts(bound);
      })
      .with({ op: P.union("aggregate", "empty", "truth"), of: { type: { kind: "List" } } }, (reduction) =>
        this.reduced(reduction as never),
      )
      .otherwise(() => this.parts(bound));
  }

  private parts(bound: Bound): Planned {
    const origins = new Set<Fetch>();
    const changed = mapChildren(bound, (child) => {
      const planned = this.plan(child);
      for (const origin of planned.origins) origins.add(origin);
      return planned.bound;
    });
    return { bound: changed, origins: isScalar(bound.type) ? [] : [...origins] };
  }

  private once(scope: Scope, bound: Bound, make: () => Planned): Planned {
    const { known } = this.contexts.get(scope)!;
    return known.get(bound) ?? known.set(bound, make()).get(bound)!;
  }

  /** Objects of which a property is read. */
  private reading(of: Bound, property: Property): Planned {
    const planned = this.plan(of);
    for (const origin of planned.origins) origin.need(property);
    return planned;
  }

  private query(query: Query): Planned {
    const { scope, of } = query;
    const isSource = of.op === "all" || of.op === "related" || of.op === "linked";
    const { rest, totals, source } = isSource
      ? this.fetched(query, of)
      : { rest: query, totals: undefined, source: this.plan(of) };
    const earlier = this.contexts.get(scope);
    this.contexts.set(scope, { origins: source.origins, totals, known: new Map() });
    const yields = this.plan(rest.yields);
    const stages = this.parts({ ...rest, of: ONCE, yields: ONCE }).bound as Query;
    // A bare `empty` runs a block a second time, and a value of the first may still be entered.
    if (earlier && !holdsFrames(query.type)) this.contexts.set(scope, earlier);
    return { bound: { ...stages, of: source.bound, yields: yields.bound }, origins: yields.origins };
  }

  private fetched(query: Query, source: Source): Omit<Pushed, "fetch"> & { readonly source: Planned } {
    const { settings } = this;
    const linked = source.op === "linked" ? tried(() => this.throughLinks(source)) : undefined;
    if (linked instanceof Local) return { rest: query, source: this.byLinks(source as BoundOf<"linked">, linked) };
    const { start, owner } = linked ?? this.startOf(source);
    const filter = filtered(query.where, new Translator(settings).at(query.scope, start.entity));
    const groups =
      (query.grouping || query.isSummary) &&
      tried(() =>
        filter.left.length > 0
          ? local("it follows a stage that is finished locally")
          : pushGroups(query, start, filter.pushed, settings),
      );
    const { fetch, ...pushed } =
      groups && !(groups instanceof Local) ? groups : pushRows(query, start, filter, settings);
    if (groups instanceof Local)
      fetch.notes.push(note(query.grouping ? "groupby" : "the aggregates of the rows", groups.reason));
    this.fetches.push(fetch);
    const index = start.parents?.from.index;
    const read = (row: Row): unknown => {
      const rows = index === undefined ? fetch.rows : (fetch.byParent.get(cellKey(row[index])) ?? NONE);
      return query.isSingle ? (rows[0] ?? null) : rows;
    };
    return { ...pushed, source: { bound: { op: "supplied", of: owner, read, type: source.type }, origins: [fetch] } };
  }

  private startOf(source: Source): { readonly start: Start; readonly owner: Bound } {
    if (source.op === "all")
      return { start: { title: source.table.name, entity: entityOf(source.table, this.settings) }, owner: ONCE };
    const { name, target, from, to } = source.relation;
    const [entity, { bound, origins }] = [entityOf(target.table, this.settings), this.reading(source.of, from)];
    return {
      start: { title: name, entity, parents: { origins, from, term: keyTerm(entity, to, this.settings) } },
      owner: bound,
    };
  }

  /** A many-to-many relation as one statement, if the filter of its links can be pushed. */
  private throughLinks({ of, relation: { name, target, from, to, link } }: BoundOf<"linked">): {
    readonly start: Start;
    readonly owner: Bound;
  } {
    const { settings } = this;
    const links = entityOf(link!.class.table, settings);
    const where =
      of.op === "query"
        ? of.where.map((each) => new Translator(settings).at(of.scope, links).condition(each, "exact"))
        : [];
    const [by, toTarget] = [link!.by, link!.to].map((part) => keyTerm(links, part, settings)) as [Scalar, Scalar];
    if ([by, toTarget].some(({ type }) => type.kind === "Text")) local("the links are joined by text");
    const pairs = sql`(SELECT DISTINCT c0, c1 FROM (${selectOf({ columns: [by.sql, toTarget.sql], from: links.from, where })}) x) l`;
    const entity = entityOf(
      target.table,
      settings,
      (own, joinedTo) =>
        sql`${pairs} JOIN ${own} ON ${sameKey(keyTerm(joinedTo, to, settings), scalar(toTarget.type, words("l.c1")), settings)}`,
    );
    const { bound, origins } = this.reading(((of.op === "query" ? of.of : of) as BoundOf<"related">).of, from);
    return {
      start: { title: name, entity, parents: { origins, from, term: scalar(by.type, words("l.c0")) } },
      owner: bound,
    };
  }

  /** Otherwise the links are read, and then their targets. */
  private byLinks({ of, relation, type }: BoundOf<"linked">, { reason }: Local): Planned {
    const { settings } = this;
    const { to: from } = relation.link!;
    const { start, owner } = this.startOf({ op: "related", of, relation: { ...relation, from }, type });
    const { fetch } = pushRows(
      plainQuery(constant(null, type), { element: elementOf(type) }),
      start,
      { pushed: [], left: [], notes: [] },
      settings,
    );
    fetch.notes.push(note(`join ${relation.name} to its links, and all that follows`, reason));
    this.fetches.push(fetch);
    const order = keyOrder(relation.target.table);
    const read = (links: readonly Row[]): Row[] =>
      sortStable(
        [...new Set(links.flatMap((row) => fetch.byParent.get(cellKey(row[from.index])) ?? NONE))],
        order,
        settings.run,
      );
    return { bound: { op: "supplied", of: owner, read, type }, origins: [fetch] };
  }

  /** One value of a list: a cell of the row that it depends on, so that the list is not read. */
  private reduced(
    bound: BoundOf<"aggregate"> | (Bound & { readonly op: "empty" | "truth"; readonly of: Bound }),
  ): Planned {
    const cell = isScalar(bound.type) ? tried(() => this.cell(bound)) : undefined;
    if (cell && !(cell instanceof Local)) return { bound: cell, origins: [] };
    const list = bound.of.op === "query" ? bound.of : plainQuery(bound.of, { element: elementOf(bound.of.type) });
    const needsOne =
      (bound.op !== "aggregate" || bound.name === "First") &&
      !list.isSummary &&
      !readsOf(list.yields).totals.includes(list.scope);
    const count = this.fetches.length;
    const planned = this.parts(needsOne ? { ...bound, of: { ...list, limit: Math.min(list.limit, 1) } } : bound);
    if (cell) this.fetches[count]?.notes.push(note(describe(bound), cell.reason));
    return planned;
  }

  private cell(bound: Bound): Bound {
    const { settings } = this;
    const {
      scopes: [scope, ...others],
      totals,
    } = readsOf(bound);
    const [origin, ...more] = scope ? this.contexts.get(scope)!.origins : [];
    const entity = origin?.shape.entity;
    if (others.length + more.length + totals.length > 0 || (scope && (!entity || scope.element.kind !== "Object")))
      local("it depends on more than one row");
    if (!scope && !readsOf(bound).isOutside) local("it reads nothing");
    const translator = scope ? new Translator(settings).at(scope, entity!) : new Translator(settings);
    const { terms, read } = cellsOf(bound, translator);
    const fetch =
      origin ??
      new Fetch(
        {
          title: describe(bound),
          isOrdered: true,
          statement: (columns) =>
            sql`SELECT ${joined(columns.map((column, i): Sql => sql`${column} AS ${words(`c${i}`)}`))}`,
        },
        settings,
      );
    const places = terms.map((term) => fetch.add(term));
    if (!origin) this.fetches.push(fetch);
    const of: Bound = scope ? rowOf(scope) : ONCE;
    const supplied: Bound = {
      op: "supplied",
      of,
      read: (row: unknown) => read(places.map((place) => (origin ? bareRow(row) : fetch.rows[0]!)[place])),
      type: bound.type,
    };
    return bound.op === "aggregate"
      ? supplied
      : { op: "coalesce", operands: [supplied, constant(bound.op === "empty", BOOLEAN)], type: BOOLEAN };
  }
}

/** What the database works out for one value of a list, and how the value follows from that. */
function cellsOf(
  bound: Bound,
  translator: Translator,
): { readonly terms: readonly Scalar[]; read(cells: readonly unknown[]): unknown } {
  const { settings } = translator;
  if (bound.op === "aggregate" && bound.name === "Average") {
    const [sum, count] = (["Sum", "Count"] as const).map((name) =>
      aggregateTerm(name, bound.skipsEmpty, translator.list(bound.of), settings),
    ) as [Scalar, Scalar];
    const merge = merger("Average", bound.type, settings.run);
    return {
      terms: [sum, count, scalar(BOOLEAN, sql`((${sum.nothing!}) IS TRUE)`)],
      read: ([value, rows, isNothing]) =>
        isNothing ? undefined : value === null ? null : merge([[value, rows as number]]),
    };
  }
  const term = translator.scalar(bound);
  const nothing = settings.skipsEmpty && term.nothing ? [scalar(BOOLEAN, sql`((${term.nothing}) IS TRUE)`)] : [];
  return { terms: [term, ...nothing], read: ([value, isNothing]) => (isNothing ? undefined : value) };
}
