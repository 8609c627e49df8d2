/** `npm start`: in each language, a built query and its text give one answer on the example data. */
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { aql, d2ql, daf, jsonql, type QueryError, qql, type Result } from "querent";

const data = (language: string) => JSON.parse(readFileSync(new URL(`data/${language}.json`, import.meta.url), "utf8"));

interface Language<Source, Value> {
  memorySource(data: never): Result<Source, QueryError>;
  evaluateSync(query: never, source: Source): Result<Value, QueryError>;
}

function show<Source, Value>(
  title: string,
  language: Language<Source, Value>,
  build: () => unknown,
  text: string,
  brief: (value: Value) => unknown = (value) => value,
): void {
  const source = language.memorySource(data(title.toLowerCase()) as never)._unsafeUnwrap();
  const [built, typed] = [build(), text].map((query) =>
    brief(language.evaluateSync(query as never, source)._unsafeUnwrap()),
  );
  if (!isDeepStrictEqual(built, typed)) throw new Error(`in ${title}, the builder and the text disagree`);
  const code = String(build).replace(/^\(\)\s*=>\s*|\b(?:aql|d2ql|daf|jsonql|qql)\./g, "");
  console.log(`${title.padEnd(7)} build  ${code}\n        text   ${text}\n        both   ${JSON.stringify(built)}\n`);
}

show(
  "Daf",
  daf,
  () => daf.Axis("donor").lookupVector("age").groupBy("sex").reduce(daf.Max()),
  "@ donor : age / sex >> Max",
  (value) =>
    "names" in value && "values" in value
      ? Object.fromEntries(value.names.map((name, i) => [name, value.values[i]]))
      : value,
);
show(
  "d2ql",
  d2ql,
  () => d2ql.organisationUnits.where((unit) => unit.level.eq(2)).select("name"),
  "organisationUnits | where level = 2 | select name",
);
show(
  "AQL",
  aql,
  () => aql.from(aql.EHR().contains(aql.OBSERVATION())).select(() => [aql.COUNT()]),
  "SELECT COUNT(*) FROM EHR CONTAINS OBSERVATION",
  (value) => value.rows,
);
show(
  "QQL",
  qql,
  () => qql.from("TradeCustomer").select((c) => [c.Name!, c.Orders!.count()]),
  "TradeCustomer { Name; Orders.Count }",
);
show(
  "jsonQL",
  jsonql,
  () => jsonql.value((post) => post.title!).where((post) => post.author!.name!.eq("heron")),
  "(title WHERE author.name = 'heron')",
);
console.log("Try your own: npx querent playground");
