/** The tables, columns and keys that a database declares. */
import { addTo } from "../../../eval/keys.js";
import type { Ask } from "./connection.js";
import { type Dialect, words } from "./fragment.js";

export interface DeclaredColumn {
  readonly table: string;
  readonly name: string;
  /** In lower case, as in `timestamp(3) with time zone`. */
  readonly type: string;
  /** Its place in the primary key, from 1; or 0. */
  readonly keyPlace: number;
}

export interface ForeignKey {
  readonly table: string;
  readonly name: string;
  readonly target: string;
  /** Null for the target's primary key. */
  readonly to: string | null;
}

const COLUMNS = {
  // Text in another encoding cannot be told to be ASCII by its length, so it gets a type that is not pushed.
  postgres: `SELECT c.relname::text AS "table", a.attname::text AS "name",
    CASE WHEN current_setting('server_encoding') <> 'UTF8' AND t.typcategory IN ('S', 'E') THEN 'foreign text'
      WHEN t.typbasetype = 0 THEN format_type(t.oid, a.atttypmod) ELSE format_type(t.typbasetype, t.typtypmod) END AS "type",
    coalesce(array_position(k.conkey, a.attnum), 0) AS "keyPlace"
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition AND pg_table_is_visible(c.oid) AND n.nspname <> 'pg_catalog'
    ORDER BY c.relname, a.attnum`,
  sqlite: `SELECT m.name AS "table", c.name AS "name", c.type AS "type", c.pk AS "keyPlace"
    FROM sqlite_master m, pragma_table_xinfo(m.name) c
    WHERE m.type IN ('table', 'view') AND m.name NOT GLOB 'sqlite_*' AND m.sql NOT LIKE 'CREATE VIRTUAL%' ORDER BY m.name, c.cid`,
};

const FOREIGN_KEYS = {
  postgres: `SELECT c.relname::text AS "table", a.attname::text AS "name", d.relname::text AS "target", b.attname::text AS "to"
    FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid JOIN pg_class d ON d.oid = k.confrelid
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.conkey[1] JOIN pg_attribute b ON b.attrelid = d.oid AND b.attnum = k.confkey[1]
    WHERE k.contype = 'f' AND cardinality(k.conkey) = 1 AND pg_table_is_visible(c.oid) AND pg_table_is_visible(d.oid) ORDER BY c.relname, a.attnum`,
  sqlite: `SELECT m.name AS "table", k."from" AS "name", k."table" AS "target", k."to" AS "to"
    FROM sqlite_master m, pragma_foreign_key_list(m.name) k WHERE m.type = 'table'
    GROUP BY m.name, k.id HAVING count(*) = 1 ORDER BY m.name, k.id DESC`,
};

/** The columns of each table, by its name as the dialect compares names. */
export type Schema = ReadonlyMap<string, readonly DeclaredColumn[]>;

export const comparedName = (name: string, dialect: Dialect): string =>
  dialect === "sqlite" ? name.toLowerCase() : name;

export async function readSchema(ask: Ask, dialect: Dialect): Promise<Schema> {
  const tables = new Map<string, DeclaredColumn[]>();
  for (const column of (await ask(words(COLUMNS[dialect]))) as unknown as DeclaredColumn[]) {
    addTo(tables, comparedName(column.table, dialect), {
      ...column,
      type: column.type.toLowerCase(),
      keyPlace: Number(column.keyPlace),
    });
  }
  return tables;
}

/** Those of one column. */
export async function readForeignKeys(ask: Ask, dialect: Dialect): Promise<ForeignKey[]> {
  return (await ask(words(FOREIGN_KEYS[dialect]))) as unknown as ForeignKey[];
}
