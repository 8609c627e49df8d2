/** Connects to the database that `--data` names. The drivers are optional peers. */
import { open } from "node:fs/promises";
import { QueryError } from "../../qql.js";
import type { Connection } from "../../sql.js";

export interface OpenDatabase extends Connection {
  close(): Promise<void>;
}

const SIGNATURE = "SQLite format 3\0";

async function isSqlite(path: string): Promise<boolean> {
  const file = await open(path).catch(() => undefined);
  try {
    if (!(await file?.stat())?.isFile()) return false;
    return (await file!.read(Buffer.alloc(SIGNATURE.length))).buffer.toString("latin1") === SIGNATURE;
  } finally {
    await file?.close();
  }
}

async function peers<Driver>(
  name: string,
  driver: () => Promise<{ default: Driver }>,
): Promise<[typeof import("kysely"), Driver]> {
  try {
    return [await import("kysely"), (await driver()).default];
  } catch (cause) {
    throw new QueryError("unsupported", `reading this database needs kysely and ${name}`, {
      hint: `npm install kysely@0.28 ${name}`,
      cause,
    });
  }
}

/** Undefined if the location is no database. */
export async function openDatabase(location: string): Promise<OpenDatabase | undefined> {
  if (/^postgres(?:ql)?:\/\//i.test(location)) {
    const [{ Kysely, PostgresDialect }, pg] = await peers("pg", () => import("pg"));
    const pool = new pg.Pool({ connectionString: location, max: 1, connectionTimeoutMillis: 30_000 });
    // A lost connection is reported by the statement that meets it.
    pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
    return { db, dialect: "postgres", close: () => db.destroy() };
  }
  if (!(await isSqlite(location))) return undefined;
  const [{ Kysely, SqliteDialect }, Sqlite] = await peers("better-sqlite3@12", () => import("better-sqlite3"));
  const db = new Kysely({
    dialect: new SqliteDialect({ database: async () => new Sqlite(location, { readonly: true, fileMustExist: true }) }),
  });
  return { db, dialect: "sqlite", close: () => db.destroy() };
}
