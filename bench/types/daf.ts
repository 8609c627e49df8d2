import { each, type TypeCost } from "../support/type-cost.js";

const AXES = 100;
const near = (i: number, by: number): string => `axis${(i + by + AXES) % AXES}`;

const vectors = (i: number): string =>
  `axis${i}: { ${near(i, 1)}: "String"; label: "String"; flag: "Bool"; ${each(20, (j) => `v${i}_${j}: "Float32";`)} };`;
const matrices = (i: number): string =>
  `axis${i}: { ${each(5, (j) => `${near(i, j - 2)}: { UMIs: "UInt16"; fraction: "Float32" };`)} };`;

export const cost: TypeCost = {
  setup: `
    import { Clamp, forSchema, Log, Max, Mean, Quantile, Sum } from "querent/daf";
    type Data = { scalars: { version: "Int64" }; vectors: { ${each(AXES, vectors)} }; matrices: { ${each(AXES, matrices)} } };
    const { Axis, LookupScalar, LookupVector, LookupMatrix } = forSchema<Data>();`,
  queries: [
    [
      'Axis("axis0")',
      '.lookupVector("axis1")',
      '.ifNot("none")',
      '.lookupVector("axis2")',
      '.lookupVector("v2_3")',
      ".reduce(Mean())",
    ],
    [
      'Axis("axis0")',
      '.beginMask("v0_1")',
      ".isGreater(60)",
      '.andNegatedMask("label")',
      '.isEqual("x")',
      ".endMask()",
      '.lookupVector("v0_2")',
      ".ifMissing(0)",
    ],
    [
      'Axis("axis0")',
      '.axis("axis1")',
      '.lookupMatrix("UMIs")',
      ".eltwise(Log({ base: 2, eps: 1 }))",
      '.groupRowsBy("axis1")',
      ".asAxis()",
      ".reduceToRow(Quantile({ p: 0.9 }))",
      '.reduceToColumn(Sum({ type: "Float64" }))',
    ],
    [
      'Axis("axis0")',
      '.lookupMatrix("UMIs")',
      '.axis("axis1")',
      '.isEqual("e")',
      ".eltwise(Clamp({ min: 0.5 }))",
      '.groupBy("label")',
      ".reduce(Max())",
    ],
    ['Axis("axis0")', '.lookupVector("label")', '.countBy("flag")'],
    ['LookupVector("v7_1")', '.axis("axis7")', '.isEqual("e")'],
    ['LookupMatrix("UMIs")', '.axis("axis7")', '.isEqual("e")', '.axis("axis8")', '.isEqual("f")'],
    ['LookupScalar("version")', ".ifMissing(0)"],
  ],
  longChain: `Axis("axis0")${each(10, (i) => `.beginMask("v${i}_0").isGreater(1).orMask("flag").endMask().lookupVector("axis${i + 1}")`)}.lookupVector("v10_0")`,
};
