/** `distinct`, ordering and paging of a statement's rows, for the whole of it or for each parent. */
import { INTEGER } from "../../../eval/qql/types.js";
import { parameter } from "./columns.js";
import { type SortKey, sortText } from "./comparisons.js";
import { clause, joined, junction, NOTHING, negated, type Sql, sql, whereClause, words } from "./fragment.js";
import { From, type Settings } from "./terms.js";

export function pagingOf(offset: number, limit: number, settings: Settings): Sql {
  const count = (value: number): Sql => parameter(value, INTEGER, settings);
  const most = Number.isFinite(limit) ? count(limit) : words(settings.dialect === "postgres" ? "ALL" : "-1");
  return sql` LIMIT ${most}${offset > 0 ? sql` OFFSET ${count(offset)}` : NOTHING}`;
}

/** A SELECT that is being put together. */
export interface Layer {
  readonly columns: readonly Sql[];
  readonly from: From;
  readonly where: readonly Sql[];
  /** What tells the rows of one parent from another's: nothing, or one column. */
  readonly parent: readonly Sql[];
  readonly order: readonly SortKey[];
}

/** What is done to the ordered rows. Under an order that is not exact, it only narrows them, and is done again locally. */
export interface Cuts {
  readonly distinct?: readonly Sql[] | undefined;
  readonly offset: number;
  readonly limit: number;
}

export function selectOf(
  { columns, from, where }: Pick<Layer, "columns" | "from" | "where">,
  rest: Sql = NOTHING,
): Sql {
  const named = joined(columns.map((column, i) => sql`${column} AS ${words(`c${i}`)}`));
  const condition = whereClause(where);
  return sql`SELECT ${named} FROM ${from.text([named, condition, rest])}${condition}${rest}`;
}

/** Holds for the rows that the order is exact for. It is absent if that is all of them. */
export function plainOf(order: readonly SortKey[]): Sql | undefined {
  const tests = order.flatMap(({ plain }) => plain ?? []);
  return tests.length > 0 ? junction("AND", tests) : undefined;
}

/** Numbers the rows of each partition in order, and keeps those whose number passes. The order says nothing of the others. */
function numbered(layer: Layer, partition: readonly Sql[], keeps: (number: Sql) => Sql): Layer {
  const plain = plainOf(layer.order);
  const number = sql`row_number() OVER (${clause("PARTITION BY", [...layer.parent, ...partition, ...(plain ? [plain] : [])])}${clause("ORDER BY", sortText(layer.order))})`;
  const columns = [...layer.columns];
  const outside = (inner: Sql): Sql =>
    words(`x.c${columns.includes(inner) ? columns.indexOf(inner) : columns.push(inner) - 1}`);
  const order = layer.order.map(
    (key): SortKey => ({
      sql: outside(key.sql),
      direction: key.direction,
      ...(key.plain && { plain: outside(plain!) }),
    }),
  );
  const kept = junction("OR", [keeps(outside(number)), ...(plain ? [negated(outside(plain))] : [])]);
  const parent = layer.parent.map(outside);
  return {
    columns: layer.columns.map((_, i) => words(`x.c${i}`)),
    from: new From(sql`(${selectOf({ ...layer, columns })}) x`),
    where: [kept],
    parent,
    order,
  };
}

/** The statement, which gives at most `most` rows. */
export function statementOf(given: Layer, { distinct, offset, limit }: Cuts, most: number, settings: Settings): Sql {
  const layer = distinct ? numbered(given, distinct, (number) => sql`${number} = 1`) : given;
  const plain = plainOf(layer.order);
  const ordered = (of: Layer, from: number, count: number): Sql =>
    selectOf(of, sql`${clause("ORDER BY", sortText(of.order))}${pagingOf(from, Math.min(count, most), settings)}`);
  const whole = (of: Layer): Sql => ordered(plain ? { ...of, order: [] } : of, 0, most);
  const end = offset + limit;
  if (plain ? !Number.isFinite(end) : offset === 0 && !Number.isFinite(limit)) return whole(layer);
  if (layer.parent.length > 0) {
    const count = (value: number): Sql => parameter(value, INTEGER, settings);
    return whole(
      numbered(layer, [], (number) =>
        junction("AND", [
          ...(offset > 0 && !plain ? [sql`${number} > ${count(offset)}`] : []),
          ...(Number.isFinite(end) ? [sql`${number} <= ${count(end)}`] : []),
        ]),
      ),
    );
  }
  if (!plain) return ordered(layer, offset, limit);
  const first = ordered({ ...layer, where: [...layer.where, plain] }, 0, end);
  return sql`SELECT * FROM (${first}) x UNION ALL ${selectOf({ ...layer, where: [...layer.where, negated(plain)] }, pagingOf(0, most, settings))}`;
}
