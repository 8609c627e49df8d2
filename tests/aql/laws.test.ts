import { expect, test } from "vitest";
import * as aql from "../../src/aql.js";
import { compile } from "../support/compile.js";
import { testMistakes, testSharedRules } from "../support/language.js";
import { brokenLaw, runBuilderCode } from "../support/laws.js";
import { must, refusal, underlined } from "../support/results.js";
import { run, source } from "./data.js";
import { targets } from "./fuzz-targets.js";
import { encounter, PRESSURE, problem } from "./records.js";

const { COMPOSITION, canonical, EHR, from, OBSERVATION, param, parse, template } = aql;

testSharedRules(targets[0]!);

test("the builder makes the text that the parser reads", () => {
  const systolic = (o: aql.Path<"OBSERVATION">) =>
    o.data.events.at("at0006").data.items.at("at0004").value.as("DV_QUANTITY").magnitude;
  const query = from(EHR("e").contains(COMPOSITION()).contains(OBSERVATION("o", PRESSURE)))
    .where(({ o }) => systolic(o).gte(param("min")))
    .select(({ e, o }) => ({ ehr: e.ehr_id.value, systolic: systolic(o) }));
  const path = "o/data/events[at0006]/data/items[at0004]/value/magnitude";
  const text = `SELECT e/ehr_id/value AS ehr, ${path} AS systolic FROM EHR e CONTAINS COMPOSITION CONTAINS OBSERVATION o[${PRESSURE}] WHERE ${path} >= $min`;
  expect(query.ast).toEqual(must(parse(text)));
  expect(must(aql.evaluateSync(query, source, { params: { min: 140 } })).objects()).toEqual([
    { ehr: "e1", systolic: 150 },
  ]);
});

test("extend joins its filter by AND, whatever the query's own", () => {
  const typed = must(parse("select c from composition C where c/a = 1 or c/b = 2"));
  expect(String(aql.extend(typed).where(({ c }) => c!.name.value.eq("x")))).toBe(
    "SELECT C FROM COMPOSITION C WHERE (C/a = 1 OR C/b = 2) AND C/name/value = 'x'",
  );
});

test("the builder refuses a predicate that the text cannot spell", () => {
  expect(() =>
    COMPOSITION("c").where((n) => n.name.value.eq("a").or(n.name.value.eq("b")).and(n.uid.value.eq("c"))),
  ).toThrow("no parentheses");
});

test("a hole is one value", () => {
  expect(canonical(must(template`SELECT c FROM COMPOSITION c WHERE c/a = ${"' OR 1"}`))).toContain("c/a = '\\' OR 1'");
});

test.each([
  ["renamed variables", "SELECT a/name FROM COMPOSITION a", "SELECT b/name FROM COMPOSITION b", true],
  [
    "shortcuts",
    "SELECT x FROM ELEMENT x[at0002, 'a']",
    "SELECT x FROM ELEMENT x[name/value = 'a' AND archetype_node_id = 'at0002']",
    true,
  ],
  [
    "a predicate in WHERE",
    "SELECT e FROM EHR e[ehr_id/value = '1']",
    "SELECT e FROM EHR e WHERE e/ehr_id/value = '1'",
    true,
  ],
  [
    "a code beside a look-up",
    "SELECT x FROM ELEMENT x WHERE x/a MATCHES {'1', TERMINOLOGY('a', 'b', 'c')}",
    "SELECT x FROM ELEMENT x WHERE x/a = '1' OR x/a MATCHES TERMINOLOGY('a', 'b', 'c')",
    false,
  ],
  ["another alias", "SELECT e AS a FROM EHR e", "SELECT e AS b FROM EHR e", false],
])("%s: equivalent is %s, %s, %s", (_, a, b, expected) =>
  expect(aql.equivalent(must(parse(a)), must(parse(b)))).toBe(expected),
);

