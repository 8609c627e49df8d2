import { evaluateSync, memorySource, type Source } from "querent/qql";
import { must } from "../tests/support/results.js";
import { benchRows } from "./support/rows.js";

const model = {
  classes: {
    orders: {
      key: "id",
      properties: {
        id: "Text",
        customer: "Text",
        status: "Text",
        region: "Text",
        amount: "Decimal",
        quantity: "Integer",
      },
      relations: { buyer: { one: "customers", by: "customer" } },
    },
    customers: { key: "id", properties: { id: "Text", name: "Text", country: "Text" } },
  },
} as const;

const ask = (query: string) => (source: Source) => must(evaluateSync(query, source, { limits: { maxValues: 1e8 } }));

await benchRows<Source>({
  name: "QQL",
  open: (objects) => must(memorySource({ model, objects })),
  queries: {
    filter: ask("orders { id; amount; where amount > 500 and status = 'paid' }"),
    projection: ask("orders { id; region; cost:= amount * quantity }"),
    grouping: ask("group orders { by region; region; n:= Count; revenue:= amount.Sum }"),
    "top-k": ask("orders { id; amount; orderby { amount desc; id } limit 10 }"),
    join: ask("orders { id; name:= buyer.name }"),
  },
});
