import { spawnSync } from "node:child_process";
import Sqlite from "better-sqlite3";
import { evaluate, type Model, type Source } from "querent/qql";
import { inferModel, sqlSource } from "querent/sql";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";
import { DIALECTS, emptyDatabase, SERVER, type TestDatabase } from "./databases.js";

async function opened(
  dialect: TestDatabase["dialect"],
  ...statements: string[]
): Promise<TestDatabase & { source: Source; model: Model }> {
  const database = await emptyDatabase(dialect);
  onTestFinished(() => database.close());
  for (const statement of statements) await database.run(statement);
  const { model } = must(await inferModel(database));
  return { ...database, model, source: must(sqlSource({ ...database, model })) };
}

const SHOP = [
  'CREATE TABLE "shop users" (id integer PRIMARY KEY, "first name" varchar(20), joined date)',
  "CREATE TABLE tags (code text PRIMARY KEY)",
  'CREATE TABLE tagged (user_id integer REFERENCES "shop users", tag text REFERENCES tags (code), PRIMARY KEY (user_id, tag))',
  "CREATE TABLE log (line text)",
  `INSERT INTO "shop users" VALUES (1, 'a', '2024-02-29')`,
];

describe.each(DIALECTS)("%s", (dialect) => {
  test("a model is inferred from tables and foreign keys", async () => {
    const { model, omitted } = must(await inferModel(await opened(dialect, ...SHOP)));
    expect(omitted).toEqual(["log has no primary key"]);
    expect(model.classes.shop_users).toEqual({
      key: "id",
      properties: { id: "Integer", first_name: { type: "Text", column: "first name" }, joined: "Date" },
      relations: {
        tagged: { many: "tagged", by: "user_id" },
        tags: { many: "tags", through: "tagged", by: "user_id", to: "tag" },
      },
      table: "shop users",
    });
    expect(model.classes.tagged?.relations).toEqual({
      user: { one: "shop_users", by: "user_id" },
      tags: { one: "tags", by: "tag" },
    });
  });

  test("a missing column is an error with its cause", async () => {
    const { run, source } = await opened(dialect, ...SHOP);
    await run('ALTER TABLE "shop users" DROP COLUMN joined');
    const error = refusal(await evaluate("shop_users", source));
    expect([error.code, error.cause instanceof Error]).toEqual(["server", true]);
    expect(error.message).toContain("joined");
  });

  test("large integers and fine decimals stay exact", async () => {
    const { source } = await opened(
      dialect,
      "CREATE TABLE n (id bigint PRIMARY KEY, d numeric)",
      "INSERT INTO n VALUES (9007199254740993, 0.000001), (9223372036854775807, 0.000002)",
    );
    expect(must(await evaluate("n { id.Sum; d.Sum }", source))).toEqual([
      { idSum: 9232379236109516800n, dSum: 0.000003 },
    ]);
    expect(must(await evaluate("n { id; where id * 2 - id = 9007199254740993 }", source))).toEqual([
      { id: 9007199254740993n },
    ]);
  });

  test("a column of another type than its property is read, and not compared by the database", async () => {
    const database = await opened(
      dialect,
      "CREATE TABLE n (id integer PRIMARY KEY, d text)",
      "INSERT INTO n VALUES (1, '10.0'), (2, '9')",
    );
    const source = must(
      sqlSource({ ...database, model: { classes: { n: { key: "id", properties: { id: "Integer", d: "Decimal" } } } } }),
    );
    expect(must(await evaluate("n { id; where d > 9 }", source))).toEqual([{ id: 1 }]);
    await database.run("INSERT INTO n VALUES (3, 'ten')");
    expect(refusal(await evaluate("n", source)).message).toContain('the column n.d holds "ten"');
  });

  test("it reads within the user's transaction", async () => {
    const { db, model } = await opened(dialect, ...SHOP);
    const rows = await db
      .transaction()
      .execute(async (own) => must(await evaluate("shop_users { id }", must(sqlSource({ db: own, dialect, model })))));
    expect(rows).toEqual([{ id: 1 }]);
  });
});

