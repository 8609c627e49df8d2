import { COUNT, canonical, EHR, from, OBSERVATION, param } from "querent/aql";

const query = from(EHR("e").contains(OBSERVATION("o", "openEHR-EHR-OBSERVATION.blood_pressure.v2")))
  .where(({ o }) => o.data.events.data.items.at("at0004").value.gte(param("min")))
  .select(({ e }) => ({ ehr: e.ehr_id.value, n: COUNT() }));

console.log(canonical(query, { pretty: true }));
