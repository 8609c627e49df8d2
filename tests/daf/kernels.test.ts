import fc from "fast-check";
import { expect, test } from "vitest";
import {
  type DafData,
  evaluateSync,
  memorySource,
  type NumericDtype,
  type Source,
  type VectorValue,
} from "../../src/daf.js";
import { must } from "../support/results.js";

const names = (count: number): string[] => Array.from({ length: count }, (_, i) => `e${i}`);

function matrixSource(
  rows: number,
  columns: number,
  dtype: NumericDtype,
  sparse: boolean,
  at: (i: number) => number,
  groups = 3,
): Source {
  const data: DafData = {
    axes: { r: names(rows), c: names(columns) },
    vectors: { c: { key: { dtype: "Int32", values: Int32Array.from({ length: columns }, (_, i) => i % groups) } } },
    matrices: [
      {
        rows: "r",
        columns: "c",
        name: "m",
        dtype,
        sparse,
        values: Float64Array.from({ length: rows * columns }, (_, i) => at(i)),
      },
    ],
  };
  return must(memorySource(data));
}

function valuesOf(steps: string, source: Source, wasm: boolean): number[] | string {
  return evaluateSync(`@ r @ c :: m ${steps}` as string, source, { wasm }).match(
    (result) => Array.from((result as VectorValue<"Float64">).values, Number),
    ({ code }) => code,
  );
}

/** The pairs that differ by more than a share of their size. */
function differences(actual: number[] | string, expected: number[] | string, share: number, least = 1e-300): unknown[] {
  if (typeof actual === "string" || typeof expected === "string") return actual === expected ? [] : [actual, expected];
  const isNear = (a: number, b: number): boolean => Object.is(a, b) || Math.abs(a - b) <= share * Math.abs(b) + least;
  return expected.flatMap((value, i) => (isNear(actual[i]!, value) ? [] : [[actual[i], value]])).slice(0, 5);
}

const STEPS = [
  ">- Sum type Float64",
  ">| Sum type Float64",
  ">| Var",
  ">- Max",
  "% Log base 2",
  "% Log eps 1e-5",
  "% Fraction",
  "% Convert type Int32",
  "% Round type UInt32",
  "% Clamp min -100 max 100 % Round type Int8",
  "|/ key >| Mean",
];

test("WebAssembly and JavaScript agree, as do sparse and dense", () => {
  const odd = fc.constantFrom(0, 0, 1, Number.NaN, Infinity, 5e-324, 1e-40);
  const floats = fc.array(fc.oneof(odd, fc.double({ min: 0, max: 1e6, noNaN: true })), { minLength: 1, maxLength: 9 });
  const pool = fc.oneof(
    fc.tuple(fc.constantFrom<NumericDtype>("Float32", "Float64"), floats),
    fc.tuple(
      fc.constantFrom<NumericDtype>("UInt32", "Int64"),
      fc.array(fc.constantFrom(0, 1, 7, 2 ** 32 - 1), { minLength: 1 }),
    ),
    fc.tuple(
      fc.constantFrom<NumericDtype>("Int32", "Int8"),
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1 }),
    ),
  );
  const shape = fc.tuple(fc.constantFrom(1, 3, 8, 13, 2051, 8195), fc.integer({ min: 1, max: 9 }));
  const agree = fc.property(pool, shape, fc.constantFrom(...STEPS), ([dtype, values], [rows, columns], steps) => {
    const [dense, sparse] = [false, true].map((it) =>
      matrixSource(rows, columns, dtype, it, (i) => values[i % values.length]!),
    );
    const expected = valuesOf(steps, dense!, false);
    for (const source of [dense!, sparse!])
      expect(differences(valuesOf(steps, source, true), expected, 3e-7)).toEqual([]);
  });
  fc.assert(agree, { seed: 1, numRuns: 400 });
});

test.each(["% Log base 2", "% Log eps 1", "% Log base 2 eps 1e-5"])(
  "on a large Float32 matrix, %s is within two units in the last place",
  (steps) => {
    const odd = [Number.NaN, Infinity, 0, 1e-40];
    const at = (i: number): number =>
      i % 100_003 === 0 ? odd[i % 4]! : i % 2 ? 2 ** (((i % 9973) - 3000) / 200) : i / 2 ** 19;
    const source = matrixSource(1031, 1021, "Float32", false, at);
    // The plain path rounds the sum with eps to a double, which next to 1 loses up to 2^-53.
    expect(differences(valuesOf(steps, source, true), valuesOf(steps, source, false), 2 * 2 ** -23, 2 ** -53)).toEqual(
      [],
    );
  },
);

test.each([false, true])("many groups are summed band by band, each under its label (sparse: %s)", (sparse) => {
  const [rows, groups] = [600, 500];
  const at = (i: number): number => (i % 7) * (i % 3);
  const sums = valuesOf("|/ key >| Sum", matrixSource(rows, groups * 2, "UInt32", sparse, at, groups), true);
  const expected = Array.from({ length: rows * groups }, (_, i) => at(i) + at(i + rows * groups));
  expect(differences(sums, expected, 0)).toEqual([]);
});
