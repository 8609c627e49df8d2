import type { Result, ResultAsync } from "neverthrow";
import { attempt } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import type { PlanStep } from "../../../eval/plan.js";
import type { Bound } from "../../../eval/qql/bound.js";
import type { Source } from "../../../eval/qql/source.js";
import { nodesOf } from "../../../eval/qql/traverse.js";
import { type Run, type RunOptions, runAsync } from "../../../eval/run.js";
import type { Model } from "../../../types/qql/model.js";
import { catalogOf } from "../model.js";
import { OVERFLOW } from "./arithmetic.js";
import { type Ask, type Connection, checkConnection, inSnapshot } from "./connection.js";
import type { Fetch } from "./fetch.js";
import { spelt, words } from "./fragment.js";
import { type Inferred, modelOf } from "./infer.js";
import { Planner } from "./planner.js";
import { readForeignKeys, readSchema, type Schema } from "./schema.js";

/** The options of {@link sqlSource}. */
export interface SqlOptions extends Connection {
  /** The model. Its `table` and `column` give the names in SQL. */
  readonly model: Model;
  /**
   * With `"database"`, text is compared, ordered and grouped by the column's own collation, so that its indexes serve.
   * Answers can then differ from those in memory: `=` may heed case. Default: `"qql"`.
   */
  readonly collation?: "qql" | "database" | undefined;
  /** The rows that one query may pull from the database, in all its statements. Default: 250,000. */
  readonly maxRows?: number | undefined;
}

/**
 * A source for QQL that reads PostgreSQL or SQLite. It never writes, and the statements of one query see one snapshot.
 *
 * @example
 * sqlSource({ model, db, dialect: "postgres" });
 */
export function sqlSource(options: SqlOptions): Result<Source, QueryError> {
  return attempt(() => {
    checkConnection(options);
    const { dialect, collation = "qql", maxRows = 250_000 } = options;
    if (collation !== "qql" && collation !== "database")
      throw new QueryError("usage", 'collation must be "qql" or "database"');
    if (typeof maxRows !== "number" || !(maxRows >= 0))
      throw new QueryError("usage", "maxRows must be a number, 0 or more");
    const catalog = catalogOf(options.model);
    let known: Schema | undefined;

    const planned = async (
      plan: Bound,
      run: Run,
      ask: Ask,
      isCautious: boolean,
    ): Promise<{ rest: Bound; fetches: readonly Fetch[] }> => {
      const schema = known ?? (await readSchema(ask, dialect));
      known = schema;
      let aliases = 0;
      const skipsEmpty = [...nodesOf(plan)].some((node) => "skipsEmpty" in node && node.skipsEmpty);
      const planner = new Planner({
        dialect,
        schema,
        trustsCollation: collation === "database",
        isCautious,
        skipsEmpty,
        run,
        nextAlias: () => words(`t${aliases++}`),
      });
      return { rest: planner.plan(plan).bound, fetches: planner.fetches };
    };

    const loaded = async (plan: Bound, run: Run, ask: Ask, isCautious: boolean): Promise<Bound> => {
      const { rest, fetches } = await planned(plan, run, ask, isCautious);
      let pulled = 0;
      for (const fetch of fetches) {
        if (!(await fetch.load(ask, Math.floor(maxRows) - pulled))) throw tooMany(fetch, fetches, maxRows);
        pulled += fetch.rows.length;
        run.progress({ done: pulled, unit: "rows" });
      }
      return rest;
    };

    const load = (plan: Bound, run: Run): Promise<Bound> =>
      inSnapshot(options, run, (ask) =>
        loaded(plan, run, ask, false).catch((thrown) => {
          if (!(thrown instanceof QueryError) || thrown.code !== "server") throw thrown;
          if (dialect === "sqlite" && OVERFLOW.test(thrown.message)) return loaded(plan, run, ask, true);
          // The tables may have changed.
          known = undefined;
          throw thrown;
        }),
      );

    const explain = async (plan: Bound, run: Run): Promise<PlanStep[]> => {
      const { fetches } = await inSnapshot(options, run, (ask) => planned(plan, run, ask, false));
      return fetches.map((fetch) => {
        const { title, parents } = fetch.shape;
        return {
          kind: "pushed",
          text: spelt(fetch.statement(Math.floor(maxRows) + 1), dialect),
          reason: parents ? `${title}, for all its parents at once` : title,
          steps: fetch.notes,
        };
      });
    };

    return { language: "qql", backend: { catalog, load, explain } };
  });
}

function tooMany(fetch: Fetch, all: readonly Fetch[], maxRows: number): QueryError {
  const [first] = [fetch, ...all].flatMap(({ notes }) => notes);
  const why = first ? `, as "${first.text}" runs locally: ${first.reason}` : "";
  return new QueryError(
    "limit",
    `the query would pull too many rows of ${fetch.shape.title}${why} (maxRows is ${maxRows})`,
    { hint: "add a filter or a limit, or raise maxRows" },
  );
}

/** Writes a model from a database's tables and foreign keys. On PostgreSQL, the tables are those of the search path. */
export function inferModel(connection: Connection, options?: RunOptions): ResultAsync<Inferred, QueryError> {
  return runAsync(options, (run) => {
    checkConnection(connection);
    const { dialect } = connection;
    return inSnapshot(connection, run, async (ask) =>
      modelOf(await readSchema(ask, dialect), await readForeignKeys(ask, dialect), dialect),
    );
  });
}
