import { evaluateSync, explain, type Functions } from "querent/qql";
import { describe, expect, test } from "vitest";
import { must, underlined } from "../support/results.js";
import { fault, names, run, source } from "./data.js";
import { RULES } from "./rules.js";

describe.each(Object.entries(RULES))("%s", (_, rules) => {
  test.each(rules)("%s", (_, query, rows) => expect(run(query)).toEqual(rows));
});

test.each<[string, unknown]>([
  ["[0.1 + 0.2, 5m - .5f * 9, 9 / 2, -7 % 3]", [0.3, 0.5, 4.5, -1]],
  ["[1 / 0, 1.5 % 0, 1f / 0, 0f / 0]", [null, null, "Infinity", "NaN"]],
  ["9007199254740992 + 1", "9007199254740993"],
  ["Text(1 / 3m)", "0.3333333333333333333333333333333333"],
  ["['1' + 2, 'a' + null, true + 1]", ["12", "a", "True1"]],
  ["['10' > 9, '10' > '9', 10 cs_> 9, 'a' cs_< 'A', null = null]", [true, false, false, true, false]],
  ["[[1, 2] + [2, 3], ['a', 'b'] - 'A']", [[1, 2, 3], ["b"]]],
  ["[[1, 2] = [2, 1, 1], [] in [1], null in [null], isnull [1], [] empty]", [true, true, false, true, true]],
  ["[null ?? 2, false ?? true]", [2, false]],
  ["['abc' like 'A?*', 'abc' matchesregex '^b', 'Zoë' matchesregex '^\\w+$']", [true, false, true]],
  [
    "['red tea' matches 'TEA re', ['red', 'tea'] matches 'red tea', 12 matches [12, 'x'], 'a b' matches '\"b a\"']",
    [true, false, true, false],
  ],
  ["[Round(2.5), Round(1.005, digits: 2), Floor(-1.5), Ceil(1.01), Math.Abs('-4')]", [3, 1.01, -2, 2, 4]],
  [
    "['٣' matchesregex '\\d', '٣' matchesregex '[\\D]', \"\\u00a0\" matchesregex '\\s', \"\\u2003\" matchesregex '\\S', 'ü' matchesregex '[\\S]']",
    [true, false, true, false, true],
  ],
  ["['ΟΣΑ' beginswith 'ΟΣ', 'ΟΔΟΣ' like '*Σ', Pos('ΟΔΟΣ', 'Σ')]", [true, true, 3]],
  ["default + Id + 5 + 6 + Card", [1, "tern", 5, 6, "NO"]],
  ["[IsNaN(0f / 0), IsInf(1)]", [true, false]],
  ["[SubString('😀abc', 1, 2), Pos('😀aB', 'b'), Format('{1}{{{0:N1}}}', 1234.56, null)]", ["ab", 2, "{1,234.6}"]],
  ["[Int(-2.9), Int('x'), Cast(' 1.50 ', 'decimal'), Cast('TRUE', 'Boolean')]", [-2, null, 1.5, true]],
  [
    "[Now.Date, Now.Time, Date('2011-12-10T01:00:00+02:00'), Date('2011-02-30')]",
    ["2024-03-01", "08:45:07", "2011-12-09T23:00:00Z", null],
  ],
  [
    "[Time('23:30') + TimeSpan('45:00'), Now.Date - Date('2024-03-03'), TimeSpan('1 year').Days, TimeSpan('90 minutes').Hours]",
    ["00:15:00", "-P2D", 365, 1],
  ],
  [
    "[Now formattedas 'D', 1234.5 formattedas '#,##0.00', 255 formattedas 'X4', 0.125 formattedas 'P']",
    ["Friday, 01 March 2024", "1,234.50", "00FF", "12.50 %"],
  ],
  ["\"{Built}/{Built:MM}/{Built + TimeSpan('0')}\\u0021\"", "1990/01/1990-01-01!"],
  ['["<a {null} b>", "<{1}-{null}+{3}!>", "<{null}??none>"]', ["", "1+3!", "none"]],
])("%s", (expression, value) => expect(run(`Ship { x:= ${expression}; where Id = 1 }`)).toEqual([[value]]));

