/** The data and the tasks of the row benchmark. */

import { randomBelow } from "./random.js";

export type Order = {
  readonly id: string;
  /** The id of a customer. */
  readonly customer: string;
  readonly status: string;
  readonly region: string;
  readonly amount: number;
  readonly quantity: number;
};

export type Customer = { readonly id: string; readonly name: string; readonly country: string };

export type RowData = { readonly orders: readonly Order[]; readonly customers: readonly Customer[] };

export const TASKS = {
  filter: "{id, amount} of the orders whose amount is over 500 and whose status is 'paid'",
  projection: "{id, region, cost: amount * quantity} of every order",
  grouping: "{region, n: the number of orders, revenue: the sum of amount} of every region",
  "top-k": "{id, amount} of the first 10 orders by amount descending, then by id",
  join: "{id, name: the name of its customer} of every order",
} as const;

export type Task = keyof typeof TASKS;
export type Answer = readonly unknown[];
/** A peer leaves out a task that it cannot do at this size. */
export type Contender = { readonly [Name in Task]?: () => Answer | PromiseLike<Answer> };

const STATUSES = ["paid", "open", "shipped", "returned"];

/** The same rows every time: a customer for every 20 orders, 50 regions, and amounts in quarters below 1,000. */
export function generateRows(count: number): RowData {
  const below = randomBelow(1);
  const customers = Array.from({ length: count / 20 }, (_, i) => ({
    id: `c${i}`,
    name: `Customer ${i}`,
    country: `country ${below(30)}`,
  }));
  const orders = Array.from({ length: count }, (_, i) => ({
    id: `o${i}`,
    customer: `c${below(customers.length)}`,
    status: STATUSES[below(STATUSES.length)],
    region: `region ${below(50)}`,
    amount: below(4000) / 4,
    quantity: 1 + below(9),
  }));
  // Through JSON, so that strings and objects are laid out as those read from a file are.
  return JSON.parse(JSON.stringify({ orders, customers }));
}
