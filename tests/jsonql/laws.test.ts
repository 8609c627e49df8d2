import * as jsonql from "querent/jsonql";
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { testMistakes, testResultTypes, testSharedRules } from "../support/language.js";
import { brokenLaw } from "../support/laws.js";
import { must, refusal, underlined } from "../support/results.js";
import { run, source } from "./data.js";
import { targets } from "./fuzz-targets.js";

const { canonical, object, parse, template } = jsonql;

testSharedRules(targets[0]!);

test("a subject that a nested callback uses gets a label", () => {
  const query = object((post) => ({
    title: post.title!,
    said: object((c) => ({ text: c.text! })).where((c) => c.on!.eq(post).maybe()),
  }));
  expect(String(query)).toBe("{?v1, title, 'said' : {text WHERE(maybe on = ?v1)}}");
});

test("extend joins its filter by and", () => {
  const query = jsonql.extend(must(parse("{a where a = 1 or b}"))).where((s) => s.c!.eq("x"));
  expect(String(query)).toBe("{a WHERE((a = 1 or b) and c = 'x')}");
});

test("a hole is one value, or a list after in", () => {
  expect(canonical(must(template`(a where b = ${"' or 1"} and c in ${[1, 2]})`))).toBe(
    "(a WHERE(b = '\\' or 1' and c in (1, 2)))",
  );
});

test.each([
  ["{?a x where y = ?a}", "{?b x where ?b = y}", true],
  ["(a where b < 1 and c)", "(a where c and 1 > b)", true],
  ["(a where b and maybe c = ?x)", "(a where maybe c = ?x and b)", true],
  ["(a where ?x.b and ?y.c and maybe ?y.d = ?x)", "(a where ?y.c and ?x.b and maybe ?y.d = ?x)", false],
  [
    "(?x where maybe a = ?x and maybe b = ?y and maybe ?x.c = ?y)",
    "(?x where maybe b = ?y and maybe a = ?x and maybe ?x.c = ?y)",
    false,
  ],
  ["(a or b)", "(b or a)", false],
  ["(a where b and 1 / b)", "(a where 1 / b and b)", false],
])("%s and %s: equivalent is %s", (a, b, expected) =>
  expect(jsonql.equivalent(must(parse(a)), must(parse(b)))).toBe(expected),
);

test.each([
  ["{foo:bar}", ":bar"],
  ["(a = b = c)", "="],
  ["(a where maybe a = 1)", "maybe a = 1"],
  ["(a where count(*) > 1)", "count(*)"],
  ["{* groupby (a)}", "*"],
  ["(upper())", "upper()"],
  ["(a limit 1 limit 2)", "limit"],
  ["(‘a’)", "‘"],
])("%s is refused at its place", (text, place) => expect(underlined(refusal(parse(text)))).toBe(place));

test.each([
  ["{?p <a\\<b>}", "{?p, <a\\<b>}"],
  ["[{a} <\\<b>]", "[{a}, <\\<b>]"],
  ["{'k' : {a} not in (b)}", "{'k' : ({a} not in b)}"],
  ["[{a} not b]", "[{a}, not b]"],
  ["[{a} -1]", "[{a}, -1]"],
])("%s is read as %s", (text, expected) => expect(canonical(must(parse(text)))).toBe(expected));

test("in takes its values one by one too", () => {
  expect(String(jsonql.value((s) => s.a!.in(1, 2).or(s.b!.notIn(3, 4))))).toBe("(a in (1, 2) or b not in (3, 4))");
});

test.each<[string, () => unknown]>([
  ["already has the label ?p", () => jsonql.extend(must(parse("{?p a where {b = ?p}}"))).as("q")],
  ["plus() takes one operand", () => jsonql.value((s) => s.a!.plus(1, 2))],
  ["eq() takes one operand", () => jsonql.value((s) => s.a!.eq(1, 2))],
  ["the name of a property", () => jsonql.value((s) => s.a!.follow(s.b!.c!))],
  ["the name of a property", () => jsonql.value((s) => s.get())],
  ["a name map is an object", () => jsonql.value(() => 1).nameMap({ propertypatterns: 1 as never })],
])("a builder refuses misuse: %s", (message, build) => expect(build).toThrow(message));

test("a chain of 10,000 terms is not nesting", () => {
  const text = `(id where ${Array.from({ length: 10_000 }, (_, i) => `score = ${i + 4}`).join(" or ")})`;
  expect(brokenLaw(jsonql, must(parse(text)))).toBeUndefined();
  expect(run(text)).toEqual(["p2"]);
});

test("nesting works to the limit and no further", () => {
  const nested = (depth: number): string => `${"[".repeat(depth)}1${"]".repeat(depth)}`;
  expect(brokenLaw(jsonql, must(parse(nested(190))))).toBeUndefined();
  expect(refusal(parse(nested(201))).message).toContain("limits.maxDepth");
});

test.each([
  ["{ti|}", ["title"]],
  ["{?post a where b = ?p|}", ["post"]],
  ["(rf|", ["rfollow"]],
])("%s is completed", async (text, expected) => {
  const { options } = must(await jsonql.complete(text.replace("|", ""), text.indexOf("|"), source));
  expect(options.map(({ label }) => label)).toEqual(expected);
});

test("a generated module compiles whatever the names", async () => {
  const names = ["", "a b", "__proto__", "Ref", "1"];
  const odd = must(
    jsonql.memorySource(names.map((name) => JSON.parse(JSON.stringify({ type: name, [name]: [{ "*/": null }] })))),
  );
  expect(compile({ "schema.ts": must(await jsonql.generateTypes(odd)) }).errors).toEqual([]);
});

testResultTypes(
  "jsonql",
  jsonql,
  source,
  'import { array, count, object, type Subject, value } from "querent/jsonql"; import type { Comment, Post, User } from "./schema.js";',
  {},
  [
    "object((u: Subject<User>) => ({ name: u.name, age: u.age.maybe(), boss: u.boss.omitNull(), home: u.home.maybe().forceList() }))",
    "array((p: Subject<Post>) => [p.tags, p.tags.upper(), p.by.name, p.score.times(2)])",
    "object((p: Subject<Post>) => ({ by: p.by, titles: p.title, n: count() })).groupBy((p) => p.by)",
    "object((p: Subject<Post>) => ({ title: p.title, said: object((c: Subject<Comment>) => ({ text: c.text })).where((c) => c.on.eq(p).maybe()) }))",
    "value((p: Subject<Post>) => p.tags.eq('a'))",
  ],
);

testMistakes(
  `import { object, type Subject } from "querent/jsonql";
  interface User { name: string; age: number; role: "admin" | "guest" }
  const users = object((u: Subject<User>) => ({ name: u.name }));`,
  [
    ["users.where((u) => u.nmae.eq('x'))", "Property 'nmae' does not exist"],
    ["users.where((u) => u.age.gt('18'))", "not assignable to parameter of type 'Comparable<number>"],
    ["users.where((u) => u.role.eq('root'))", '"admin" | "guest"'],
    ["users.where((u) => u.age.upper())", "this method needs a string"],
    ["users.where((u) => u.age > 18)", "Operator '>' cannot be applied"],
  ],
);