test("every item has a name, spelt as the model spells it", () => {
  const query =
    "ship { sister.NAME; voyages.count; (Now - built).years; round(Draft); 1; -id; class harbour; predecessor.X }";
  expect(names(query)).toEqual([
    "SisterName",
    "VoyagesCount",
    "NowYears",
    "Round",
    "Value",
    "Id",
    "Harbour",
    "PredecessorX",
  ]);
  expect(names("group Ship { by Flag; objects }")).toEqual(["Flag", "Objects"]);
});

test.each([
  ["Ship { Nmae; where false }", "name", "Nmae"],
  ["Other.Ship", "name", "Other.Ship"],
  ["Ship { Sister.Fee }", "name", "Fee"],
  ["Ship { Voyages { Flag } }", "name", "Flag"],
  ["Ship { a:= b; b:= a }", "name", "a"],
  ["Ship { 1; 2 }", "name", "2"],
  ["Ship { Round(1, places: 1) }", "type", "Round(1, places: 1)"],
  ["Ship { where Voyages.Fee > 1 }", "type", "Voyages.Fee > 1"],
  ["Ship { where Sister = 1 }", "type", "Sister = 1"],
  ["Ship { orderby Voyages }", "type", "Voyages"],
  ["Ship { Name.Sum }", "type", "Sum"],
  ["Ship { where Count > 1 }", "type", "Count > 1"],
  ["Ship { where empty }", "type", "empty"],
  ["Ship { objects }", "type", "objects"],
  ["group Ship { by Flag; Name }", "type", "Name"],
  ["group Ship { by Voyages }", "type", "Voyages"],
  ["Ship { where false and Name matchesregex '(?=a)' }", "value", "Name matchesregex '(?=a)'"],
  ["Ship { Draft formattedas 'Q' }", "value", "Draft formattedas 'Q'"],
  ["Ship { where false; Format('{1}', Id) }", "value", "Format('{1}', Id)"],
  ["Ship { where false; Format('{0:Q}', Id) }", "value", "Format('{0:Q}', Id)"],
  ["Ship { limit $n }", "parameter", "$n"],
])("%s is refused at its place", (query, code, place) =>
  expect([fault(query).code, underlined(fault(query))]).toEqual([code, place]),
);

test("an error quotes a pattern as it was written", () =>
  expect(fault(String.raw`Ship { Name matchesregex '(\w' }`).message).toBe(
    String.raw`bad regular expression "(\\w": missing closing )`,
  ));

test("a class that is taken for a model gets a hint", () =>
  expect(fault("Ship { class Harbour.Count }").hint).toContain("(class Harbour).Count"));

test.each([
  [
    "Ship { Id; relatedobjects { Id; where empty } }",
    [
      [3, null, null],
      [4, null, null],
      [5, null, null],
    ],
  ],
  ["Ship { primary + Voyages { where not empty; where Crew > 2 } }", [[1, [[1]]]]],
])("a bare empty acts for each selected member: %s", (query, rows) => expect(run(query)).toEqual(rows));

test("parameters are values, and their names ignore case", () => {
  const params = { IDS: [1, 2], name: "x' or true", since: new Date("2000-01-01") };
  expect(run("Ship { Id; where { Id in $ids; Name <> $name; Built > $since } }", { params })).toEqual([[2]]);
});

