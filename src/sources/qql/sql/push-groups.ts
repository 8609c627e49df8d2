/**
 * Grouping in the database. Its statement gives one member of each group, with the group's aggregates beside it. Where
 * the database parts rows more finely than QQL, as by the spelling of text, the parts are merged locally.
 */
import type { PlanStep } from "../../../eval/plan.js";
import { type AggregateName, type Bound, type BoundOf, rowOf } from "../../../eval/qql/bound.js";
import type { Row } from "../../../eval/qql/catalog.js";
import { describeAll } from "../../../eval/qql/explain.js";
import { groupReads } from "../../../eval/qql/traverse.js";
import { INTEGER, type Type } from "../../../eval/qql/types.js";
import { accumulators } from "../../../eval/qql/values/aggregates.js";
import { ofScalars } from "../../../eval/qql/values/arithmetic.js";
import type { Run } from "../../../eval/run.js";
import { foldOf } from "./aggregates.js";
import { quotient } from "./arithmetic.js";
import { sameKey } from "./columns.js";
import { groupKeys, keysOf, type SortKey, sortKeys, sortText } from "./comparisons.js";
import { Fetch } from "./fetch.js";
import { clause, joined, junction, local, NOTHING, type Sql, sql, words } from "./fragment.js";
import { plainOf, selectOf, statementOf } from "./paging.js";
import {
  filtered,
  note,
  ofParents,
  ordered,
  type Pushed,
  pagingNote,
  type Query,
  type Start,
  UNLIMITED,
} from "./push.js";
import { type Entity, From, type Scalar, type Settings, scalar, type Term } from "./terms.js";
import { BEYOND_ASCII } from "./text.js";
import { entityOf, Translator } from "./translator.js";

type Total = BoundOf<"total">;

/** A mean is put together from a sum, and the others that count from a count. */
const partOf = (name: AggregateName): AggregateName =>
  name === "Average" ? "Sum" : name === "Any" || name === "Empty" ? "Count" : name;

/** An aggregate, from the value of {@link partOf} and the number of elements in each part. */
export function merger(
  name: AggregateName,
  type: Type,
  run: Run,
): (parts: readonly (readonly [unknown, number])[]) => unknown {
  if (name === "Average" && type.kind === "Timespan") local("databases round a mean differently");
  const isCount = partOf(name) === "Count";
  const start = accumulators({ name: isCount ? "Sum" : partOf(name), skipsEmpty: true }, isCount ? INTEGER : type, run);
  return (parts) => {
    const accumulator = start();
    for (const [value, count] of parts) if (count > 0) accumulator.add(value);
    const merged = accumulator.result();
    if (isCount) return name === "Count" ? (merged ?? 0) : Boolean(merged) === (name === "Any");
    return name === "Average" && merged != null
      ? ofScalars("/", type)(merged as never, parts.reduce((sum, [, count]) => sum + count, 0) as never)
      : merged;
  };
}

/** The columns of a derived table, named as they are added. */
class Projection {
  readonly columns: Sql[] = [];
  private readonly alias: string;

  constructor(alias: string) {
    this.alias = alias;
  }

  add(column: Sql): Sql {
    const known = this.columns.findIndex(
      (each) => each.text === column.text && JSON.stringify(each.values) === JSON.stringify(column.values),
    );
    return words(`${this.alias}.c${known >= 0 ? known : this.columns.push(column) - 1}`);
  }
}

