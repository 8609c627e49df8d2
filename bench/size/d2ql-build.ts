import { canonical, dataElements } from "querent/d2ql";

const query = dataElements
  .where((e) => e.domainType.eq("AGGREGATE").and(e.name.like("ANC")))
  .select("id", "name", (e) => e.categoryCombo.name.as("combo"))
  .limit(20);

console.log(canonical(query, { pretty: true }));
