import * as qql from "querent/qql";
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { testMistakes, testResultTypes, testSharedRules } from "../support/language.js";
import { brokenLaw } from "../support/laws.js";
import { must, refusal, underlined } from "../support/results.js";
import { run, source } from "./data.js";
import { targets } from "./fuzz-targets.js";
import { model } from "./model.js";

const { canonical, forModel, template } = qql;
const read = (text: string): qql.Ast => must(qql.parse(text));
const { Ship, Voyage } = forModel(model);

testSharedRules(targets[0]!);

test("pretty text is the normalized layout", () => {
  const text = `dynamic Page { limit 5; offset 1 } GROUP Port.Ship { objects { Id } having n > (1); orderby [Flag, @n] asc; include Page;
    where { a != 1; (b or c) and d } by Flag; n:= Count; orderby Z desc pos 0; var v:= class Voyage where Fee } // gone`;
  expect(canonical(read(text), { pretty: true })).toBe(`group Port.Ship
{
  var
  {
    n:= Count;
    v:= class Voyage { where { Fee; } };
  }
  groupby
  {
    Flag;
  }
  select
  {
    objects { select { Id; } }; n;
  }
  where
  {
    a <> 1;
    (b or c) and d;
  }
  having
  {
    n > 1;
  }
  orderby
  {
    Z desc; Flag; n;
  }
  offset 1; limit 5;
}`);
  expect(canonical(read("Ship { distinct; orderby {} select {} }"), { pretty: true })).toBe(
    "Ship\n{\n  distinct { }\n  orderby { }\n}",
  );
  expect(canonical(read("Ship { select { } };"), { pretty: true })).toBe("Ship");
});

test("the builder makes the AST that the parser does", () => {
  const query = Ship.where((s) => s.Active).select((s) => [
    s.Name,
    s.Voyages.orderBy((v) => v.Fee.desc())
      .limit(1)
      .as("Best"),
  ]);
  expect(query.ast).toEqual(read("Ship { where Active; Name; Best:= Voyages { orderby Fee desc; limit 1 } }"));
});

test("builder code reads a variable that has a function's name as the variable", () => {
  const query = read("Ship { var { Count:= Id; Now:= 1 } where Count > Now }");
  expect(qql.toBuilderCode(query)).toBe(
    'from("Ship")\n  .let((row) => [row.Id.as("Count"), literal(1).as("Now")])\n  .where((row) => row.Count.gt(row.Now))',
  );
});

test("an outer row is reached by predecessor, and an outer variable by name", () => {
  const query = Ship.let((s) => s.Id.as("own")).select((s) =>
    s.Voyages.select((v) => v.Harbour.where((h) => h.Depth.gt(s.Draft).and(v.Crew.eq(s.own)))),
  );
  const text =
    "Ship { var own:= Id; Voyages { Harbour { where Depth > predecessor.predecessor.Draft and predecessor.Crew = own } } }";
  expect(query.ast).toEqual(read(text));
});

test("a function that a member would hide gets parentheses", () => {
  const { A } = forModel({ classes: { A: { key: "Count", properties: { Count: "Integer" } } } });
  expect(String(A.select((a) => [a.count().as("n"), a.Count.count()]))).toBe(
    "A { var { n:= Count(); } select { n; Count.Count(); } }",
  );
});

test("a variable does not change what earlier callbacks, or its own, have read", () => {
  const shifted = Ship.where((ship) => ship.Id.eq(1)).select((ship) => ship.Id.plus(1).as("Id"));
  expect(String(shifted)).toBe("Ship { var { Id:= property Id + 1; } select { Id; } where { property Id = 1; } }");
  const swapped = Ship.select((ship) => [ship.Name.as("Flag"), ship.Flag.as("Name")]).limit(1);
  expect(run(String(swapped))).toEqual([["Éider", "no"]]);
  const nested = Ship.select((ship) => [
    ship.Id.as("Count"),
    ship.Voyages.select((voyage) => [voyage.count().as("n"), voyage.Crew.max().as("Crew")]).where((voyage) =>
      voyage.Id.gt(ship.Id),
    ),
  ]).limit(1);
  expect(run(String(nested))).toEqual([[2, [[2, 0]]]]);
});

test("a namespace that a member or a parsed variable would hide gets global", () => {
  const query = qql.extend(read("Ship { Math:= 1 }")).where((ship) => qql.call("Math.Abs", ship.Id!).eq(4));
  expect(String(query)).toContain("where { global Math.Abs(Id) = 4; }");
});

test("the count of an outer row is refused, since it would be that of the inner one", () =>
  expect(() => Ship.select((ship) => ship.Voyages.select(() => ship.count()))).toThrow("count() of an outer row"));

test.each([
  ["group A { by a or b; having a or b }", "group A { by a or b; having b or a }"],
  ["A { var digits:= 1; where Round(a, digits: digits) }", "A { var n:= 1; where Round(a, n: n) }"],
])("%s runs, so it is not equivalent to %s", (a, b) => expect(qql.equivalent(read(a), read(b))).toBe(false));

test("a filter that extend adds reads the member, whatever the query's variables", () => {
  const query = qql.extend(read("Ship { Name; var Id:= 2 }")).where((s) => s.Id!.eq(2));
  expect(run(String(query))).toEqual([["Éider"]]);
});

test("snippets alone obey the laws, and cannot be run", () => {
  const ast = read("dynamic Top(n) { orderby Id desc; limit $n } dynamic One { include Top(1) }");
  expect(brokenLaw(qql, ast)).toBeUndefined();
  expect(refusal(qql.evaluateSync(ast, source)).message).toContain("only snippets");
});

