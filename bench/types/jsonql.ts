import { each, type TypeCost } from "../support/type-cost.js";

const kind = (i: number): string =>
  `interface C${i} { name: string; tags: string[]; next: Ref<C${(i + 1) % 100}>; ${each(20, (j) => `v${j}?: number;`)} }`;
const START = "object((s: Subject<C1>) => ({ name: s.name, v: s.v1.maybe() }))";

export const cost: TypeCost = {
  setup: `import { array, count, object, type Ref, type Subject } from "querent/jsonql"; ${each(100, kind)}`,
  queries: [
    [START, '.where((s) => s.v2.gt(1).and(s.next.name.eq("x")))', ".orderBy((s) => s.v3.desc())", ".limit(5)"],
    ["array((s: Subject<C2>) => [s.tags, count(), s.v1.sum()])", ".groupBy((s) => s.tags)", ".depth(1)"],
  ],
  longChain: `${START}${each(50, (i) => `.where((s) => s.v${i % 20}.gt(${i}))`)}`,
};
