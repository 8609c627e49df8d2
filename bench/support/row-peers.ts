/** The tasks of the row benchmark in plain JavaScript and in each peer. Loading data and compiling are not timed. */
import alasql from "alasql";
import * as aq from "arquero";
import jsonata from "jsonata";
import type { Answer, Contender, Order, RowData, Task } from "./row-data.js";

/** One pass for each task, with no array in between: top-k keeps the best ten and does not sort the orders. */
export function handWritten({ orders, customers }: RowData): Record<Task, () => Answer> {
  return {
    filter() {
      const rows = [];
      for (const { id, amount, status } of orders) if (amount > 500 && status === "paid") rows.push({ id, amount });
      return rows;
    },
    projection: () => orders.map(({ id, region, amount, quantity }) => ({ id, region, cost: amount * quantity })),
    grouping() {
      const groups = new Map<string, { region: string; n: number; revenue: number }>();
      for (const { region, amount } of orders) {
        const group = groups.get(region);
        if (group) {
          group.n++;
          group.revenue += amount;
        } else groups.set(region, { region, n: 1, revenue: amount });
      }
      return [...groups.values()];
    },
    "top-k"() {
      const beats = (a: Order, b: Order): boolean => a.amount > b.amount || (a.amount === b.amount && a.id < b.id);
      const best: Order[] = [];
      for (const order of orders) {
        if (best.length === 10 && !beats(order, best[9]!)) continue;
        best.splice(best.findLastIndex((other) => beats(other, order)) + 1, 0, order);
        best.length = Math.min(best.length, 10);
      }
      return best.map(({ id, amount }) => ({ id, amount }));
    },
    join() {
      const byId = new Map(customers.map((customer) => [customer.id, customer]));
      return orders.map(({ id, customer }) => ({ id, name: byId.get(customer)?.name }));
    },
  };
}

function withAlasql({ orders, customers }: RowData): Contender {
  const query = (sql: string) => (): Answer => alasql(sql, [orders, customers]) as Answer;
  return {
    filter: query("SELECT id, amount FROM ? WHERE amount > 500 AND status = 'paid'"),
    projection: query("SELECT id, region, amount * quantity AS cost FROM ?"),
    grouping: query("SELECT region, COUNT(*) AS n, SUM(amount) AS revenue FROM ? GROUP BY region"),
    "top-k": query("SELECT id, amount FROM ? ORDER BY amount DESC, id LIMIT 10"),
    join: query("SELECT o.id, c.name FROM ? AS o JOIN ? AS c ON o.customer = c.id"),
  };
}

function withArquero(data: RowData): Contender {
  const orders = aq.from(data.orders as Order[]);
  const customers = aq.from([...data.customers]).select({ id: "customer" }, "name");
  return {
    filter: () => orders.filter("d => d.amount > 500 && d.status === 'paid'").select("id", "amount").objects(),
    projection: () => orders.derive({ cost: "d => d.amount * d.quantity" }).select("id", "region", "cost").objects(),
    grouping: () =>
      orders
        .groupby("region")
        .rollup({ n: aq.op.count(), revenue: aq.op.sum("amount") })
        .objects(),
    "top-k": () => orders.orderby(aq.desc("amount"), "id").select("id", "amount").objects({ limit: 10 }),
    join: () => orders.lookup(customers, "customer", "name").select("id", "name").objects(),
  };
}

function withJsonata(data: RowData): Contender {
  const query = (text: string): (() => Promise<Answer>) => {
    const expression = jsonata(text);
    return () => expression.evaluate(data);
  };
  return {
    filter: query(`orders[amount > 500 and status = "paid"].{"id": id, "amount": amount}`),
    projection: query(`orders.{"id": id, "region": region, "cost": amount * quantity}`),
    grouping: query(`orders{region: {"region": (region)[0], "n": $count(id), "revenue": $sum(amount)}}.*`),
    "top-k": query(`orders^(>amount, id)[[0..9]].{"id": id, "amount": amount}`),
    join: query(`($names := customers{id: name}; orders.{"id": id, "name": $lookup($names, customer)})`),
  };
}

export const PEERS: Readonly<Record<string, (data: RowData) => Contender>> = {
  AlaSQL: withAlasql,
  Arquero: withArquero,
  JSONata: withJsonata,
};