test("doubling snippets are refused", () => {
  const text = Array.from({ length: 40 }, (_, i) => `dynamic s${i + 1} { include s${i}; include s${i} }`).join("\n");
  expect(refusal(qql.parse(`dynamic s0 { Id } ${text} Ship { include s40 }`)).message).toContain(
    "limits.maxQueryLength",
  );
});

test("a hole is one value", () => {
  expect(canonical(must(template`Ship { where Name in ${["' or true", 1]} }`))).toBe(
    "Ship { where { Name in [''' or true', 1]; } }",
  );
});

test("merging applies priority across both queries", () => {
  const merged = must(
    qql.merge(read("Ship { Name; orderby Name; limit 9 }"), Ship.orderBy((s) => s.Built.asc({ priority: 1 })).limit(2)),
  );
  expect(canonical(merged)).toBe("Ship { select { Name; } orderby { Built; Name; } limit 2; }");
  expect(refusal(qql.merge(Ship, Voyage)).code).toBe("type");
});

test("scopes, sections and named expressions", () => {
  const root = qql.rootScope(read("Ship { Voyages { Harbour { } }.Count; where big:= Draft > 5; orderby Name desc }"));
  expect(root.section("select").map(({ name }) => name)).toEqual(["VoyagesCount"]);
  expect(root.find("where", "BIG")?.expression.type).toBe("operation");
  expect(root.find("orderby", "name")?.descending).toBe(true);
  expect(root.scopes().map((scope) => scope.scopes().length)).toEqual([1]);
});

test.each([
  ["Ship { default }", "SHIP", true],
  ["A { where a < 1 and (b or c) }", "A { where { C or B; 1 > a } }", true],
  ["A { var x:= a; where x = 'é' }", 'A { var y:= a; where "\\u00e9" = y }', true],
  ["A { x:= a }", "A { X:= a }", false],
  ["A { a < b }", "A { b > a }", false],
  ["A { var x:= 1; B { where x } }", "A { var y:= 1; B { where y } }", false],
  ["A { B { c } { default } }", "A { B { c } { } }", false],
])("%s and %s: equivalent is %s", (a, b, expected) => expect(qql.equivalent(read(a), read(b))).toBe(expected));

test.each([
  ["A { b c }", "c"],
  ["A { where b == 1 }", "="],
  ["A { limit 1.5 }", "1.5"],
  ['A { "{1 + *}" }', "*"],
  ["A { include Nothing }", "Nothing"],
  ["A { ‘x’ }", "‘"],
])("%s is refused at its place", (text, place) => expect(underlined(refusal(qql.parse(text)))).toBe(place));

test("a chain of 10,000 terms is not nesting", () => {
  const text = `Voyage { where ${Array.from({ length: 10_000 }, (_, i) => `Id = ${i + 6}`).join(" or ")} }`;
  expect(brokenLaw(qql, read(text))).toBeUndefined();
  expect(run(text)).toEqual([[6]]);
});

test("nesting works to the limit and no further", () => {
  const nested = (depth: number): string => `Ship { ${"Sister { ".repeat(depth)}${"}".repeat(depth)} where Id = 4 }`;
  expect(brokenLaw(qql, read(nested(190)))).toBeUndefined();
  expect(run(nested(190))).toEqual([[null]]);
  expect(refusal(qql.parse(nested(201))).message).toContain("limits.maxDepth");
});

test.each([
  ["Vo|", ["Voyage"]],
  ["Ship { Voyages { where { Fe|", ["Fee"]],
  ["Ship { Voyages { Id }.First.Harbour.Dep| }", ["Depth"]],
])("%s is completed", async (text, expected) => {
  const { options } = must(await qql.complete(text.replace("|", ""), text.indexOf("|"), source));
  expect(options.map(({ label }) => label)).toEqual(expected);
});

test("a generated module compiles whatever the names", async () => {
  const each = '{"key": "__proto__", "properties": {"__proto__": {"type": "Text", "column": "*/\\n"}}}';
  const odd = JSON.parse(`{"classes": {"class": ${each}, "model": ${each}, "__proto__": ${each}}}`);
  expect(
    compile({ "schema.ts": must(await qql.generateTypes(must(qql.memorySource({ model: odd })))) }).errors,
  ).toEqual([]);
});

testResultTypes("qql", qql, source, 'import { Ship, Voyage } from "./schema.js";', { Ship, Voyage }, [
  "Ship",
  "Ship.select((s) => [s.properties(), s.Sister, s.Sister.Voyages.count(), s.Harbours.Depth, s.Voyages.Ship.Voyages.Fee.sum()])",
  "Ship.select((s) => [s.Voyages.select((v) => [v.Took, v.Crew.dividedBy(0).as('x')]).first(), s.Built.year(), s.Draft.orElse(0)])",
  "Voyage.groupBy((v) => v.Ship).select((g) => [g.default(), g.Ship.Name, g.count(), g.Fee.max(), g.objects().limit(1)])",
  "Ship.select((s) => s.Voyages.groupBy((v) => v.Crew.as('Size')).select((g) => g.objects()))",
]);

testMistakes(`import { forModel } from "querent/qql"; const { Ship } = forModel(${JSON.stringify(model)});`, [
  ["Ship.where((s) => s.Actve)", "Did you mean 'Active'"],
  ["Ship.where((s) => s.Draft.gt('deep'))", "Argument of type '\"deep\"' is not assignable"],
  ["Ship.where((s) => s.Voyages.Fee.gt(1))", "this is a list"],
  ["Ship.select((s) => s.Name.sum())", "this method needs numbers"],
  ["Ship.groupBy((s) => s.Flag).select((g) => [g.Flag, g.Name])", "Name differs between the members of a group"],
  ["Ship.select((s) => s.objects())", "only a grouping query has objects"],
]);
