import { expect, test } from "vitest";
import { KnownType, SampleType, typeNames } from "../../src/builders/sample-types.js";
import { compile } from "../support/compile.js";

function typeOf(...samples: unknown[]): SampleType {
  const type = new SampleType();
  for (const sample of samples) type.add(sample);
  return type;
}

test("a key that some samples lack is optional, and differing values make a union", () => {
  const samples = [
    { a: 1, b: ["x", 2], c: { d: null } },
    { a: null, b: [], c: { d: true }, e: new KnownType("Other") },
  ];
  expect(typeOf(...samples).declaration("Row")).toBe(
    [
      "export interface Row {",
      "  a: number | null;",
      "  b: (number | string)[];",
      "  c: {",
      "    d: boolean | null;",
      "  };",
      "  e?: Other;",
      "}",
    ].join("\n"),
  );
});

test("what was never seen is unknown", () => {
  expect([typeOf().text(), typeOf([]).text(), typeOf({}).text()]).toEqual([
    "unknown",
    "unknown[]",
    "{ [key: string]: unknown }",
  ]);
});

test("an object whose keys are data is a dictionary", () => {
  const samples = Array.from({ length: 300 }, (_, i) => ({ [`key ${i}`]: i }));
  expect(typeOf(...samples).text()).toBe("{ [key: string]: number }");
});

test("type names are distinct identifiers that hide no global", () => {
  const names = ["data elements", "data-elements", "données", "2020", "", "日本", "array", "ref", "data elements"];
  expect(names.map(typeNames(["Ref"])).join(" ")).toBe(
    "DataElements DataElements2 Donnees Type2020 Type Type2 Array2 Ref2 DataElements",
  );
});

test("the samples are values of their type, whatever their keys", () => {
  const keys = ["", "a b", "new", "readonly", "constructor", "*/", '"', "\n", "\u2028", "1", "01", "\ud800"];
  const sample = Object.fromEntries(keys.map((key) => [key, { [key]: [1, [key]] }]));
  const text = `${typeOf(sample).declaration("Row")}\nexport const row: Row = ${JSON.stringify(sample)};`;
  expect(compile({ "row.ts": text }).errors).toEqual([]);
});
