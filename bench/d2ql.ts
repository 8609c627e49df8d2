import { type EvaluateOptions, evaluateSync, memorySource, type Source } from "querent/d2ql";
import { orThrow as must } from "../src/core/attempt.js";
import { benchRows, type Customer } from "./support/rows.js";

interface Opened {
  readonly source: Source;
  readonly customers: readonly Customer[];
}

const ask = (query: string, { source }: Opened, params?: EvaluateOptions["params"]) =>
  must(evaluateSync(query, source, { params, limits: { maxValues: 1e8 } })) as unknown[];

await benchRows<Opened>({
  name: "d2ql",
  open: (data) => ({ source: must(memorySource(data)), customers: data.customers }),
  queries: {
    filter: (it) => ask('orders | where amount > 500 and status = "paid" | select id, amount', it),
    projection: (it) => ask("orders | select id, region, amount * quantity as cost", it),
    grouping: (it) => ask("orders | group by region { n: count(), revenue: sum(amount) }", it),
    "top-k": (it) => ask("orders | order amount desc, id | limit 10 | select id, amount", it),
    // d2ql has no join, so the customers are a look-up table in a parameter. Making it is timed too.
    join: (it) =>
      ask("orders | select id, $Names[customer] as name", it, {
        Names: Object.fromEntries(it.customers.map(({ id, name }) => [id, name])),
      }),
  },
});
