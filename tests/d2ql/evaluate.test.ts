import { describe, expect, test } from "vitest";
import * as d2path from "../../src/d2path.js";
import { memorySource } from "../../src/d2ql.js";
import { must, refusal } from "../support/results.js";
import { fault, run, UNITS } from "./data.js";

describe("expressions", () => {
  test.each<[string, string, unknown[]]>([
    ["a field step flattens one level", "staff.role", ["nurse", "doctor"]],
    ["a missing field equals nothing, not even null", "nothing = null", []],
    ["comparisons are existential", '[tags = "y", tags != "y"]', [[true, false]]],
    [
      "a number equals a numeric string, but two strings are text",
      '["7.0" = 7, "07" = "7", true = 1]',
      [[true, false, false]],
    ],
    ["numeric strings are ordered as numbers", '"9" < "10"', [true]],
    ["like is a substring in any case, with no wildcard", '[name like "ILL", name ~ "H%"]', [[true, false]]],
    [
      "in is never a substring test, and contains is on one string",
      '["il" in name, name contains "il"]',
      [[false, true]],
    ],
    ["logic has two values", "[nothing or false, nothing implies false, true xor 0]", [[false, true, false]]],
    ["a whole number is an Integer", "[3.0 is Integer, 3 is Decimal]", [[true, false]]],
    ["div cuts toward zero, and mod follows the divisor", "[-7 div 2, -7 mod 2, 7 mod -2]", [[-3, 1, -1]]],
    ["+ joins two strings", '["1" + "2", "1" + 2]', [["12", 3]]],
    ["an array literal is one item", "[1, 2].count()", [1]],
    ["a negative index counts from the end", "tags[-1]", ["y"]],
    ["a body has $index", "staff.where($index > 0).select(n + 1)", [2]],
    ["exists, all and empty on nothing", "[x.exists(), x.all(false), x.empty(), x.not()]", [[false, true, true, true]]],
    ["iif leaves its other branch alone", "iif(true, 1, 1 / 0)", [1]],
    [
      "parts of a collection",
      "[tags.first(), tags.last(), tags.tail(), tags.skip(-1), tags.take(1)]",
      [["x", "y", "y", ["x", "y"], "x"]],
    ],
    [
      "a value argument reads the caller's focus",
      "[tags.union(name).count(), tags.combine(tags).isDistinct(), tags.combine(tags).distinct()]",
      [[3, false, ["x", "y"]]],
    ],
    [
      "aggregates are empty on nothing",
      "[staff.n.sum(), staff.min(n), max(staff.n), staff.n.avg(), x.sum()]",
      [[3, 1, 2, 1.5, null]],
    ],
    ["text of items", '[tags.join("-"), tags.toString(), 3.0.toString()]', [["x-y", '["x","y"]', "3"]]],
    ["case and space", '[name.upper(), name.lower(), " a ".trim(), tags.upper()]', [["HILL", "hill", "a", null]]],
    [
      "strings are measured in code points",
      '["😀a".length(), "😀a".indexOf("a"), "😀ab".substring(1, 1), "😀a".toChars()]',
      [[2, 1, "a", ["😀", "a"]]],
    ],
    [
      "tests of a string",
      '[name.startsWith("H"), name.endsWith("H"), name.contains("l"), name.matches("(?i)^h")]',
      [[true, false, true, true]],
    ],
    ["replace and split take plain text", '["a.b".replace(".", "$&"), "a..b".split(".")]', [["a$&b", ["a", "", "b"]]]],
    ["round sends an exact tie to even", "[2.5.round(), 3.5.round(), 2.675.round(2)]", [[2, 4, 2.67]]],
    ["conversions", '["3.9".toInteger(), "1e2".toDecimal(), "0x10".toDecimal(), (-2).abs()]', [[3, 100, null, 2]]],
    ["the clock is read in UTC", "[today(), now()]", [["2024-03-01", "2024-03-01T08:45:00.000"]]],
    ["nothing is inherited", "[constructor, __proto__, toString]", [[null, null, null]]],
  ])("%s", (_, text, expected) => {
    expect(must(d2path.evaluateSync(text, UNITS[0], { now: "2024-03-01T09:45:00+01:00" }))).toEqual(expected);
  });

  test("the host's functions are called with collapsed values", () => {
    const functions = { twice: (text: string) => text + text };
    expect(must(d2path.evaluateSync("name.twice()", UNITS[0], { functions }))).toEqual(["HillHill"]);
  });
});