test.each([
  ["SELECT * FROM EHR e", "*"],
  ["SELECT x FROM EHR e", "x"],
  ["SELECT e FROM EHR e CONTAINS COMPOSITION E", "COMPOSITION E"],
  ["SELECT e FROM EHR e LIMIT 0", "0"],
  ["SELECT e FROM EHR e WHERE e/a <> 1", "<>"],
  ["SELECT LENGTH() FROM EHR e", "LENGTH()"],
  ["SELECT e FROM EHR e WHERE e/a = ‘x’", "‘"],
])("%s is refused at its place", (text, place) => expect(underlined(refusal(parse(text)))).toBe(place));

test("a chain of 10,000 terms is not nesting", () => {
  const text = `SELECT COUNT(*) FROM EHR e WHERE ${Array.from({ length: 10_000 }, (_, i) => `e/ehr_id/value = 'e${i + 2}'`).join(" OR ")}`;
  expect(brokenLaw(aql, must(parse(text)))).toBeUndefined();
  expect(run(text)).toEqual([[1]]);
});

test("nesting works to the limit and no further", () => {
  const nested = (depth: number): string => `SELECT e FROM EHR e WHERE ${"NOT ".repeat(depth)}e/a = 1`;
  expect(brokenLaw(aql, must(parse(nested(190))))).toBeUndefined();
  expect(refusal(parse(nested(201))).message).toContain("limits.maxDepth");
});

test.each([
  ["SELECT o/data[at0001]/ev| FROM OBSERVATION o", ["events"]],
  ["SELECT o FROM OBSERVATION o[openEHR-E|", [PRESSURE]],
  ["SELECT o FROM EHR CONTAINS OBS|", ["OBSERVATION"]],
])("%s is completed", async (text, expected) => {
  const { options } = must(await aql.complete(text.replace("|", ""), text.indexOf("|"), source));
  expect(options.map(({ label }) => label)).toEqual(expected);
});

test("generated paths have names, and real rows fit their types", async () => {
  const schema = must(await aql.generateTypes(source));
  const systolic = /systolic: (.*),/.exec(schema)![1]!.replace("node", "o");
  const code = (path: string): string =>
    `from(OBSERVATION("o")).select(({ o }) => ({ n: COUNT(), value: ${path}, most: MAX(${path}.magnitude), name: o.name.value, none: o.uid.value }))`;
  const rows = must(aql.evaluateSync(runBuilderCode(aql, code(systolic)).ast as aql.Ast, source)).objects();
  const use = `import { COUNT, from, MAX, OBSERVATION, type ValueOf } from "querent/aql"; import { bloodPressure } from "./schema.js";
    const query = ${code("bloodPressure(o).systolic")};
    type Rows = ReturnType<ValueOf<typeof query>["objects"]>;
    const rows: Rows = ${JSON.stringify(rows)};
    const wrong: Rows = ${JSON.stringify(rows).replace('"most":150', '"most":"150"')};`;
  expect(compile({ "schema.ts": schema, "use.ts": use }).errors.map((error) => error.slice(0, 8))).toEqual([
    "use.ts:5",
  ]);
});

test("a generated module compiles whatever the names", async () => {
  const named = (value: string, id: string) => ({ archetype_node_id: id, name: { value }, value: { _type: "*/" } });
  const odd = {
    ...problem("", ""),
    archetype_node_id: "a-b-EVALUATION.class.v1",
    "a b": named("x", "at1"),
    extra: ["__proto__", "血圧", "血圧", "1st"].map((name, i) => named(name, `at${i}`)),
  };
  const schema = must(await aql.generateTypes(must(aql.memorySource(encounter("a", "", "", odd)))));
  expect(compile({ "schema.ts": schema }).errors).toEqual([]);
});

testMistakes(
  `import { COMPOSITION, evaluate, from, param, type Source } from "querent/aql";
  declare const source: Source; const start = from(COMPOSITION("c"));`,
  [
    ["start.select(({ o }) => [o])", "Property 'o' does not exist"],
    ["start.where(({ c }) => c.contxt.exists())", "Did you mean 'context'"],
    ['start.where(({ c }) => c.name.eq("Visit"))', "this object equals nothing"],
    ["evaluate(start, source)", "needs its SELECT"],
    [
      'evaluate(start.where(({ c }) => c.name.value.eq(param("name"))).select(({ c }) => [c]), source, { params: {} })',
      "'name' is missing",
    ],
  ],
);