describe("functions of one's own", () => {
  const functions: Functions = {
    Scale: {
      parameters: { n: "Decimal", times: { type: "Integer", default: 2 } },
      returns: "Decimal",
      call: (n: number, by: number) => n * by,
    },
    "App.Kind": [
      { parameters: { x: "Text" }, returns: "Text", call: () => "text" },
      { parameters: { x: "Integer" }, returns: "Text", call: () => "integer" },
    ],
    "App.Years": { parameters: { x: "Timespan" }, returns: "Text", call: (span: string) => span },
    "App.Text": { parameters: { x: "Integer" }, returns: "Text", call: () => "mine" },
    "App.Round": { parameters: { x: "Decimal" }, returns: "Text", call: () => "mine" },
    Twice: [
      { parameters: { x: "Integer" }, returns: "Integer", call: (x: number) => 2 * x },
      { parameters: { x: "Decimal" }, returns: "Decimal", call: (x: number) => 2 * x },
    ],
    "A.f": { returns: "Integer", call: () => 1 },
    "B.f": { returns: "Integer", call: () => "no" },
    Label: { parameters: { ship: "Ship" }, returns: "Text", call: (ship: { Flag: string }) => ship.Flag },
    Ids: {
      parameters: { all: "Voyage[]" },
      returns: "Integer[]",
      call: (all: { Id: number }[]) => all.map(({ Id }) => Id),
    },
  };

  test.each<[string, unknown]>([
    ["[Scale(2), '2'.Scale(times: 5)]", [4, 10]],
    ["[Kind(1), App.Kind('1')]", ["integer", "text"]],
    ["[TimeSpan('1').Years, App.Years(TimeSpan('1'))]", [0, "PT1S"]],
    ["[Id.Text, Round(2.5), App.Text(Id)]", ["1", 3, "mine"]],
    ["[Twice(7 / 2), Twice(1.25f)]", [7, 2.5]],
    ["Label()", "NO"],
    ["Ids(Voyages)[1] + A.f", 3],
  ])("%s", (expression, value) =>
    expect(run(`Ship { x:= ${expression}; where Id = 1 }`, { functions })).toEqual([[value]]),
  );

  test("a name in two namespaces must be qualified", () =>
    expect(fault("Ship { f() }", { functions }).message).toContain("more than one namespace"));
  test("a result of the wrong type is refused", () =>
    expect(fault("Ship { B.f }", { functions }).message).toContain("a result that is not Integer"));
  test("overloads must differ", () => {
    const f = { returns: "Text", call: () => "" } as const;
    expect(fault("Ship", { functions: { f: [f, f] } }).code).toBe("usage");
  });
});

test("__proto__ and constructor are ordinary names", () => {
  const [row] = must(evaluateSync("Ship { __proto__:= 1; constructor:= 2 }", source));
  expect(JSON.stringify(row)).toBe('{"__proto__":1,"constructor":2}');
});

describe("limits", () => {
  const doubling = (first: string, next: (before: string) => string): string =>
    `Ship { var { v0:= ${first}; ${Array.from({ length: 60 }, (_, i) => `v${i + 1}:= ${next(`v${i}`)}`).join("; ")} } v60 }`;

  test.each([
    ["doubling text", doubling("Name", (v) => `${v} + ${v}`), "maxStringLength"],
    ["a doubling set", doubling("Id", (v) => `[${v}, ${v}]`), "maxValues"],
    ["a doubling selection", doubling("Id", (v) => `current { a:= ${v}; b:= ${v} }`), "maxValues"],
    ["a cross join", `Ship { ${"class Voyage { ".repeat(12)}${"}".repeat(12)} }`, "maxValues"],
    ["a long path", `Ship { Sister${".Sister".repeat(5000)} }`, "maxDepth"],
  ])("%s is stopped", (_, query, name) =>
    expect(fault(query, { limits: { maxValues: 100_000, maxStringLength: 1000 } }).message).toContain(`limits.${name}`),
  );

  test("the timeout holds inside a filter", () => {
    const query = `Ship { where ${"(class Voyage where Id > predecessor.Id - 9 and ".repeat(14)}true${").Any".repeat(14)} }`;
    expect(fault(query, { limits: { timeoutMs: 50 } }).message).toContain("limits.timeoutMs");
  });
});

test("explain shows the stages, and the index of a relation", async () => {
  expect(String(must(await explain("Ship { Voyages.Count; where Draft > 1; limit 2 }", source))).split("\n")).toEqual([
    "read    all of Ship",
    "local   where Draft > 1",
    "local   orderby Name",
    "local   limit 2",
    "local   select VoyagesCount",
    "  read    Voyages, by the index of Voyage.ShipId",
  ]);
});
