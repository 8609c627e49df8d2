import { describe, expect, test } from "vitest";
import * as daf from "../../src/daf.js";
import { must, refusal } from "../support/results.js";
import { DATA, fault, run, source } from "./data.js";

type Rule = readonly [rule: string, query: string, expected: object];
const holds = (...[, query, expected]: Rule): void => expect(run(query)).toMatchObject(expected);

describe("phrases", () => {
  test.each<Rule>([
    ["names are sorted", "@ ?", { names: ["cell", "donor", "gene", "none"] }],
    ["a 64-bit integer keeps its digits", ". version", { value: "9007199254740993" }],
    ["index counts from 1", "@ gene : index", { dtype: "Int64", values: [1, 2, 3] }],
    ["a default stands in for a missing property", "@ gene : x || 0.5", { dtype: "Float64", values: [0.5, 0.5, 0.5] }],
    ["a lookup follows the name up to its first dot", "@ cell : donor.guess : age", { values: [30, 30, 70, 200] }],
    ["a bare ?? drops empty values", "@ cell : donor ?? : age", { names: ["c1", "c2", "c4"], values: [200, 30, 200] }],
    [
      "a final value overwrites an operation",
      "@ cell : donor ?? 1 : age % Clamp min 50",
      { values: [200, 50, 1, 200] },
    ],
    ["strings compare by code point", "@ cell [ kind < a ]", { names: ["c2"] }],
    ["NaN is only unequal", "@ cell : score != 1.5", { values: [true, false, true, true] }],
    ["terms combine left to right", "@ cell [ good | size < 0 & kind = Z ]", { names: ["c2"] }],
    ["a pattern is not anchored", "@ gene [ name ~ T ]", { names: ["MT-1"] }],
    ["a mask may slice a matrix", "@ cell [ UMIs @ gene = A > 1 ]", { names: ["c3", "c4"] }],
    ["@| is a column", "@ donor :: kin @| d1", { values: [1, 4, 7] }],
    ["@- is a row", "@ donor :: kin @- d1", { values: [1, 2, 3] }],
    [
      "a matrix answers transposed",
      "@ gene @ cell [ index < 3 ] :: UMIs",
      {
        values: [
          [1, 0],
          [0, 0],
          [3, 2],
        ],
      },
    ],
    [">- leaves a value for each column", "@ cell @ gene :: UMIs >- Sum", { values: [8, 4, 5] }],
    [">| leaves a value for each row", "@ cell @ gene :: UMIs >| Sum", { values: [4, 2, 5, 6] }],
    ["groups are in code point order", "@ cell : size / kind >> Sum", { names: ["Z", "a", "b"], values: [-2, 9, 20] }],
    ["numeric groups are in numeric order", "@ cell : good / size >> Count", { names: ["-2", "9", "10"] }],
    [
      "sums keep their labels after a mask",
      "@ cell [ index > 1 ] @ gene :: UMIs -/ kind >- Sum",
      {
        rows: ["Z", "a", "b"],
        values: [
          [0, 0, 2],
          [5, 0, 0],
          [2, 4, 0],
        ],
      },
    ],
    [
      "=@ gives a group for every entry",
      "@ cell : size / donor =@ >> Sum || 0",
      { names: ["d1", "d2", "d3"], values: [-2, 20, 0] },
    ],
    [
      "counts take the smallest dtype",
      "@ cell : kind * good",
      {
        dtype: "UInt8",
        columns: ["false", "true"],
        values: [
          [1, 0],
          [0, 1],
          [0, 2],
        ],
      },
    ],
    ["a default covers an empty reduction", "@ none : x >> Sum || none", { dtype: "String", value: "none" }],
  ])("%s", holds);
});