describe("regular expressions", () => {
  const matches = (text: string, pattern: string) => d2path.evaluateSync("text.matches(pattern)", { text, pattern });

  test.each([
    ["a-b c", "^[a-z\\s-_]+$", true],
    ["a-1", "^[a-\\d]+$", true],
    ["b", "[a-\\d]", false],
    ["a-b.c", "^[\\w-.]+$", true],
    ["b", "[^a-c]", false],
    ["B\u0001", "^[\\B\\1]+$", true],
    ["a", "(?<année>a)", true],
    ["<n>", "^\\(?<n>$", true],
  ])("%j against %s is %s", (text, pattern, expected) => expect(must(matches(text, pattern))).toEqual([expected]));

  test("a refusal shows the pattern as it was written", () => {
    expect(refusal(matches("a", "(?=a).")).message).toContain('"(?=a)."');
  });
});

describe("pipelines", () => {
  test.each<[string, string, unknown]>([
    ["a column is collapsed", "units | transform tags", [["x", "y"], "y", null]],
    [
      "columns are named by alias, field or place",
      "units | limit 1 | select id as key, staff.first().n, 1",
      [{ key: "a", n: 2, column3: 1 }],
    ],
    ["an inline filter is a where", "units[level = 2] | count", 2],
    ["!= drops a row that lacks the field", 'units | where parent.id != "z" | count', 2],
    ["empties come first, and numeric strings are numbers", "units | order beds | transform id", ["c", "a", "b"]],
    ["strings are ordered by code point", "units | order name desc | transform id", ["b", "c", "a"]],
    ["stages run in written order", "units | limit 2 | skip 1 | transform $index + level", [2]],
    [
      "groups come in order of appearance",
      "units | group by level { n: count(), id: id }",
      [
        { level: 1, n: 1, id: "a" },
        { level: 2, n: 2, id: ["b", "c"] },
      ],
    ],
    ["$rows as a field is always an array", "units | limit 0 | fold { rows: $rows, n: count() }", { rows: [], n: 0 }],
    ["a null row is counted", "odd | count", 5],
    ["an expression is one value", "1 + 2", 3],
    ["a resource hides a definition", "define units: 1 units | count", 3],
    [
      "a function sees its caller's row",
      "define Min: 2 define function deep(): $this.level >= $Min units | where deep() | count",
      2,
    ],
  ])("%s", (_, query, expected) => expect(run(query)).toEqual(expected));

  test("define runs a definition, and params give what none does", () => {
    expect(run("define Deep: units | where level >= $Min | count", { define: "Deep", params: { Min: 2 } })).toBe(2);
  });

  test("__proto__ is written as any other key", () => {
    expect(JSON.stringify(run("units | limit 1 | transform { __proto__: id }"))).toBe('[{"__proto__":"a"}]');
  });

  test.each([
    ["a zero divisor", "1 / 0", "value"],
    ["a sum of names", "units | fold { n: sum(name) }", "type"],
    ["an unknown source", "unit", "name"],
    ["a missing parameter", "$Min", "parameter"],
    ["a file with no folder granted", 'read("a.json")', "forbidden"],
    ["a lookahead", '"a".matches("(?=a)")', "value"],
  ])("%s is an error", (_, query, code) => expect(fault(query).code).toBe(code));
});

describe("limits", () => {
  const doubling = (body: (name: string) => string): string =>
    `define D0: "ab" ${Array.from({ length: 60 }, (_, i) => `define D${i + 1}: ${body(`$D${i}`)}`).join(" ")} $D60`;

  test("a doubling definition is refused", () => {
    expect(fault(doubling((name) => `${name} + ${name}`)).message).toContain("limits.maxStringLength");
    expect(
      fault(
        doubling((name) => `[${name}, ${name}]`),
        { limits: { maxValues: 100_000 } },
      ).message,
    ).toContain("limits.maxValues");
  });

  test("the timeout holds within synchronous work", () => {
    const calls = Array.from({ length: 60 }, (_, i) => `define function f${i + 1}(): f${i}() + f${i}()`);
    expect(fault(`define function f0(): 0 ${calls.join(" ")} f60()`, { limits: { timeoutMs: 20 } }).message).toContain(
      "limits.timeoutMs",
    );
  });

  test("nested repeats take no exponential time", () => {
    expect(run(`"${"a".repeat(5000)}!".matches("^(a+)+$")`)).toBe(false);
  });

  test("data that nests too deeply is refused", () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(refusal(memorySource({ cycle })).message).toContain("limits.maxDepth");
  });
});
