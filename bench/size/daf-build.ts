import { Axis, canonical, Log, Mean } from "querent/daf";

const query = Axis("cell")
  .beginNegatedMask("is_doublet")
  .endMask()
  .axis("gene")
  .lookupMatrix("UMIs")
  .eltwise(Log({ base: 2, eps: 1 }))
  .groupRowsBy("type")
  .reduceToRow(Mean());

console.log(canonical(query, { pretty: true }));
