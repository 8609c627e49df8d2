import { each, type TypeCost } from "../support/type-cost.js";

const archetype = (i: number): string =>
  `declare function a${i}(o: Path<"OBSERVATION">): { ${each(20, (j) => `v${j}: Path<"DV_QUANTITY">;`)} };`;
const START = 'from(EHR("e").contains(COMPOSITION("c")).contains(OBSERVATION("o", "a-b-OBSERVATION.c.v1")))';

export const cost: TypeCost = {
  setup: `import { AVG, COMPOSITION, COUNT, EHR, from, OBSERVATION, type Path, param } from "querent/aql"; ${each(100, archetype)}`,
  queries: [
    [
      START,
      '.where(({ o }) => a1(o).v2.magnitude.gte(param("min")))',
      ".select(({ e, o }) => ({ ehr: e.ehr_id.value, v: a1(o).v3.magnitude }))",
      ".orderBy(({ c }) => c.context.start_time.desc())",
      ".limit(5)",
    ],
    [
      START,
      '.where(({ c }) => c.name.value.like("a*").and(c.context.start_time.lt("2024")))',
      ".select(({ c, o }) => [c.name.value, COUNT(), AVG(a2(o).v1)])",
    ],
  ],
  longChain: `${START}${each(49, (i) => `.where(({ o }) => a${i}(o).v1.gt(param("p${i}")))`)}.select(({ o }) => [o])`,
};
