/**
 * Counts the compiler's type instantiations for builder calls. A call's cost is the count for the query up to and with
 * that call, less the count up to the call before, each in a new program: nothing is warmed up first.
 */
import { readdirSync } from "node:fs";
import { compile } from "../tests/support/compile.js";
import { median, printTable } from "./support/measure.js";
import type { TypeCost } from "./support/type-cost.js";

const MOST_A_CALL = 1000;

function instantiations(setup: string, query: string): number {
  const compiled = compile({ "cost.ts": `${setup}\nexport const measured = ${query};` });
  if (compiled.errors.length > 0) throw new Error(`${query} does not compile:\n${compiled.errors.join("\n")}`);
  return compiled.instantiations;
}

function callCosts({ setup, queries }: TypeCost): { call: string; count: number }[] {
  const nothing = instantiations(setup, "0");
  return queries.flatMap((calls) => {
    const totals = calls.map((_, i) => instantiations(setup, calls.slice(0, i + 1).join("")));
    return calls.map((call, i) => ({ call, count: totals[i]! - (totals[i - 1] ?? nothing) }));
  });
}

const asked = process.argv.slice(2);
const rows = [];
for (const language of asked.length > 0 ? asked : readdirSync("bench/types").map((file) => file.replace(".ts", ""))) {
  const { cost }: { cost: TypeCost } = await import(`./types/${language}.ts`);
  const costs = callCosts(cost);
  const counts = costs.map(({ count }) => count);
  const dear = costs.filter(({ count }) => count > MOST_A_CALL);
  for (const { call, count } of dear) console.error(`${language}: ${call} takes ${count} instantiations`);
  if (dear.length > 0) process.exitCode = 1;
  if (asked.length > 0) printTable(language, costs);
  const chain = instantiations(cost.setup, cost.longChain) - instantiations(cost.setup, "0");
  rows.push({
    language,
    calls: counts.length,
    median: median(counts),
    most: Math.max(...counts),
    "chain of 50": chain,
  });
}
printTable("Type instantiations for one builder call", rows);
