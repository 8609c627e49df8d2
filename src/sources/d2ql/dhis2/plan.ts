/** Splits a pipeline into a list request and the stages that stay local. */
import type { OrderNode, Stage, WhereNode } from "../../../ast/d2ql/program-nodes.js";
import { bareName, termsOf } from "../../../ast/d2ql/shapes.js";
import type { Demand } from "../../../eval/d2ql/source.js";
import type { TypeSchema } from "../../../types/d2ql/description.js";
import { type Filter, filterOf, spanReferences } from "./filters.js";

export interface ListPlan {
  filters: readonly Filter[];
  junction: "and" | "or";
  order: readonly string[];
  skip: number;
  limit: number | undefined;
  /** The number of stages that the request does. */
  pushed: number;
  /** Why the next stage stays local, if it is of a kind that could be pushed. */
  reason?: string | undefined;
}

/** Servers refuse an address of more than about 8 kB, and a character may take three once it is encoded. */
const LONGEST_FILTERS = 6000;
const LARGEST_PAGE = 2 ** 31 - 1;

export function planList(demand: Demand, type: TypeSchema | undefined): ListPlan {
  const plan: ListPlan = { filters: [], junction: "and", order: [], skip: 0, limit: undefined, pushed: 0 };
  const take = <Type extends Stage["type"]>(
    wanted: Type,
    push: (stage: Stage & { type: Type }) => string | undefined,
  ): boolean => {
    const stage = demand.stages[plan.pushed];
    if (plan.reason || stage?.type !== wanted) return false;
    plan.reason = push(stage as Stage & { type: Type });
    if (!plan.reason) plan.pushed++;
    return true;
  };
  const fits = (count: number): string | undefined =>
    plan.skip + count > LARGEST_PAGE ? "DHIS2 has no page so large" : undefined;

  while (take("where", (stage) => pushFilters(plan, stage, demand, type)));
  take("order", (stage) => pushOrder(plan, stage, type));
  take("skip", ({ count }) => fits(count) ?? void Object.assign(plan, { skip: count }));
  take("limit", ({ count }) => fits(count) ?? void Object.assign(plan, { limit: count }));
  return plan;
}

function pushFilters(
  plan: ListPlan,
  { predicate }: WhereNode,
  demand: Demand,
  type: TypeSchema | undefined,
): string | undefined {
  const junction = termsOf(predicate, "or").length > 1 ? "or" : "and";
  if (plan.pushed > 0 && (junction === "or" || plan.junction === "or")) return "DHIS2 cannot mix and with or";
  const filters = [...plan.filters];
  for (const test of termsOf(predicate, junction)) {
    const filter = filterOf(test, demand, type);
    if (typeof filter === "string") return filter;
    filters.push(filter);
  }
  if (filters.reduce((sum, { text }) => sum + encodeURIComponent(text).length + 8, 0) > LONGEST_FILTERS)
    return "the filters are too long for an address";
  const runsInMemory = spanReferences(filters) || filters.some(({ mayRunInMemory }) => mayRunInMemory);
  if (junction === "or" && runsInMemory && filters.some(({ operator }) => operator === "ne"))
    return "in this or, DHIS2's ne would let nulls pass";
  Object.assign(plan, { filters, junction });
  return undefined;
}

function pushOrder(plan: ListPlan, { keys }: OrderNode, type: TypeSchema | undefined): string | undefined {
  const names = keys.map(({ by }) => bareName(by));
  if (names.some((name) => name === undefined || (type && !type.properties.get(name)?.isSortable))) {
    return "DHIS2 orders only by a resource's own stored properties";
  }
  plan.order = keys.map(({ direction }, i) => `${names[i]}:${direction}`);
  return undefined;
}

/** The parameters that choose the rows. */
export function filterParameters({ filters, junction }: ListPlan): [string, string][] {
  const guardsNulls = spanReferences(filters);
  const texts = filters.flatMap(({ text, operator, path }) =>
    guardsNulls && operator === "ne" ? [text, `${path.join(".")}:!null`] : text,
  );
  return [
    ...texts.map((text): [string, string] => ["filter", text]),
    ...(junction === "or" ? [["rootJunction", "OR"] as [string, string]] : []),
  ];
}
