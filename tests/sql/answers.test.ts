import { evaluate, evaluateSync, explain, type Source } from "querent/qql";
import { sqlSource } from "querent/sql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { source as memory, NOW } from "../qql/data.js";
import { model, objects } from "../qql/model.js";
import { RULES } from "../qql/rules.js";
import { must, refusal } from "../support/results.js";
import { DIALECTS, databaseOf, type TestDatabase } from "./databases.js";
import { generatedQueries } from "./generated.js";

const options = { now: NOW };

describe.each(DIALECTS)("%s", (dialect) => {
  let database: TestDatabase;
  let source: Source;
  beforeAll(async () => {
    database = await databaseOf(dialect, { model, objects });
    source = must(sqlSource({ ...database, model }));
  });
  afterAll(() => database.close());

  test.each(Object.values(RULES).flat())("as in memory: %s", async (_, query) => {
    expect(must(await evaluate(query, source, options))).toEqual(must(evaluateSync(query, memory, options)));
  });

  test("generated queries give what they do in memory", async () => {
    const queries = generatedQueries(Number(process.env.SEED ?? 1), Number(process.env.QUERIES ?? 600));
    const valid = queries.filter((query) => evaluateSync(query, memory, options).isOk());
    expect(valid.length).toBeGreaterThan(queries.length / 2);
    for (const query of valid) {
      const actual = (await evaluate(query, source, options)).match((rows): unknown => rows, String);
      expect.soft(actual, query).toEqual(must(evaluateSync(query, memory, options)));
    }
  }, 3_600_000);

  /** The rows that a query pulls, and what it leaves to run locally. */
  async function cost(query: string, on = source): Promise<[rows: number, local: string[]]> {
    let rows = 0;
    must(await evaluate(query, on, { onProgress: ({ done }) => (rows = done) }));
    return [rows, must(await explain(query, on)).steps.flatMap(({ steps = [] }) => steps.map(({ text }) => text))];
  }

  test.each<[string, string, number]>([
    [
      "a filter through relations and their aggregates",
      "Voyage { where Ship.Voyages.Fee.Sum = 0.3 and Ship.Name = 'TERN' }",
      2,
    ],
    ["ordering and paging", "Voyage { orderby Fee desc; offset 1; limit 2 }", 2],
    ["distinct", "Voyage { distinct ShipId }", 4],
    ["grouping", "group Voyage { by Crew; default; Fee.Sum; having Count > 1 }", 1],
    ["aggregates of all rows", "Voyage { Count; Crew.Max; Fee.Average }", 1],
    ["an aggregate of a relation", "Ship { Voyages.Count; Voyages.Fee.Average; orderby Id; limit 1 }", 1],
    ["a limit for each parent", "Ship { Voyages { orderby Crew; limit 1 } orderby Id }", 8],
  ])("%s is pushed whole", async (_, query, rows) => expect(await cost(query)).toEqual([rows, []]));

  test("an order of text is finished locally, on the first ASCII rows and the others", async () => {
    expect(await cost("Ship { limit 1 }")).toEqual([2, ["orderby Name", "limit 1"]]);
  });

  test("with the database's collation, it is pushed", async () => {
    expect(
      await cost("Ship { where Name < 'zz'; limit 1 }", must(sqlSource({ ...database, model, collation: "database" }))),
    ).toEqual([1, []]);
  });

  test("a local filter runs on the rows that the others leave", async () => {
    expect(await cost("Voyage { where Note matchesregex 'ice' and Crew > 2 }")).toEqual([
      1,
      ['where Note matchesregex "ice"'],
    ]);
  });

  test("there is a statement for each relation, with only the columns needed, and values are bound", async () => {
    database.log.length = 0;
    must(
      await evaluate("Ship { Voyages { Ship { Flag } } where Name <> $name }", source, {
        params: { name: "'; drop table x --" },
      }),
    );
    const selects = database.log.filter((sql) => sql.includes(" FROM "));
    expect(selects).toHaveLength(3);
    expect(selects.join()).not.toMatch(/drop|Draft|Fee/);
  });

  test("too many rows are refused, with the reason", async () => {
    const { code, message } = refusal(
      await evaluate("Voyage { where Note matchesregex 'x' }", must(sqlSource({ ...database, model, maxRows: 5 }))),
    );
    expect(code).toBe("limit");
    expect(message).toBe(
      'the query would pull too many rows of Voyage, as "where Note matchesregex "x"" runs locally: regular expressions differ between databases (maxRows is 5)',
    );
  });

  test("a chain of 10,000 terms, and a set of 100,000", async () => {
    const chain = Array.from({ length: 10_000 }, (_, i) => `Id = ${i + 6}`).join(" or ");
    const params = { ids: Array.from({ length: 100_000 }, (_, i) => i) };
    expect(must(await evaluate(`Voyage { where { ${chain}; Id in $ids } }`, source, { params }))).toEqual([{ Id: 6 }]);
  });

  test("a database cannot be read without waiting", () =>
    expect(refusal(evaluateSync("Ship", source)).code).toBe("usage"));
});
