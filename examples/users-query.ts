/** Takes a user's text, checks it, adds a filter and runs it under limits. Give it a d2ql query, or none. */
import { evaluate, extend, parse } from "querent/d2ql";
import { openD2ql } from "querent/node";

const text = process.argv[2] ?? "organisationUnits | select name, level";
const source = (await openD2ql("examples/data/d2ql.json"))._unsafeUnwrap();

const result = await parse(text, { limits: { maxQueryLength: 10_000 } }).asyncAndThen((query) => {
  const narrowed = extend(query)
    .where((row) => row.level!.gt(1))
    .limit(2);
  return evaluate(narrowed, source, { limits: { timeoutMs: 1000, maxValues: 100_000 } });
});
console.log(result.match(JSON.stringify, (error) => error.render()));