test("PostgreSQL's own types: uuid, timestamptz with microseconds, real and NaN", async () => {
  const id = "00000000-0000-0000-0000-00000000000a";
  const { source } = await opened(
    "postgres",
    "CREATE TABLE e (id uuid PRIMARY KEY, up uuid REFERENCES e, at timestamptz, r real, f float8)",
    `INSERT INTO e VALUES ('${id}', '${id}', '2023-12-31 23:00:00.000400+00', 0.1, 'NaN')`,
  );
  const query =
    "e { at; e.f; e_up.Count; where { at = '2023-12-31T23:00:00Z'; at.Year = 2023; r = 0.1; not f > 0; e = current } }";
  expect(must(await evaluate(query, source))).toEqual([{ at: "2023-12-31T23:00:00Z", ef: Number.NaN, e_upCount: 1 }]);
});

describe.runIf(SERVER)("on a server", () => {
  const TREE = [
    "CREATE TABLE t (id integer PRIMARY KEY, up_id integer REFERENCES t)",
    "INSERT INTO t VALUES (1, NULL)",
  ];

  test("one query's statements see one snapshot", async () => {
    const { source, run } = await opened("postgres", ...TREE);
    const [{ path }] = (await run("SELECT current_schema() AS path")) as [{ path: string }];
    const insert = `new (require("pg").Pool)({ connectionString: "${SERVER}", allowExitOnIdle: true }).query("INSERT INTO ${path}.t VALUES (2, 1) ON CONFLICT DO NOTHING")`;
    expect(
      must(await evaluate("t { t.id }", source, { onProgress: () => spawnSync(process.execPath, ["-e", insert]) })),
    ).toEqual([{ tid: [] }]);
    expect(must(await evaluate("t { t.id; limit 1 }", source))).toEqual([{ tid: [2] }]);
  });

  test("the timeout stops the statement", async () => {
    const database = await opened("postgres", "CREATE VIEW slow AS SELECT 1 AS id FROM pg_sleep(60)");
    const source = must(
      sqlSource({ ...database, model: { classes: { slow: { key: "id", properties: { id: "Integer" } } } } }),
    );
    expect(refusal(await evaluate("slow", source, { limits: { timeoutMs: 200 } })).message).toContain(
      "limits.timeoutMs",
    );
  });

  test("the command line takes its URL", () => {
    const { stdout } = spawnSync(process.execPath, ["dist/cli/main.js", "model", "--data", SERVER!], {
      encoding: "utf8",
    });
    expect(JSON.parse(stdout)).toEqual({ classes: {} });
  });
});

test("a SQLite foreign key with no type has that of its target", async () => {
  const { source } = await opened(
    "sqlite",
    "CREATE TABLE a (id integer PRIMARY KEY)",
    "CREATE TABLE b (id integer PRIMARY KEY, a_id REFERENCES a)",
    "INSERT INTO a VALUES (7)",
    "INSERT INTO b VALUES (1, 7)",
  );
  expect(must(await evaluate("b { a_id; a { id } }", source))).toEqual([{ a_id: 7, a: { id: 7 } }]);
});

test("a lost connection is a network error", async () => {
  const { db, source } = await opened("sqlite", ...SHOP);
  await db.destroy();
  expect(refusal(await evaluate("tags", source)).code).toBe("network");
});

test("the command line queries an SQLite file, with a model or without", () => {
  const file = `${folderWith()}/shop.sqlite`;
  new Sqlite(file).exec(SHOP.join(";")).close();
  const querent = (...parts: string[]) =>
    spawnSync(process.execPath, ["dist/cli/main.js", ...parts, "--data", file], { encoding: "utf8" });
  const { stdout, stderr } = querent("model");
  expect(stderr).toBe("left out: log has no primary key\n");
  for (const model of [[], ["--model", `${folderWith({ "model.json": stdout })}/model.json`]]) {
    expect(querent("run", "qql", "shop_users { joined; tags.Count }", "--format", "csv", ...model).stdout).toMatch(
      /^joined,tagsCount\r?\n2024-02-29,0/,
    );
  }
});
