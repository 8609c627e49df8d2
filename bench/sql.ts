/** QQL on a million-row PostgreSQL table, beside hand-written SQL. Run it as `.ci/with-postgres npm run bench -- sql`. */
import { evaluate } from "querent/qql";
import { sqlSource } from "querent/sql";
import { emptyDatabase, SERVER } from "../tests/sql/databases.js";
import { must } from "../tests/support/results.js";
import { printTable, race } from "./support/measure.js";
import { checkAgreement } from "./support/rows.js";

if (!SERVER) {
  console.log("This part needs a server: run it as .ci/with-postgres npm run bench -- sql");
  process.exit();
}

const database = await emptyDatabase("postgres");
const { run } = database;
await run("CREATE TABLE customers AS SELECT i AS id, 'Customer ' || i AS name FROM generate_series(1, 50000) i");
await run(`CREATE TABLE orders AS SELECT i AS id, 1 + (i::bigint * 7919 % 50000)::int AS customer, 'region ' || i % 50 AS region,
  (ARRAY['paid', 'open', 'shipped'])[1 + i % 3] AS status, round(i::bigint * 104729 % 99991 / 100.0, 2) AS amount, 1 + i % 9 AS quantity
  FROM generate_series(1, 1000000) i`);
for (const table of ["customers", "orders"]) await run(`ALTER TABLE ${table} ADD PRIMARY KEY (id)`);
await run("CREATE INDEX ON orders (customer)");
await run("VACUUM ANALYZE");

const model = {
  classes: {
    customers: {
      key: "id",
      properties: { id: "Integer", name: "Text" },
      relations: { orders: { many: "orders", by: "customer" } },
    },
    orders: {
      key: "id",
      properties: {
        id: "Integer",
        customer: "Integer",
        region: "Text",
        status: "Text",
        amount: "Decimal",
        quantity: "Integer",
      },
    },
  },
} as const;

const topTen = (filter: string): string =>
  `SELECT id, amount::float8 FROM (SELECT * FROM orders WHERE ${filter} ORDER BY amount DESC, id LIMIT 10) top`;
const BY_TEXT = "orders { id; amount; where status = 'paid'; orderby amount desc; limit 10 }";

const TASKS: readonly (readonly [name: string, qql: string, sql: string, collation?: "database"])[] = [
  [
    "filtered top-10",
    "orders { id; amount; where quantity > 5; orderby amount desc; limit 10 }",
    topTen("quantity > 5"),
  ],
  ["the same, filtered by text in any case", BY_TEXT, topTen("lower(status) = 'paid'")],
  ["the same, by text in the database's collation", BY_TEXT, topTen("status = 'paid'"), "database"],
  [
    "grouping",
    "group orders { by region; region; n:= Count; revenue:= amount.Sum }",
    "SELECT region, count(*)::int AS n, sum(amount)::float8 AS revenue FROM orders GROUP BY region",
  ],
  [
    "nested selection",
    "customers { name; orders { id; amount; orderby amount desc; limit 3 } limit 1000 }",
    `SELECT name, (SELECT json_agg(top) FROM (SELECT id, amount FROM orders WHERE customer = c.id ORDER BY amount DESC, id LIMIT 3) top) AS orders
      FROM customers c ORDER BY id LIMIT 1000`,
  ],
];

const rows = [];
for (const [task, query, statement, collation] of TASKS) {
  const source = must(sqlSource({ ...database, model, collation }));
  let pulled = 0;
  const ours = async () => must(await evaluate(query, source, { onProgress: ({ done }) => (pulled = done) }));
  checkAgreement(task, await ours(), await run(statement), task !== "grouping");
  const times = await race({ hand: () => run(statement), ours }, { runs: 15, slowMs: 5000 });
  rows.push({ task, "SQL (ms)": times.hand, "QQL / SQL": times.ours / times.hand, "rows pulled": pulled });
}
await database.close();
printTable("QQL on 1,000,000 orders in PostgreSQL", rows);
