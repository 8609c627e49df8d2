import { explain, memorySource } from "querent/jsonql";
import { openJsonql } from "querent/node";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { must, refusal, underlined } from "../support/results.js";
import { fault, run, runOn } from "./data.js";

describe.each<[string, [string, string, unknown][]]>([
  [
    "patterns",
    [
      [
        "a property that is named must be present, and null is present",
        "[name, age]",
        [
          ["ash", 30],
          ["Birch", null],
        ],
      ],
      [
        "maybe gives null",
        "[name, maybe boss]",
        [
          ["ash", null],
          ["Birch", "u1"],
          ["cedar", "u2"],
        ],
      ],
      ["omitnull drops the key", "{omitnull age where type = 'user'}", [{ age: 30 }, {}, {}]],
      ["each occurrence stands alone", "{maybe age where age < 40 and name = 'cedar'}", []],
      ["a stored list stays a list", "(tags)", [["a", "b"], ["a"], []]],
      ["anything computed is collapsed", "(upper(tags))", [["A", "B"], "A", null]],
      [
        "forcelist wraps, and makes nothing of null",
        "{[maybe age] where type = 'user'}",
        [{ age: [30] }, { age: [] }, { age: [] }],
      ],
      [
        "* leaves out what another item shows",
        "{'t' : text, * where id = 'c1'}",
        [{ id: "c1", type: "comment", on: "p1", t: "x" }],
      ],
      ["a key is computed, and a null key drops its item", "{age : name}", [{ 30: "ash" }, {}]],
      ["a construct that never uses its subject has one row", "(1 + 1)", [2]],
      ["an anonymous object is written out", "(home)", [{ town: "Ely" }]],
      ["an embedded object is found by its properties", "(town)", ["Ely"]],
      ["but not by a query that names none", "(count(*))", [9]],
      [
        "DEPTH writes references out",
        "(boss where id = 'u3' depth 1)",
        [{ id: "u2", type: "user", name: "Birch", age: null, boss: "u1" }],
      ],
      [".id keeps a reference as it is", "(boss.id where id = 'u3' depth 1)", ["u2"]],
      ["MERGEALL merges objects", "{title : score mergeall}", [{ One: 3, Two: 5, Three: -7 }]],
      ["MERGEALL joins arrays", "[score mergeall]", [[3, 5, -7]]],
      [
        "NAMEMAP expands the longest prefix",
        "{<t:le> limit 1 namemap = {sharedpatterns : {'t' : 'x', 't:' : 'tit'}}}",
        [{ "t:le": "One" }],
      ],
    ],
  ],
  [
    "conditions",
    [
      ["a test holds for some value", "(id where tags = 'a' and tags = 'b')", ["p1"]],
      ["negation is inside the choice", "(id where not tags = 'a')", ["p1"]],
      ["the right of in is taken whole", "(id where 'b' not in tags)", ["p2", "p3"]],
      ["a bare property tests presence", "(id where age)", ["u1", "u2"]],
      ["not tests absence", "(name where not age)", ["cedar"]],
      ["equality is strict", "(id where score = '3')", []],
      ["null is less than a number", "(id where age < 0)", ["u2"]],
    ],
  ],
  [
    "joins",
    [
      [
        "a correlated construct is an inner join",
        "{?p title, 'c' : [text where on = ?p]}",
        [{ title: "One", c: [["x"], ["y"]] }],
      ],
      [
        "maybe makes it outer",
        "[?p title, {text where maybe on = ?p} offset 1]",
        [
          ["Two", null],
          ["Three", null],
        ],
      ],
      ["an untied construct gives all its rows to each", "[town, [text]]", [["Ely", [["x"], ["y"], ["z"]]]]],
      ["an untied join is a cross join", "(town where {score > 9})", []],
      ["a label gathers over its solutions", "[?p ?c.text where ?c.on = ?p and score]", [[["x", "y"]]]],
      ["a variable may stand for an id with no record", "(id where ?c.on = id)", ["p1", "gone"]],
      ["a join under not is a set", "(title where by not in {age = 30})", ["Three"]],
      ["a path follows references", "(by.boss.name)", ["ash"]],
      ["follow takes zero or more steps", "(follow('u3', boss))", [["u3", "u2", "u1"]]],
      ["rfollow can keep the ends alone", "(rfollow('u1', boss, true, true))", ["u3"]],
    ],
  ],
  [
    "groups and order",
    [
      [
        "other items gather over a group",
        "[by, title, sum(score) groupby (by)]",
        [
          ["u1", ["One", "Two"], 8],
          ["u2", "Three", -7],
        ],
      ],
      [
        "an object is in the group of each of its values",
        "[tags, count(*) groupby (tags)]",
        [
          ["a", 2],
          ["b", 1],
        ],
      ],
      [
        "aggregates alone give one row, even of nothing",
        "[count(*), sum(x), total(x), avg(x), min(x)]",
        [[0, null, 0, null, null]],
      ],
      ["beside a property, an aggregate repeats, and comes before LIMIT", "[title, max(score) limit 1]", [["One", 5]]],
      ["a missing key sorts first", "(name orderby (age, name desc))", ["cedar", "Birch", "ash"]],
      ["strings sort by code point", "(name orderby (name))", ["Birch", "ash", "cedar"]],
      ["LIMIT 0 keeps nothing", "(name limit 0)", []],
    ],
  ],
  [
    "functions",
    [
      ["arithmetic", "[7 / 2, -7 % 3, '1' + '2', null * 2, sub(1, mul(2, div(3, 2)))]", [[3.5, 2, 3, null, -2]]],
      ["and and or give operands", "[0 or 'b', 'a' and 'b', 0 and 'b']", [["b", "b", false]]],
      ["conversions", "[number(' 2 '), number('x'), string(12), ref(1), bool('')]", [[2, 0, "12", "1", false]]],
      ["text", "[lower('É'), trim(' a '), ltrim('xax', 'x'), rtrim('xax', 'x')]", [["é", "a", "ax", "xa"]]],
      ["references", "[isref('u1'), isref('gone'), isbnode(home)]", [[true, false, true]]],
      ["if computes one branch", "(if(true, 1, 1 / 0))", [1]],
    ],
  ],
])("%s", (_, rules) => {
  test.each(rules)("%s", (_, query, expected) => expect(run(query)).toEqual(expected));
});

