/** The command line's start, and its memory on a 1 GB NDJSON file. */
import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { printTable, race } from "./support/measure.js";
import { measureCli, scratchFolder } from "./support/process.js";
import { generateRows } from "./support/row-data.js";

// Reading extra certificates slows every start of Node.js, which would widen what is allowed.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

const node =
  (...parts: string[]) =>
  () => {
    if (spawnSync(process.execPath, parts, { env }).status !== 0) throw new Error(`${parts.join(" ")} failed`);
  };

const starts = [];
for (const language of ["daf", "d2ql", "d2path", "aql", "qql", "jsonql"]) {
  const [{ query }] = JSON.parse(readFileSync(`examples/queries/${language}.json`, "utf8"));
  const { bare, ours } = await race(
    { bare: node("-e", "0"), ours: node("dist/cli/main.js", "run", language, query) },
    { runs: 31 },
  );
  starts.push({ language, "run (ms)": ours, "node -e 0 (ms)": bare, "allowed (ms)": 2 * bare + 100 });
}
printTable("Answering an example query", starts);

const file = `${scratchFolder()}/orders.ndjson`;
const lines = generateRows(200_000)
  .orders.map((order) => `${JSON.stringify(order)}\n`)
  .join("");
do appendFileSync(file, lines);
while (statSync(file).size < 1e9);

const QUERIES = {
  filter: "orders | where amount > 999 | select id, amount",
  grouping: "orders | group by region { n: count(), revenue: sum(amount) }",
};
printTable(
  "d2ql on a 1 GB NDJSON file",
  Object.entries(QUERIES).map(([task, query]) => {
    const { output, seconds, megabytes } = measureCli("run", "d2ql", query, "--data", file, "--format", "ndjson");
    return { task, rows: output.split("\n").length - 1, seconds, "peak resident (MB)": megabytes };
  }),
);
