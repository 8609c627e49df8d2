/** Decides which stages of a query its statement does, and leaves the rest. */
import type { PlanStep } from "../../../eval/plan.js";
import type { Bound, BoundOf, Ordering } from "../../../eval/qql/bound.js";
import { describe, describeAll, describeOrder } from "../../../eval/qql/explain.js";
import { among, tried } from "./columns.js";
import { groupKeys, type SortKey, sortKeys } from "./comparisons.js";
import { Fetch, type Parents } from "./fetch.js";
import { Local, local, type Sql } from "./fragment.js";
import { type Cuts, plainOf, statementOf } from "./paging.js";
import type { Entity, Settings } from "./terms.js";
import { BEYOND_ASCII } from "./text.js";
import { Translator } from "./translator.js";

export type Query = BoundOf<"query">;

/** The objects that a query starts from. */
export interface Start {
  readonly title: string;
  readonly entity: Entity;
  readonly parents?: Parents | undefined;
}

/** A statement, and the query that is left to run on its rows. */
export interface Pushed {
  readonly fetch: Fetch;
  readonly rest: Query;
  /** For each row aggregate that the statement works out: its value, given the rows that stand for a group. */
  readonly totals?: ReadonlyMap<Bound, (rows: never) => unknown>;
}

export const UNLIMITED = { offset: 0, limit: Number.POSITIVE_INFINITY } as const;

export const note = (text: string, reason: string): PlanStep => ({ kind: "local", text, reason });

const MOST_CONDITIONS = 200;

export interface Filtered {
  readonly pushed: Sql[];
  readonly left: Bound[];
  readonly notes: PlanStep[];
}

/** A condition that is not exact still narrows the rows as far as it can. */
export function filtered(conditions: readonly Bound[], translator: Translator, section = "where"): Filtered {
  const result: Filtered = { pushed: [], left: [], notes: [] };
  const each = conditions.flatMap((condition) =>
    condition.op === "and" && condition.operands.length < MOST_CONDITIONS ? condition.operands : condition,
  );
  for (const [i, condition] of each.entries()) {
    const exact = tried(() =>
      i < MOST_CONDITIONS ? translator.condition(condition, "exact") : local("there are too many conditions"),
    );
    if (i < MOST_CONDITIONS)
      result.pushed.push(exact instanceof Local ? translator.condition(condition, "wider") : exact);
    if (!(exact instanceof Local)) continue;
    result.left.push(condition);
    result.notes.push(note(`${section} ${describe(condition)}`, exact.reason));
  }
  return result;
}

export const ofParents = ({ parents }: Start, keys: readonly unknown[], settings: Settings): Sql[] =>
  parents ? [among(parents.term, keys, { ...settings, trustsCollation: false })] : [];

/** An order, and whether the database's is the very one. */
export function ordered(
  orderby: readonly Ordering[],
  translator: Translator,
  notes: PlanStep[],
  last: readonly SortKey[] = [],
): { order: SortKey[] | undefined; isExact: boolean } {
  const own = tried(() => translator.sortKeys(orderby));
  const order = own instanceof Local ? undefined : [...own, ...last];
  const isExact = order !== undefined && !plainOf(order);
  if (!isExact)
    notes.push(
      note(`orderby ${describeOrder(orderby) || "primary"}`, own instanceof Local ? own.reason : BEYOND_ASCII),
    );
  return { order, isExact };
}

export function pagingNote({ offset, limit }: Query): PlanStep[] {
  const text = [offset > 0 && `offset ${offset}`, Number.isFinite(limit) && `limit ${limit}`]
    .filter(Boolean)
    .join("; ");
  return text ? [note(text, "it follows a stage that is finished locally")] : [];
}

/** A statement that gives objects. */
export function pushRows(query: Query, start: Start, { pushed, left, notes }: Filtered, settings: Settings): Pushed {
  const { entity, parents } = start;
  const translator = new Translator(settings).at(query.scope, entity);
  const { order, isExact } = ordered(query.orderby, translator, notes, sortKeys(entity, false, settings));
  const canCut = order !== undefined && left.length === 0 && !query.grouping;
  const keys =
    query.distinct &&
    tried(() =>
      canCut
        ? query.distinct!.flatMap((key) => groupKeys(translator.term(key), settings))
        : local("it follows a stage that is finished locally"),
    );
  const isDistinct = !keys || (!(keys instanceof Local) && isExact && keys.every((key) => key.isExact));
  if (!isDistinct)
    notes.push(note(`distinct ${describeAll(query.distinct!)}`, keys instanceof Local ? keys.reason : BEYOND_ASCII));
  const isPaged = canCut && isDistinct && isExact;
  if (!isPaged) notes.push(...pagingNote(query));
  const cuts: Cuts = {
    ...(canCut && isDistinct ? query : UNLIMITED),
    distinct: Array.isArray(keys) ? keys.map((key) => key.sql) : undefined,
  };
  const statement = (columns: readonly Sql[], wanted: readonly unknown[], most: number): Sql =>
    statementOf(
      {
        columns,
        from: entity.from,
        where: [...ofParents(start, wanted, settings), ...pushed],
        parent: parents ? [groupKeys(parents.term, { ...settings, trustsCollation: false })[0]!.sql] : [],
        order: query.isSingle ? [] : (order ?? []),
      },
      cuts,
      most,
      settings,
    );
  const fetch = new Fetch({ ...start, isOrdered: isExact, statement }, settings);
  fetch.notes.push(...(query.isSingle ? notes.filter(({ text }) => text.startsWith("where")) : notes));
  return {
    fetch,
    rest: {
      ...query,
      where: left,
      orderby: isExact ? [] : query.orderby,
      distinct: isDistinct ? undefined : query.distinct,
      ...(isPaged && UNLIMITED),
    },
  };
}
