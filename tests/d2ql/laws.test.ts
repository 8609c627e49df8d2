import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import * as d2ql from "../../src/d2ql.js";
import { compile } from "../support/compile.js";
import { testMistakes, testResultTypes, testSharedRules } from "../support/language.js";
import { brokenLaw } from "../support/laws.js";
import { must, refusal, underlined } from "../support/results.js";
import { run, source } from "./data.js";
import { targets } from "./fuzz-targets.js";

const { canonical, dataElements, parse, resource, template } = d2ql;

describe.each(targets)("$name", (target) => testSharedRules(target));

test("the builder makes the text that the parser reads", () => {
  const query = dataElements
    .where((e) => e.domainType.eq("AGGREGATE").and(e.name.like("ANC")))
    .select("id", "name", (e) => e.categoryCombo.name.as("combo"))
    .order("name")
    .limit(20);
  const text =
    'dataElements | where domainType = "AGGREGATE" and name ~ "ANC" | select id, name, categoryCombo.name as combo | order name | limit 20';
  expect(String(query)).toBe(text);
  expect(query.ast).toEqual(must(parse(text)));
});

test("a field may have the name of a method, or one that the text cannot start with", () => {
  const query = resource("r").where((e) => e.count!.eq(e.tags!.count()).or(e.order!.exists(), e["a-b"]!.empty()));
  expect(String(query)).toBe('r | where $this.count = tags.count() or $this.order.exists() or $this["a-b"].empty()');
});

test("awaiting or logging an expression is harmless", async () => {
  const name = d2ql.param("x").name;
  expect([inspect(name), String(await name)]).toEqual(["$x.name", "$x.name"]);
});

test("a body cannot read the focus of an outer callback", () => {
  expect(() => dataElements.where((e) => e.dataElementGroups.exists((group) => group.name.eq(e.name)))).toThrow(
    "another callback",
  );
});

test("a hole is one value", () => {
  expect(canonical(must(template`r | where name = ${'" or true'} | limit ${2}`))).toBe(
    'r | where name = "\\" or true" | limit 2',
  );
});

test("extend adds stages before the sink, and keeps the definitions", () => {
  expect(String(d2ql.extend(must(parse("define A: r A >> csv"))).limit(1))).toBe("define A: r A | limit 1 >> csv");
});

test.each([
  ["r | where a > 1 and b = 2", "r[2 = b] | where 1 < a", true],
  ["r | where a != 0 and 1 / a > 1", "r | where 1 / a > 1 and a != 0", false],
  ["r | limit 1 | skip 1", "r | skip 1 | limit 1", false],
])("%s and %s are equivalent: %s", (a, b, expected) => {
  expect(d2ql.equivalent(must(parse(a)), must(parse(b)))).toBe(expected);
});

test.each([
  ["a repeated key", "r | transform { a: 1, a: 2 }", "a: 2"],
  ["two columns of one name", "r | select a.name, b.name", "b.name"],
  ["a group key that is also a field", "r | group by k { k: count() }", "k: count()"],
  ["an unknown function", "r | where uper(a)", "uper(a)"],
  ["a wrong number of arguments", "r | where a.take()", "take()"],
  ["$rows outside fold", "r | where $rows.exists()", "$rows"],
  ["recursion", "define A: $B define B: $A 1", "$A"],
  ["a curly quote", "r | where a = “x”", "“"],
])("%s is refused at its place", (_, text, place) => expect(underlined(refusal(parse(text)))).toBe(place));

test("a chain of 10,000 terms is not nesting", () => {
  const text = `units | where ${Array.from({ length: 10_000 }, (_, i) => `level = ${i + 2}`).join(" or ")} | count`;
  expect(brokenLaw(d2ql, must(parse(text)))).toBeUndefined();
  expect(brokenLaw(d2ql, must(parse(`1${" + 1 - 1".repeat(5000)}`)))).toBeUndefined();
  expect(run(text)).toBe(2);
});

test("nesting works to the limit and no further", () => {
  const nested = (depth: number): string => `${"[".repeat(depth)}1${"]".repeat(depth)}`;
  expect(brokenLaw(d2ql, must(parse(nested(190))))).toBeUndefined();
  expect(refusal(parse(nested(201))).message).toContain("limits.maxDepth");
});

test("completion follows a path through the data", async () => {
  const { options } = must(await d2ql.complete("units | where parent.na", 23, source));
  expect(options.map(({ label }) => label)).toEqual(["name"]);
});

test("a generated module compiles whatever the names", async () => {
  const odd = must(
    d2ql.memorySource({ class: [{ "a b": 1, "*/": [null] }], Json: [1], resource: [], "no name": [{}] }),
  );
  expect(compile({ "schema.ts": must(await d2ql.generateTypes(odd)) }).errors).toEqual([]);
});

testResultTypes("d2ql", d2ql, source, 'import { units } from "./schema.js";', { units: resource("units") }, [
  'units.select("tags", "beds", (u) => u.parent.name, (u) => u.staff.n.as("n"), (u) => u.level.plus(1))',
  "units.groupBy((u) => u.parent.id, (rows) => ({ n: rows.count(), names: rows.name, beds: rows.sum(rows.beds) }))",
  "units.transform((u) => ({ loud: u.name.upper(), first: u.tags.first(), pair: [u.id, u.tags] }))",
  "units.limit(1).fold((rows) => ({ rows, ids: rows.id }))",
  "units.count()",
]);

testMistakes('import { dataElements, organisationUnits } from "querent/d2ql";', [
  ['dataElements.where((e) => e.nmae.eq("a"))', "'nmae' does not exist"],
  ["dataElements.where((e) => e.domainType.eq(1))", "'1' is not assignable"],
  ['dataElements.where((e) => e.domainType.eq("aggregate"))', '"AGGREGATE" | "TRACKER"'],
  ['dataElements.select("id").order("name")', "'\"name\"' is not assignable"],
  ["organisationUnits.where((u) => u.level.upper())", "this method needs a string"],
]);
