import { each, type TypeCost } from "../support/type-cost.js";

const type = (i: number): string =>
  `interface T${i} { id: string; kind: "A" | "B"; next?: T${(i + 1) % 100}; many: T${(i + 2) % 100}[]; ${each(20, (j) => `v${j}?: number;`)} }`;

export const cost: TypeCost = {
  setup: `import { resource } from "querent/d2ql"; ${each(100, type)}`,
  queries: [
    [
      'resource<T0>("t")',
      '.where((e) => e.kind.eq("A").and(e.v1.gt(3)))',
      '.select("id", "v2", (e) => e.next.id.as("next"))',
      '.order("id")',
      ".limit(5)",
    ],
    [
      'resource<T0>("t")',
      ".where((e) => e.many.exists((m) => m.v3.lt(1)))",
      ".transform((e) => ({ id: e.id, n: e.many.count() }))",
      ".count()",
    ],
    [
      'resource<T0>("t")',
      '.groupBy("kind", (rows) => ({ n: rows.count(), total: rows.sum(rows.v1) }))',
      ".fold((rows) => ({ all: rows }))",
    ],
  ],
  longChain: `resource<T0>("t")${each(25, () => '.where((e) => e.v1.gt(1)).select("id", "v1")')}`,
};
