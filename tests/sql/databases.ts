/** Real databases for the tests: SQLite and PGlite, or the PostgreSQL server that QUERENT_TEST_POSTGRES names. */
import { PGlite } from "@electric-sql/pglite";
import Sqlite from "better-sqlite3";
import { CompiledQuery, Kysely, PostgresDialect, type PostgresPool, SqliteDialect } from "kysely";
import pg from "pg";
import { type Data, evaluateSync, memorySource, type PropertyType, toJson } from "querent/qql";
import type { Dialect } from "querent/sql";
import { must } from "../support/results.js";

export const SERVER = process.env.QUERENT_TEST_POSTGRES;
export const DIALECTS: readonly Dialect[] = ["sqlite", "postgres"];

export interface TestDatabase {
  readonly db: Kysely<unknown>;
  readonly dialect: Dialect;
  /** The statements that have run. */
  readonly log: string[];
  run(sql: string, ...values: unknown[]): Promise<Record<string, unknown>[]>;
  close(): Promise<void>;
}

/** PGlite as a pool of one connection. */
function embedded(): PostgresPool {
  const lite = new PGlite();
  const client = { query: (sql: string, values: unknown[]) => lite.query(sql, values), release() {} };
  return { connect: async () => client, end: () => lite.close() } as unknown as PostgresPool;
}

/** An empty database. On a server it is a schema of its own. */
export async function emptyDatabase(dialect: Dialect): Promise<TestDatabase> {
  const schema = `test_${crypto.randomUUID().replaceAll("-", "")}`;
  const pool = (): PostgresPool =>
    SERVER
      ? new pg.Pool({ connectionString: SERVER, options: `-c search_path=${schema} -c timezone=Asia/Tokyo` })
      : embedded();
  const log: string[] = [];
  const db = new Kysely({
    dialect:
      dialect === "sqlite"
        ? new SqliteDialect({ database: new Sqlite(":memory:") })
        : new PostgresDialect({ pool: pool() }),
    log: ({ query }) => void log.push(query.sql),
  });
  const run: TestDatabase["run"] = async (sql, ...values) =>
    (await db.executeQuery<Record<string, unknown>>(CompiledQuery.raw(sql, values))).rows;
  if (dialect === "postgres" && SERVER) await run(`CREATE SCHEMA ${schema}`);
  return { db, dialect, log, run, close: () => db.destroy() };
}

const COLUMN_TYPES: Readonly<Record<PropertyType, readonly [sqlite: string, postgres: string]>> = {
  Integer: ["INTEGER", "bigint"],
  Float: ["REAL", "float8"],
  Decimal: ["NUMERIC", "numeric"],
  Text: ["TEXT COLLATE NOCASE", "text"],
  Boolean: ["BOOLEAN", "boolean"],
  Date: ["DATETIME", "timestamp"],
  Time: ["TEXT", "time"],
  Timespan: ["TEXT", "interval"],
  Binary: ["BLOB", "bytea"],
};

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A database with a table for each class that has no base. */
export async function databaseOf(dialect: Dialect, { model, objects }: Data): Promise<TestDatabase> {
  const database = await emptyDatabase(dialect);
  const isSqlite = dialect === "sqlite";
  for (const [name, { base, table = name, properties = {}, key }] of Object.entries(model.classes)) {
    if (base) continue;
    const columns = Object.entries(properties).map(([own, given]) => ({
      own,
      column: own,
      ...(typeof given === "string" ? { type: given } : given),
    }));
    const typeOf = (type: PropertyType): string => COLUMN_TYPES[type][Number(!isSqlite)]!;
    await database.run(
      `CREATE TABLE ${quoted(table)} (${columns.map(({ column, type }) => `${quoted(column)} ${typeOf(type)}`)})`,
    );
    const alone = must(
      memorySource({ model: { classes: { A: { key: key!, properties } } }, objects: { A: objects?.[name] ?? [] } }),
    );
    const rows = (toJson(must(evaluateSync("A", alone))) as Record<string, unknown>[]).reverse();
    const stored = (value: unknown, type: PropertyType): unknown => {
      if (value === null) return null;
      if (type === "Binary")
        return isSqlite
          ? Buffer.from(value as string, "base64")
          : `\\x${Buffer.from(value as string, "base64").toString("hex")}`;
      return isSqlite
        ? typeof value === "boolean"
          ? Number(value)
          : value
        : String(value).replace(type === "Timespan" ? /^-P.*/ : /$^/, (span) =>
            span.slice(1).replace(/\d[\d.]*/g, "-$&"),
          );
    };
    for (let at = 0; at < rows.length; at += 200) {
      const batch = rows.slice(at, at + 200);
      const tuples = batch.map(
        (_, i) =>
          `(${columns.map(({ type }, j) => (isSqlite ? "?" : `$${i * columns.length + j + 1}::text::${typeOf(type)}`))})`,
      );
      await database.run(
        `INSERT INTO ${quoted(table)} VALUES ${tuples}`,
        ...batch.flatMap((row) => columns.map(({ own, type }) => stored(row[own], type))),
      );
    }
  }
  return database;
}
