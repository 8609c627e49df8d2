import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../src/core/budget.js";
import { jsonKey, sameJson, setOwn } from "../../src/core/json.js";
import { DEFAULT_LIMITS } from "../../src/core/limits.js";
import { codePointLength, compareCodePoints, sliceCodePoints } from "../../src/core/text.js";
import { readDateTime, readDuration, readTimeOfDay } from "../../src/core/time.js";
import { ANY_ONE, ANY_RUN, compileWildcard } from "../../src/core/wildcard.js";
import { KeyTable } from "../../src/eval/keys.js";
import { TopK } from "../../src/eval/order.js";

const budget = new Budget(DEFAULT_LIMITS);

test("text is ordered, measured and cut by code point", () => {
  expect(["😀", "\uffff", "a", "Z", ""].sort(compareCodePoints)).toEqual(["", "Z", "a", "\uffff", "😀"]);
  expect(codePointLength("a😀b")).toBe(3);
  expect(sliceCodePoints("a😀b", 1, 2)).toBe("😀");
});

test("JSON equality ignores key order and nothing else", () => {
  expect(sameJson({ a: 1, b: [2] }, { b: [2], a: 1 })).toBe(true);
  expect(jsonKey({ b: ["1"], a: 1 })).toBe('{"a":1,"b":["1"]}');
  expect(sameJson({ a: 1 }, { a: "1" })).toBe(false);
  expect(sameJson([], {})).toBe(false);
});

test("__proto__ is written as an ordinary key", () => {
  const object = {};
  setOwn(object, "__proto__", { x: 1 });
  expect(JSON.stringify(object)).toBe('{"__proto__":{"x":1}}');
});

test("ISO 8601 is read in extended and basic form, and the calendar is checked", () => {
  expect(readDateTime("19700102T010000,5+0100")).toEqual({ seconds: 86_400, microseconds: 500_000 });
  expect(readDateTime("1971")).toEqual({ seconds: 31_536_000, microseconds: 0 });
  expect(readDateTime("2023-02-29")).toBeUndefined();
  expect(readTimeOfDay("00:30-01")).toEqual({ seconds: 5400, microseconds: 0 });
  expect(readDuration("-P1Y2WT3.5S")).toMatchObject({ negative: true, years: 1, weeks: 2, minutes: 0, seconds: 3.5 });
  expect(readDuration("P1DT")).toBeUndefined();
});

test("a wildcard pattern matches what its regular expression does", () => {
  const word = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  const wildcards: Record<string, number> = { "*": ANY_RUN, "?": ANY_ONE };
  const property = fc.property(word("a", "😀", "*", "?"), word("a", "b", "😀", "\n"), (pattern, text) => {
    const regex = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "su");
    const points = Array.from(pattern, (character) => wildcards[character] ?? character.codePointAt(0)!);
    expect(compileWildcard(points, budget)(text)).toBe(regex.test(text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("top-k gives the start of a stable sort", () => {
  const byKey = (a: { key: number }, b: { key: number }): number => a.key - b.key;
  const property = fc.property(fc.array(fc.nat(9), { maxLength: 200, size: "max" }), fc.nat(30), (keys, count) => {
    const items = keys.map((key, index) => ({ key, index }));
    const top = new TopK(count, byKey, budget);
    for (const item of items) top.add(item);
    expect(top.sorted()).toEqual(items.toSorted(byKey).slice(0, count));
  });
  fc.assert(property, { seed: 1 });
});

test("keys are numbered by first appearance, and text is never taken for JSON", () => {
  const keys = new KeyTable();
  expect([1, "1", [1], "[1]", 1, [1], null].map((key) => keys.idOf(key))).toEqual([0, 1, 2, 3, 0, 2, 4]);
  const tuples = new KeyTable();
  expect([["a", "b"], ["a,b"], ["b", "a"], ["a", "b"]].map((key) => tuples.idOfTuple(key))).toEqual([0, 1, 2, 0]);
});
