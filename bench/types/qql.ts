import { each, type TypeCost } from "../support/type-cost.js";

const declared = (i: number): string =>
  `C${i}: { key: "Id", properties: { Id: "Integer", Name: "Text", ${each(20, (j) => `V${j}: "Decimal",`)} },
    relations: { Next: { one: "C${(i + 1) % 100}", by: "Id" }, Many: { many: "C${(i + 2) % 100}", by: "Id" } } },`;

export const cost: TypeCost = {
  setup: `import { forModel } from "querent/qql"; const model = { classes: { ${each(100, declared)} } } as const;`,
  queries: [
    [
      "forModel(model).C1",
      '.where((c) => c.V1.gt(1).and(c.Name.eq("x")))',
      '.select((c) => [c.Name, c.Many.limit(10).as("Sample")])',
      ".orderBy((c) => c.Next.V2.desc())",
      ".limit(5)",
    ],
    [
      "forModel(model).C2",
      ".groupBy((c) => c.Name)",
      ".select((g) => [g.Name, g.count(), g.V1.sum()])",
      ".having((g) => g.count().gt(1))",
    ],
  ],
  longChain: `forModel(model).C1${each(50, (i) => (i % 2 === 0 ? `.where((c) => c.V${i % 20}.gt(${i}))` : `.select((c) => c.V1.as("x${i}"))`))}`,
};
