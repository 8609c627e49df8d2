import {
  alias,
  COMPOSITION,
  COUNT,
  EHR,
  evaluateSync,
  from,
  OBSERVATION,
  type Path,
  param,
  type Source,
} from "querent/aql";
import { expectError, expectType } from "tsd";

declare const source: Source;

const systolic = (o: Path<"OBSERVATION">) => o.data.events.data.items.at("at0004").value.as("DV_QUANTITY").magnitude;
const start = from(EHR("e").contains(OBSERVATION("o", "openEHR-EHR-OBSERVATION.blood_pressure.v2")));
const high = start
  .where(({ o }) => systolic(o).gte(param("min")))
  .select(({ e, o }) => ({ ehr: e.ehr_id.value, systolic: systolic(o) }));

expectType<{ ehr: string | null; systolic: number | null }[]>(
  evaluateSync(high, source, { params: { min: 1 } })
    ._unsafeUnwrap()
    .objects(),
);

const counted = evaluateSync(
  start.select(({ e }) => [e.ehr_id.value, alias(COUNT(), "n")]),
  source,
)._unsafeUnwrap();
expectType<[string | null, number][]>(counted.rows);
expectType<number>(counted.objects()[0]!.n);

expectError(evaluateSync(high, source));
expectError(evaluateSync(high, source, { params: { max: 1 } }));
expectError(
  evaluateSync(
    from(COMPOSITION("c", param("id"))).select(({ c }) => [c]),
    source,
  ),
);
expectError(start.where(({ c }) => c.exists()));
expectError(start.where(({ e }) => e.content.exists()));
expectError(start.where(({ o }) => systolic(o).eq("high")));
expectError(start.select(({ e }) => [systolic(e)]));