export function pushGroups(query: Query, start: Start, where: readonly Sql[], settings: Settings): Pushed {
  const { scope, grouping } = query;
  const { entity, parents } = start;
  if (!grouping && (query.distinct || query.offset > 0 || Number.isFinite(query.limit)))
    local("it aggregates the rows that distinct or limit leave");
  const inner = new Translator(settings).at(scope, entity);
  const { totals, readsMembers } = groupReads(query);
  if (readsMembers) local("objects needs the members of each group");
  const keys = (grouping?.keys ?? []).flatMap((key) => groupKeys(inner.term(key), settings));
  if (grouping && keys.length === 0) local("it groups by a constant");
  const [members, groups] = [new Projection("m"), new Projection("g")];
  const ownKeys = keysOf(entity, settings);

  // Which member stands for a group matters only to First, and to the spelling of a key.
  const areKeysExact = keys.every(({ isExact }) => isExact);
  const needsFirst = !areKeysExact || totals.some(({ name }) => name === "First");
  const needsMember = grouping !== undefined || needsFirst;
  const order: SortKey[] = needsFirst ? [...inner.sortKeys(query.orderby), ...sortKeys(entity, false, settings)] : [];
  const isByLeastKey =
    ownKeys.length === 1 && ownKeys[0]!.type.kind === "Integer" && !(needsFirst && query.orderby.length > 0);
  const plain = plainOf(order);
  const parent = parents && members.add(groupKeys(parents.term, { ...settings, trustsCollation: false })[0]!.sql);
  const alone = plain
    ? ownKeys.map(
        (key) =>
          sql`CASE WHEN NOT ${plain} THEN ${groupKeys(key, { ...settings, trustsCollation: false })[0]!.sql} END`,
      )
    : [];
  const partition = [
    ...(parent ? [parent] : []),
    ...[...keys.map((key) => key.sql), ...alone].map((key) => members.add(key)),
  ];
  const usesWindow = needsMember && !isByLeastKey;
  const over = usesWindow ? sql` OVER (${clause("PARTITION BY", partition)})` : NOTHING;

  const cells = totals
    .filter(({ name }) => name !== "First")
    .map((total) => {
      const element = inner.term(total.each);
      const { input, result } = foldOf(partOf(total.name), element, settings);
      const skipped = total.skipsEmpty && element.kind === "scalar" ? element.nothing : undefined;
      const count = (of: Sql): Sql => groups.add(sql`count(${of})${over}`);
      const rows = count(skipped ? members.add(sql`CASE WHEN ${skipped} THEN NULL ELSE 1 END`) : words("*"));
      const value = result(
        (name) =>
          input.text === "1" ? count(words("*")) : groups.add(sql`${words(name)}(${members.add(input)})${over}`),
        rows,
      );
      return { total, value, rows: scalar(INTEGER, rows), merge: merger(total.name, total.type, settings.run) };
    });
  const memberKeys = needsMember
    ? ownKeys.map((key) =>
        heldKey(key, (column) => groups.add(usesWindow ? members.add(column) : sql`min(${members.add(column)})`)),
      )
    : [];
  const windowOrder = usesWindow ? sortText(order.map((key) => ({ ...key, sql: members.add(key.sql) }))) : [];
  const isFirst = usesWindow
    ? [
        sql`${groups.add(sql`row_number() OVER (${clause("PARTITION BY", partition)}${clause("ORDER BY", windowOrder)})`)} = 1`,
      ]
    : [];
  const parentTerm = parents && scalar(parents.term.type, groups.add(parent!));

  const derived = (wanted: readonly unknown[]): Sql => {
    const rows = selectOf({
      columns: members.columns.length > 0 ? members.columns : [words("1")],
      from: entity.from,
      where: [...ofParents(start, wanted, settings), ...where],
    });
    return sql`(${selectOf({ columns: groups.columns, from: new From(sql`(${rows}) m`), where: [] }, usesWindow ? NOTHING : clause("GROUP BY", partition))}) g`;
  };
  const member = needsMember
    ? entityOf(
        entity.table,
        settings,
        (own, joinedTo) =>
          sql`JOIN ${own} ON ${junction(
            "AND",
            keysOf(joinedTo as Entity, settings).map((key, i) => sameKey(key, memberKeys[i]!, settings)),
          )}`,
      )
    : undefined;

  const notes: PlanStep[] = [];
  const isWhole = grouping !== undefined && areKeysExact && !plain;
  if (grouping && !isWhole)
    notes.push(
      note(`merge the groups of ${describeAll(grouping.keys)} that differ in spelling, and order them`, BEYOND_ASCII),
    );
  const outer = new Translator(
    settings,
    new Map(member ? [[scope, member]] : []),
    new Map(cells.flatMap(({ total, value, rows }) => totalTerm(total, value, rows))),
  );
  const having = filtered(isWhole ? grouping.having : [], outer, "having");
  const sorted = isWhole ? ordered(grouping.orderby, outer, notes) : { order: undefined, isExact: false };
  const canCut = sorted.order !== undefined && having.left.length === 0;
  const isPaged = canCut && sorted.isExact;
  const statement = (columns: readonly Sql[], wanted: readonly unknown[], most: number): Sql => {
    const conditions = [...isFirst, ...having.pushed];
    const uses = [...columns, ...conditions, ...(sorted.order ?? []).map((key) => key.sql)];
    const from = new From(joined([derived(wanted), ...(member ? [member.from.text(uses)] : [])], " "));
    return statementOf(
      { columns, from, where: conditions, parent: parentTerm ? [parentTerm.sql] : [], order: sorted.order ?? [] },
      canCut ? { ...query, distinct: undefined } : UNLIMITED,
      most,
      settings,
    );
  };
  const fetch = new Fetch(
    {
      title: start.title,
      entity: member,
      parents: parents && { ...parents, term: parentTerm! },
      isOrdered: sorted.isExact,
      statement,
    },
    settings,
  );
  fetch.notes.push(...having.notes, ...notes, ...(isPaged ? [] : pagingNote(query)));

  const merged = cells.map(({ total, value, rows, merge }) => {
    const [at, countAt] = [fetch.add(value), fetch.add(rows)];
    return [total, (parts: readonly Row[]) => merge(parts.map((row) => [row[at], row[countAt] as number]))] as const;
  });
  const left = isWhole
    ? { keys: [rowOf(scope)], having: having.left, orderby: sorted.isExact ? [] : grouping.orderby }
    : grouping;
  return {
    fetch,
    totals: new Map(merged),
    rest: {
      ...query,
      where: [],
      orderby: needsFirst && !isWhole ? query.orderby : [],
      grouping: left,
      ...(isPaged && UNLIMITED),
    },
  };
}

/** A key as it comes out of a derived table. A uuid stays one, so that its index serves the join. */
function heldKey(key: Scalar, through: (column: Sql) => Sql): Scalar {
  if (key.column?.type !== "uuid") return scalar(key.type, through(key.sql));
  const column = through(key.column.sql);
  return { ...scalar(key.type, sql`${column}::text`), column: { type: "uuid", sql: column } };
}

/** An aggregate of a whole group, for `having` and for the order of the groups. */
function totalTerm(total: Total, part: Scalar, rows: Scalar): [Bound, Term][] {
  const { name, type } = total;
  if (name === "Average")
    return type.kind === "Quotient" && part.type.kind === "Integer"
      ? [[total, scalar(type, quotient(part.sql, rows.sql))]]
      : [];
  return [
    [
      total,
      name === "Any" || name === "Empty"
        ? scalar(type, sql`(${part.sql} ${words(name === "Any" ? ">" : "=")} 0)`)
        : part,
    ],
  ];
}
