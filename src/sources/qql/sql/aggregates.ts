/** Aggregates. SQL's leave out nulls, and QQL's are made null by one. */
import type { AggregateName } from "../../../eval/qql/bound.js";
import { BOOLEAN, INTEGER, QUOTIENT } from "../../../eval/qql/types.js";
import { fromUnits, quotient, unitsOf } from "./arithmetic.js";
import { clause, local, NOTHING, negated, type Sql, sql, whereClause, words } from "./fragment.js";
import { guarded, type List, type Scalar, type Settings, scalar, type Term } from "./terms.js";

/** One aggregate over the rows of a derived table. */
export interface Fold {
  /** What each row must give. */
  readonly input: Sql;
  /** The value, given how to apply an aggregate function to that input, and the number of rows that count. */
  result(apply: (name: string) => Sql, rows: Sql): Scalar;
}

export function foldOf(name: AggregateName, element: Term, settings: Settings): Fold {
  if (/Count|Any|Empty/.test(name)) {
    const input =
      element.kind === "scalar"
        ? element.sql
        : element.present.text === "TRUE"
          ? words("1")
          : sql`CASE WHEN ${element.present} THEN 1 END`;
    return {
      input,
      result: (apply) =>
        name === "Count"
          ? scalar(INTEGER, apply("count"))
          : scalar(BOOLEAN, sql`(${apply("count")} ${words(name === "Any" ? ">" : "=")} 0)`),
    };
  }
  if (element.kind !== "scalar" || /First|Last|Median/.test(name))
    return local(`the database has no ${name} like QQL's`);
  const { type } = element;
  const whole = (apply: (name: string) => Sql, rows: Sql, value: Sql): Sql =>
    sql`CASE WHEN ${apply("count")} = ${rows} THEN ${value} END`;
  if (name === "Min" || name === "Max") {
    if (/Boolean|Null/.test(type.kind) || (type.kind === "Text" && !settings.trustsCollation))
      local(`the database has no ${name} of ${type.kind} like QQL's`);
    return { input: element.sql, result: (apply, rows) => scalar(type, whole(apply, rows, apply(name.toLowerCase()))) };
  }
  if (!/Integer|Decimal|Timespan/.test(type.kind)) local("a sum in floating point depends on its order");
  if (name === "Average" && type.kind !== "Integer") local("databases round a mean differently");
  const units = settings.dialect === "sqlite" ? unitsOf(element, settings) : { sql: element.sql, scale: 0 };
  return {
    input: units.sql,
    result(apply, rows) {
      const sum = whole(apply, rows, apply("sum"));
      if (name === "Average") return scalar(QUOTIENT, quotient(sum, rows));
      return units.scale > 0 ? { ...fromUnits({ ...units, sql: sum }, type), units: undefined } : scalar(type, sum);
    },
  };
}

/** The SELECT of a list, in order if it is paged or if that is asked for. */
export function listSelect({ from, where, order, paging }: List, columns: Sql, isOrdered = false): Sql {
  const rest = sql`${whereClause(where)}${paging || isOrdered ? clause("ORDER BY", order()) : NOTHING}${paging ?? NOTHING}`;
  return sql`SELECT ${columns} FROM ${from.text([columns, rest])}${rest}`;
}

/** Whether a list has an element, or one that meets a condition. */
export function exists(list: List, condition?: Sql): Sql {
  if (!list.paging || !condition)
    return sql`EXISTS (${listSelect({ ...list, where: [...list.where, ...(condition ? [condition] : [])], order: () => [] }, words("1"))})`;
  return sql`EXISTS (SELECT 1 FROM (${listSelect(list, sql`${condition} AS v`)}) x WHERE v)`;
}

export const isFilled = (term: Term): Sql => (term.kind === "scalar" ? sql`${term.sql} IS NOT NULL` : term.present);

export function aggregateTerm(name: AggregateName, skipsEmpty: boolean, list: List, settings: Settings): Scalar {
  const { element, present } = list;
  if (name === "Any" || name === "Empty") {
    const any = exists(list, isFilled(element));
    return guarded(scalar(BOOLEAN, sql`(${name === "Any" ? any : negated(any)})`), present) as Scalar;
  }
  const { input, result } = foldOf(name, element, settings);
  const counts = skipsEmpty && element.kind === "scalar" && element.nothing ? negated(element.nothing) : undefined;
  const rows = listSelect(list, counts ? sql`${input} AS v, ${counts} AS counts` : sql`${input} AS v`);
  const { sql: value, type } = result((aggregate) => sql`${words(aggregate)}(v)`, words("count(*)"));
  const text = sql`(SELECT ${value} FROM (${rows}) x${words(counts ? " WHERE counts" : "")})`;
  return guarded(
    { ...scalar(type, text), nothing: name === "Count" ? undefined : negated(exists(list, counts)) },
    present,
  ) as Scalar;
}
