/** Running statements through the user's Kysely instance, of which only these few methods are needed. */
import { messageOf } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import type { Run } from "../../../eval/run.js";
import { bound, type Dialect, type Sql, spelt, sql } from "./fragment.js";

/** A Kysely instance or transaction, with any driver. */
export interface Database {
  /** Whether it is a transaction. Its statements then run in that one, at its isolation level. */
  readonly isTransaction: boolean;
  /** Plugins could rename columns, so they are left out. */
  withoutPlugins(): unknown;
}

/** Where a source reads. */
export interface Connection {
  /** Your Kysely instance. */
  readonly db: Database;
  /** What it speaks. */
  readonly dialect: Dialect;
}

interface Kysely {
  executeQuery(query: object): Promise<{ rows: Record<string, unknown>[] }>;
  transaction(): Transaction;
}

interface Transaction {
  setIsolationLevel(level: string): Transaction;
  setAccessMode(mode: string): Transaction;
  execute<Value>(work: (db: Kysely) => Promise<Value>): Promise<Value>;
}

export type Ask = (statement: Sql) => Promise<Record<string, unknown>[]>;

export function checkConnection(connection: Connection): void {
  if (typeof connection?.db?.withoutPlugins !== "function")
    throw new QueryError("usage", "db must be a Kysely instance", { hint: "npm install kysely" });
  if (connection.dialect !== "postgres" && connection.dialect !== "sqlite")
    throw new QueryError("usage", 'dialect must be "postgres" or "sqlite"');
}

/** Does some reading in one snapshot. PostgreSQL is told the time that is left, and stops by itself. */
export function inSnapshot<Value>(
  { db, dialect }: Connection,
  run: Run,
  work: (ask: Ask) => Promise<Value>,
): Promise<Value> {
  const plain = db.withoutPlugins() as Kysely;
  const asking =
    (on: Kysely): Ask =>
    async (statement) => {
      run.check();
      const text = spelt(statement, dialect);
      const query = {
        sql: text,
        parameters: statement.values,
        query: { kind: "RawNode", sqlFragments: [text], parameters: [] },
        queryId: { queryId: "querent" },
      };
      return (await on.executeQuery(query).catch(failed)).rows;
    };
  const failed = (cause: unknown): never => {
    run.check();
    throw databaseError(cause);
  };
  if (db.isTransaction) return run.wait(work(asking(plain)));
  const transaction =
    dialect === "postgres"
      ? plain.transaction().setIsolationLevel("repeatable read").setAccessMode("read only")
      : plain.transaction();
  // A rollback on a lost connection fails too, and would hide the first error.
  let first: { readonly thrown: unknown } | undefined;
  const finished = transaction.execute(async (own) => {
    const ask = asking(own);
    try {
      const left = Math.ceil(run.timeLeft()) + 1;
      if (dialect === "postgres" && left < 2 ** 31)
        await ask(sql`SELECT set_config('statement_timeout', ${bound(String(Math.max(left, 1)))}, TRUE)`);
      return await work(ask);
    } catch (thrown) {
      first = { thrown };
      throw thrown;
    }
  });
  return run.wait(finished.catch((cause) => (first ? Promise.reject(first.thrown) : failed(cause))));
}

function databaseError(cause: unknown): QueryError {
  const code = String((cause as { code?: unknown } | undefined)?.code ?? "");
  const message = messageOf(cause) || code;
  if (/^28|^42501$/.test(code)) return new QueryError("auth", `the database refuses access: ${message}`, { cause });
  const isLost =
    /^E[A-Z_]+$|^08|^57P/.test(code) ||
    /connection (?:terminated|error|is not open)|not queryable|been destroyed|is closed/i.test(message);
  return isLost
    ? new QueryError("network", `the database cannot be reached: ${message}`, { cause })
    : new QueryError("server", `the database reports: ${message}`, { cause });
}