test.each([
  ["(score / 0)", "value", "score / 0"],
  ["(upper(score))", "type", "upper(score)"],
  ["(uper(name))", "name", "uper(name)"],
  ["(name where age = :age)", "parameter", ":age"],
  ["{tags : 1}", "value", "tags : 1"],
])("%s fails at its place", (query, code, place) => {
  expect([fault(query).code, underlined(fault(query))]).toEqual([code, place]);
});

test("parameters are constants, and functions may be one's own", () => {
  const options = { params: { ids: ["p1", "p3"] }, functions: { twice: (n: number) => n * 2 } };
  expect(run("(twice(score) where id in :ids)", options)).toEqual([6, -14]);
});

describe("data", () => {
  test("records with one id merge, and an inner object with an id stands alone", () => {
    const data = [
      { id: 1, a: 1, b: { id: "x", c: 2 } },
      { id: "1", a: [1, 2] },
    ];
    expect(must(runOn(data, "{*}"))).toEqual([
      { id: "1", a: [1, 2], b: "x" },
      { id: "x", c: 2 },
    ]);
  });

  test("namemap names the id", () => {
    expect(must(runOn([{ namemap: { id: "key" }, key: "k", id: 5 }], "[id, <id>]"))).toEqual([["k", 5]]);
  });

  test("constructor and __proto__ are ordinary names, and the data is not changed", () => {
    const data = JSON.parse('[{"id": "a", "__proto__": [1]}, {"id": "a", "__proto__": [2]}]');
    expect(JSON.stringify(must(runOn(data, "{__proto__, maybe constructor}")))).toBe(
      '[{"__proto__":[1,2],"constructor":null}]',
    );
    expect(JSON.stringify(data[0])).toBe('{"id":"a","__proto__":[1]}');
  });

  test("what is no JSON is refused with its place", () => {
    expect(refusal(memorySource([{ at: new Date(0) }])).message).toBe(
      "the data must be JSON, but [0].at is an instance of Date",
    );
    expect(refusal(memorySource([{}, 3])).message).toBe("item 2 of the data must be an object");
  });

  test("NDJSON is read as JSON is", async () => {
    const folder = folderWith({ "a.ndjson": '\ufeff{"id":"a","n":1}\r\n\r\n{"n":2}\r\n' });
    expect(String(must(await explain("(n)", must(await openJsonql(`${folder}/a.ndjson`)))))).toContain(
      "the 2 objects that have n",
    );
  });
});

describe("rare rulings", () => {
  const data = [
    { id: "p", t: "A" },
    { id: "q", t: "B" },
    { id: "c", on: "p", x: 1 },
    { id: "d", x: 1 },
  ];

  test.each<[string, string, unknown]>([
    ["a local join is true if it has a match", "[not {x = 9}, not {x = 1}, {x = 9} or 1]", [[true, false, 1]]],
    [
      "an outer join between required variables is a plain condition",
      "[?p t, {x where maybe on = ?p and x != ?p.t}]",
      [["A", { x: 1 }]],
    ],
    ["* shows a property whose item was dropped", "{'' : t, * where id = 'p'}", [{ id: "p", t: "A" }]],
    ["omitnull waives nothing in a nested construct", "{?p t, omitnull 'c' : {'w' : ?p.s}}", []],
  ])("%s", (_, query, expected) => {
    expect(must(runOn(data, query))).toEqual(expected);
  });
});

describe("limits", () => {
  const many = Array.from({ length: 400 }, (_, i) => ({ id: `n${i}`, n: i, next: ["n0", "n1"] }));

  test.each([
    ["a cross join", "[n, ?a.n * ?b.n]", { maxValues: 10_000 }, "maxValues"],
    ["DEPTH on a cycle", "{* depth 90}", { maxValues: 10_000 }, "maxValues"],
    ["a search that finds nothing", "(n where ?a.n + ?b.n + ?c.n + n < 0)", { timeoutMs: 50 }, "timeoutMs"],
  ])("%s is stopped", (_, query, limits, name) => {
    expect(refusal(runOn(many, query, { limits })).message).toContain(`limits.${name}`);
  });
});

test("explain shows an equality as a look-up", async () => {
  const source = must(
    memorySource(Array.from({ length: 50 }, (_, i) => ({ id: `p${i}`, title: "", text: "", on: "p0" }))),
  );
  expect(String(must(await explain("{?p title, 'c' : [text where on = ?p]}", source)))).toContain(
    "by the index of on for on = ?p",
  );
});
