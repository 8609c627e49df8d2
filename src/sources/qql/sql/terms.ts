/** What the parts of a bound plan are in SQL. */
import type { Table } from "../../../eval/qql/catalog.js";
import type { Type } from "../../../eval/qql/types.js";
import type { Run } from "../../../eval/run.js";
import { all, type Dialect, identifier, joined, local, type Sql, sql, words } from "./fragment.js";
import type { Schema } from "./schema.js";

export interface Settings {
  readonly dialect: Dialect;
  readonly schema: Schema;
  /** Whether text is compared, ordered and grouped as the database does it. */
  readonly trustsCollation: boolean;
  /** Whether SQLite has met a number that it cannot work on exactly, so that its arithmetic is not used. */
  readonly isCautious: boolean;
  /** Whether the plan has an aggregate of aggregates, which must know which of those had nothing to aggregate. */
  readonly skipsEmpty: boolean;
  readonly run: Run;
  nextAlias(): Sql;
}

/** One value. Dates, times and timespans are milliseconds. */
export interface Scalar {
  readonly kind: "scalar";
  readonly type: Type;
  readonly sql: Sql;
  /** Present if it is known before any row is read. `sql` is then made when it is used. */
  readonly constant?: { readonly value: unknown } | undefined;
  /** For an aggregate: holds if it had nothing to aggregate. */
  readonly nothing?: Sql | undefined;
  /** The column itself, on which the database's indexes are, and its declared type. */
  readonly column?: { readonly sql: Sql; readonly type: string } | undefined;
  /** A Decimal of SQLite as a whole number of units of 10^-scale. */
  readonly units?: { readonly sql: Sql; readonly scale: number } | undefined;
}

/** One object, as a row of a joined table. */
export interface Entity {
  readonly kind: "entity";
  readonly table: Table;
  readonly alias: Sql;
  readonly from: From;
  /** Holds if it is not null. */
  readonly present: Sql;
  /** What it must meet, other than being found, not to be null. */
  readonly guard: Sql;
}

/** The rows of a subquery, each of which gives an element. */
export interface List {
  readonly kind: "list";
  readonly from: From;
  readonly where: readonly Sql[];
  /** It is made on demand, since most uses need no order, and not every order can be pushed. */
  readonly order: () => readonly Sql[];
  /** LIMIT and OFFSET, if it has them. */
  readonly paging?: Sql | undefined;
  readonly element: Term;
  readonly present: Sql;
}

export type Term = Scalar | Entity | List;

export const scalar = (type: Type, text: Sql): Scalar => ({ kind: "scalar", type, sql: text });

const MOST_JOINS = 30;

/** A FROM clause, which grows a join for each to-one relation that is followed. */
export class From {
  private readonly start: Sql;
  private readonly joins: { readonly key: string; readonly alias: Sql; readonly sql: Sql }[] = [];

  constructor(start: Sql) {
    this.start = start;
  }

  join(table: Table, settings: Settings, on: (alias: Sql) => Sql): Sql {
    const key = JSON.stringify([table.sqlName, on(words("?"))]);
    const known = this.joins.find((each) => each.key === key);
    if (known) return known.alias;
    if (this.joins.length >= MOST_JOINS) local("it would join too many tables");
    const alias = settings.nextAlias();
    this.joins.push({ key, alias, sql: sql`LEFT JOIN ${identifier(table.sqlName)} ${alias} ON ${on(alias)}` });
    return alias;
  }

  /** Leaves out the joins that nothing in the statement came to use. */
  text(uses: readonly Sql[]): Sql {
    const kept: Sql[] = [];
    for (const { alias, sql: join } of this.joins.toReversed()) {
      if ([...uses, ...kept].some(({ text }) => text.includes(`${alias.text}.`))) kept.push(join);
    }
    return joined([this.start, ...kept.reverse()], " ");
  }
}

/** A term that is null unless a condition holds. */
export function guarded(term: Term, guard: Sql): Term {
  if (guard.text === "TRUE") return term;
  if (term.kind === "list") return { ...term, where: [...term.where, guard], present: all(term.present, guard) };
  if (term.kind === "entity") return { ...term, present: all(term.present, guard), guard: all(term.guard, guard) };
  return {
    ...scalar(term.type, sql`CASE WHEN ${guard} THEN ${term.sql} END`),
    nothing: term.nothing && all(guard, term.nothing),
  };
}