describe("operations", () => {
  test.each<Rule>([
    ["Abs is unsigned", "@ cell : size % Abs", { dtype: "UInt16", values: [10, 2, 9, 10] }],
    ["Round takes halves to even", "@ cell [ index < 4 ] : score % Round", { dtype: "Int32", values: [0, 2, 2] }],
    [
      "Clamp to a fraction is a float",
      "@ donor : age % Clamp max 50.5",
      { dtype: "Float32", values: [30, 50.5, 50.5] },
    ],
    ["Convert changes the dtype", "@ gene : marker % Convert type Int8", { dtype: "Int8", values: [1, 1, 0] }],
    ["Fraction is by column", "@ cell @ gene :: UMIs % Fraction @ gene = A", { values: [0.125, 0, 0.625, 0.25] }],
    [
      "Log of zero is -Inf",
      "@ cell :: UMIs @ gene = B % Log base 2",
      { values: ["-Infinity", "-Infinity", "-Infinity", 2] },
    ],
    [
      "Significant clears a column with nothing high",
      "@ cell @ gene :: UMIs % Significant high 4 low 2 >- Sum",
      { values: [7, 4, 0] },
    ],
    ["Significant rounds to digits", "@ donor : age % Significant digits 1", { values: [30, 200, 70] }],
    ["Count counts zeros", "@ cell @ gene :: UMIs >> Count", { dtype: "UInt32", value: 12 }],
    ["Sum is exact past 2^53", "@ cell : big >> Sum", { value: "9007199254740996" }],
    ["type holds on a sparse matrix", "@ cell @ gene :: UMIs >- Sum type Float32", { dtype: "Float32" }],
    ["Min sees implicit zeros", "@ cell @ gene :: UMIs >- Min", { values: [0, 0, 0] }],
    ["Max keeps the dtype", "@ cell : size >> Max", { dtype: "Int16", value: 10 }],
    ["Mode takes strings", "@ cell : kind >> Mode", { value: "b" }],
    ["Mean of narrow integers is Float32", "@ cell : size >> Mean", { dtype: "Float32", value: 6.75 }],
    ["Median keeps NaN", "@ cell : score >> Median", { value: "NaN" }],
    ["Quantile interpolates", "@ donor : age >> Quantile p 0.25", { value: 50 }],
    ["GeoMean takes eps back off", "@ cell [ good & size = 10 ] : size >> GeoMean eps 6", { value: 10 }],
    ["Var is of the population", "@ cell :: UMIs @ gene = B >> Var", { value: 3 }],
    ["Std is its root", "@ gene [ marker ] : index >> Std", { value: 0.5 }],
    ["VarN divides by the mean plus eps", "@ cell :: UMIs @ gene = B >> VarN eps 1", { value: 1.5 }],
    ["StdN does too", "@ gene [ marker ] : index >> StdN eps 0.5", { value: 0.25 }],
  ])("%s", holds);

  test.each([
    ["an empty reduction fails", "@ none : x >> Sum", "value"],
    ["an empty group fails", "@ cell : size / donor =@ >> Count", "value"],
    ["a fraction does not become an integer", "@ cell : score % Convert type Int32", "value"],
    ["a sum does not wrap", "@ donor : age >> Sum type UInt8", "value"],
    ["a negative has no logarithm", "@ cell : size % Log", "value"],
    ["strings have no mean", "@ cell : kind >> Mean", "type"],
  ])("%s", (_, query, code) => expect(fault(query).code).toBe(code));

  test("an operation of the user's parses, prints, builds and runs", () => {
    const Power = daf.registerEltwise("Power", { parameters: { by: 2 }, apply: (x, { by }) => x ** by });
    const Last = daf.registerReduction("Last", { apply: (values) => values.at(-1)! });
    const query = daf.Axis("cell").lookupVector("size").eltwise(Power()).reduce(Last());
    expect(String(query)).toBe("@ cell : size % Power by 2.0 >> Last");
    expect(run(String(query))).toEqual({ kind: "scalar", dtype: "Float64", value: 100 });
    expect(() => daf.registerEltwise("Power", { apply: (x) => x })).toThrow("exists already");
  });
});

describe("results", () => {
  test("a vector and a matrix are read by name", () => {
    expect([...must(daf.evaluateSync("@ gene : marker", source))]).toEqual([
      ["A", true],
      ["B", true],
      ["MT-1", false],
    ]);
    const matrix = must(daf.evaluateSync("@ gene @ cell :: UMIs", source));
    expect([matrix.get("B", "c4"), matrix.sparse?.values.length]).toEqual([4, 6]);
  });

  test("a frame has a column for each query", async () => {
    const frame = await daf.getFrame("@ cell [ size = 10 ]", source, { columns: ["kind", ["age", ": donor : age"]] });
    expect([...must(frame)]).toEqual([
      { kind: "b", age: 200 },
      { kind: "b", age: 200 },
    ]);
  });

  test("a cached result is never stale", () => {
    const own = must(daf.memorySource(DATA));
    const ask = () => must(daf.evaluateSync("@ donor : age >> Max", own, { cache: true }));
    const first = ask();
    expect(ask()).toBe(first);
    daf.emptyCache(own);
    expect(ask()).not.toBe(first);
    must(own.setVector("donor", "age", { dtype: "UInt8", values: [1, 2, 3] }));
    expect(ask().value).toBe(3);
  });

  test("a result that is too large is refused with its size", () => {
    const error = refusal(daf.evaluateSync("@ donor @ donor :: kin % Abs", source, { limits: { maxBytes: 50 } }));
    expect(error.message).toMatch(/needs 72 bytes.*limits.maxBytes/);
  });

  test("data that does not fit is refused with its place", () => {
    const data = { axes: { a: ["x"] }, vectors: { a: { v: { dtype: "UInt8", values: [256] } } } } as const;
    expect(refusal(daf.memorySource(data)).message).toBe("vectors.a.v.values[0] is 256, which does not fit UInt8");
  });
});
