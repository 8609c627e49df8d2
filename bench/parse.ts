/** Parsing and canonicalizing each language's example queries, beside a round trip of their ASTs through JSON. */
import { readFileSync } from "node:fs";
import { aql, d2path, d2ql, daf, jsonql, type QueryError, qql, type Result } from "querent";
import { median, printTable, race } from "./support/measure.js";

interface Language<Ast> {
  parse(text: string): Result<Ast, QueryError>;
  canonical(query: NoInfer<Ast>): string;
}

const REPEATS = 1000;

function repeated(work: () => unknown): () => void {
  return () => {
    for (let i = 0; i < REPEATS; i++) work();
  };
}

async function measure<Ast>(
  name: string,
  { parse, canonical }: Language<Ast>,
): Promise<Record<string, string | number>> {
  const examples: { query: string }[] = JSON.parse(readFileSync(`examples/queries/${name}.json`, "utf8"));
  const times = [];
  for (const { query } of examples) {
    const stored = JSON.stringify(parse(query)._unsafeUnwrap());
    const ours = repeated(() => canonical(parse(query)._unsafeUnwrap()));
    times.push(await race({ ours, json: repeated(() => JSON.stringify(JSON.parse(stored))) }));
  }
  const microseconds = times.map(({ ours }) => (ours * 1000) / REPEATS);
  return {
    language: name,
    characters: median(examples.map(({ query }) => query.length)),
    µs: median(microseconds),
    "slowest, µs": Math.max(...microseconds),
    "× JSON": median(times.map(({ ours, json }) => ours / json)),
  };
}

printTable("Parsing and canonicalizing an example query (medians)", [
  await measure<daf.Ast>("daf", daf),
  await measure("d2ql", d2ql),
  await measure("d2path", d2path),
  await measure("aql", aql),
  await measure("qql", qql),
  await measure("jsonql", jsonql),
]);
