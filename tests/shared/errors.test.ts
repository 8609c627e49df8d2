import { expect, test } from "vitest";
import { attempt, attemptAsync, callUser } from "../../src/core/attempt.js";
import { QueryError } from "../../src/core/error.js";
import { didYouMean } from "../../src/core/nearest.js";
import { refusal } from "../support/results.js";

const rendered = (query: string, word: string, hint?: string): string[] => {
  const start = query.indexOf(word);
  return new QueryError("name", "unknown", { query, span: { start, end: start + word.length }, hint })
    .render()
    .split("\n");
};

test("an error underlines its place and ends with its hint", () => {
  expect(rendered("@ cell : tipe", "tipe", "try type")).toEqual([
    "unknown",
    "  @ cell : tipe",
    "           ^^^^",
    "try type",
  ]);
});

test("in a query of several lines, the line is shown with its number", () => {
  expect(rendered("a\r\nb oops\r\nc", "oops")).toEqual(["unknown", "  2 | b oops", "        ^^^^"]);
});

test("carets allow for wide characters and tabs", () => {
  expect(rendered("細胞\tx", "x")).toEqual(["unknown", "  細胞 x", "       ^"]);
});

test("a long line is cut around the place", () => {
  const [, line] = rendered(`${"a".repeat(5000)}X${"b".repeat(5000)}`, "X");
  expect(line).toBe(`  …${"a".repeat(60)}X${"b".repeat(60)}…`);
});

test("control characters in a query are spelt out", () => {
  expect(rendered("\u001b[2J x", "x")).toEqual(["unknown", "  \\u001b[2J x", "            ^"]);
});

test.each([
  ["nmae", ["name", "age"], 'did you mean "name"?'],
  ["AGE", ["name", "age"], 'did you mean "age"?'],
  ["weight", ["name", "age"], 'known names: "name", "age"'],
  ["x", ["U", "T"], 'known names: "U", "T"'],
  ["weight", [], undefined],
])("the hint for %s among %j", (name, known, hint) => {
  expect(didYouMean(name, known)).toBe(hint);
});

test("a stray exception is a bug of ours, unless the user's own function threw it", async () => {
  const fail = (): never => {
    throw new TypeError("boom");
  };
  expect(refusal(attempt(fail)).code).toBe("internal");
  expect(refusal(await attemptAsync(fail)).code).toBe("internal");
  expect(refusal(attempt(() => callUser("twice", fail)))).toMatchObject({
    code: "usage",
    message: "twice threw: boom",
  });
});

test("running out of stack is a limit", () => {
  const descend = (): number => descend() + 1;
  expect(refusal(attempt(descend)).code).toBe("limit");
});
