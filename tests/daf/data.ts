import { type DafData, evaluateSync, memorySource, toJson } from "../../src/daf.js";
import { must, refusal } from "../support/results.js";

export const DATA: DafData = {
  scalars: { version: { dtype: "Int64", value: "9007199254740993" }, title: { dtype: "String", value: "tiny" } },
  axes: { cell: ["c1", "c2", "c3", "c4"], gene: ["A", "B", "MT-1"], donor: ["d1", "d2", "d3"], none: [] },
  vectors: {
    cell: {
      donor: { dtype: "String", values: ["d2", "d1", "", "d2"] },
      "donor.guess": { dtype: "String", values: ["d1", "d1", "d3", "d2"] },
      kind: { dtype: "String", values: ["b", "Z", "a", "b"] },
      size: { dtype: "Int16", values: [10, -2, 9, 10] },
      score: { dtype: "Float32", values: [0.5, 1.5, 2.5, "NaN"] },
      good: { dtype: "Bool", values: [true, false, true, true] },
      big: { dtype: "UInt64", values: ["9007199254740993", 1, 1, 1] },
    },
    donor: { age: { dtype: "UInt8", values: [30, 200, 70] } },
    gene: { marker: { dtype: "Bool", values: [true, true, false] } },
    none: { x: { dtype: "Float64", values: [] } },
  },
  matrices: [
    {
      rows: "cell",
      columns: "gene",
      name: "UMIs",
      dtype: "UInt8",
      sparse: true,
      values: [
        [1, 0, 3],
        [0, 0, 2],
        [5, 0, 0],
        [2, 4, 0],
      ],
    },
    {
      rows: "donor",
      columns: "donor",
      name: "kin",
      dtype: "Float64",
      values: [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    },
  ],
};

export const source = must(memorySource(DATA));

export const run = (query: string) => toJson(must(evaluateSync(query, source)));
export const fault = (query: string) => refusal(evaluateSync(query, source));
