import { expect, test } from "vitest";
import * as daf from "../../src/daf.js";
import { brokenLaw } from "../support/laws.js";
import { must, refusal, underlined } from "../support/results.js";
import { fault, run, source } from "./data.js";

const { canonical, parse, template } = daf;

test.each([
  ["comments and spacing go", "@cell[!a&!b]:c # why", "@ cell [ ! a & ! b ] : c"],
  ["quotes become backslashes", '@ a [ b = "x | y" ]', "@ a [ b = x\\ \\|\\ y ]"],
  ["the empty value is two quotes", '@ a : b = ""', "@ a : b = ''"],
  ["a leading dot is escaped", '@ a : b > ".5"', "@ a : b > \\.5"],
  [
    "every parameter is printed, type first",
    "@ a : b % Log eps 1e-5 base: 2 type float32",
    "@ a : b % Log type Float32 base 2.0 eps 1.0e-5",
  ],
  ["low and high are min and max", "@ a : b % Clamp high 0", "@ a : b % Clamp min -Inf max 0.0"],
  ["a default drops the type that it implies", ". a || 0 type Int64", ". a || 0"],
  ["a default keeps any other type", ". a || 1.0 String", ". a || 1.0 String"],
  ["an operand keeps its text", "@ a : b > 30.0", "@ a : b > 30.0"],
])("%s", (_, text, expected) => expect(canonical(must(parse(text)))).toBe(expected));

test.each([
  "",
  "?",
  "@ cell @ gene",
  "@ cell : age ]",
  "@ cell [ age",
  ". a > 1",
  "@ a @ b :: m -/ k >| Sum",
  "@ a : b * c >> Sum",
  "@ a : b >> Quantile",
  "@ a : b >> Quantile p 2",
  "@ a : b >> Max type Int8",
  ". a || 1.5 Int8",
])("%j is no query", (text) => expect(refusal(parse(text)).code).toBe("syntax"));

test("an unescaped pattern says how to quote it", () => {
  expect(refusal(parse("@ gene [ name ~ ^MT- ]")).hint).toContain('"^MT-"');
});

test.each([
  ["@ a [ b == c ]", 'to test for equality, write one "="'],
  ["@ a [b==c]", 'to test for equality, write one "="'],
  ["@ a [ b > 1 && c ]", 'to require both terms, write one "&"'],
  ["@ a [ b > 1 || c ]", '"||" gives a default; for either of two terms, write one "|"'],
  ["@ a [ b>-1 ]", '">-" starts a reduction; to compare with a negative number, put a space after ">"'],
  ["@ a @ b :: m-/k >- Sum", 'a name may end in "-", so put a space before "-/"'],
  ["@ a : b >> Quantile p .25", 'a value cannot start with ".": write 0.5, not .5'],
  ["@ a [ b ~ c&&d ]", 'to use special characters in a value, put it in double quotes: "c&&d"'],
])("the error in %s names the slip", (text, hint) => expect(refusal(parse(text)).hint).toBe(hint));

test("an unknown name gives the nearest, and its place", () => {
  const error = fault("@ cell : doner");
  expect([error.code, underlined(error), error.hint]).toEqual(["name", "doner", 'did you mean "donor"?']);
});

test("a hole is one value", () => {
  expect(canonical(must(template`@ cell [ kind = ${"] : x"} ]`))).toBe("@ cell [ kind = \\]\\ \\:\\ x ]");
});

test("extend goes on from a parsed query", () => {
  expect(String(daf.extend(must(parse("@ cell"))).lookupVector("size"))).toBe("@ cell : size");
});

test("parse checks the kind that is asked for", () => {
  expect(refusal(parse("@ cell" as string, { kind: "matrix" })).code).toBe("type");
});

test.each([
  ["@ a [ b & c ]", "@ a [ c & b ]", true],
  ["@ a [ b & c | d ]", "@ a [ d | b & c ]", false],
  ["@ a : b >> Median", "@ a : b >> Quantile p 0.5", true],
  ["@ a : b > 1", "@ a : b > 1.0", false],
])("%s and %s are equivalent: %s", (a, b, expected) => {
  expect(daf.equivalent(must(parse(a)), must(parse(b)))).toBe(expected);
});

test("a query can be inspected without running it", async () => {
  expect(["@ ?", ". a", "@ a", "@ a * b"].map((text) => must(daf.queryResultDimensions(text)))).toEqual([-1, 0, 1, 2]);
  expect(["@ a [ b ]", "@ a : name"].map((text) => must(daf.isAxisQuery(text)))).toEqual([true, false]);
  expect(must(daf.queryAxisName("@ a @ b :: m >- Sum"))).toBe("b");
  expect(must(await daf.hasQuery("@ cell : kind >> Sum", source))).toBe(true);
  expect(must(await daf.hasQuery("@ cell : nothing", source))).toBe(false);
  expect(must(await daf.queryRequiresRelayout("@ gene @ cell :: UMIs", source))).toBe(true);
  expect(must(await daf.queryRequiresRelayout("@ cell @ gene :: UMIs", source))).toBe(false);
});

test("a chain of 10,000 terms is not nesting", () => {
  const text = `@ cell [ good${" | size > 9".repeat(10_000)} ]`;
  expect(brokenLaw<daf.Ast>(daf, must(parse(text)))).toBeUndefined();
  expect(run(text)).toMatchObject({ names: ["c1", "c3", "c4"] });
});

test("masks nest to the limit and no further", () => {
  expect(refusal(parse(`@ a ${"[ b ".repeat(201)}${"] ".repeat(201)}`)).message).toContain("limits.maxDepth");
});

test("completion offers the names in the data", async () => {
  const { options } = must(await daf.complete("@ cell : si", 11, source));
  expect(options.map(({ label }) => label)).toEqual(["size"]);
});
