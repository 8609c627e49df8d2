/** Reads a metadata resource. */
import { printStage } from "../../../canonical/d2ql/print.js";
import { QueryError } from "../../../core/error.js";
import { getOwn, type JsonObject } from "../../../core/json.js";
import { validator } from "../../../core/validate.js";
import type { Rows } from "../../../eval/d2ql/operator.js";
import type { Demand, Reading } from "../../../eval/d2ql/source.js";
import type { PlanStep } from "../../../eval/plan.js";
import type { Run } from "../../../eval/run.js";
import type { HttpClient, HttpRequest } from "../../http/client.js";
import { fieldsFor } from "./fields.js";
import { filterParameters, type ListPlan, planList } from "./plan.js";
import type { Listed } from "./schemas.js";

export interface List {
  readonly client: HttpClient;
  readonly name: string;
  readonly listed: Listed | undefined;
  readonly pageSize: number;
}

const checkPage = /* @__PURE__ */ validator(
  (type) => type({ "pager?": { "page?": "number", "pageCount?": "number", "total?": "number >= 0" } }),
  "server",
);

export function readList(list: List, demand: Demand, run: Run): Reading {
  const { client, name, listed } = list;
  const plan = planList(demand, listed?.type);
  const { skip, limit } = plan;
  const stages = demand.stages.slice(plan.pushed);
  const isCount = stages[0]?.type === "count";
  const isPaged = limit === undefined && !isCount;
  // DHIS2 adds no tie-breaker to an order, and without one a row could be on two pages.
  const needsTieBreaker = isPaged && plan.order.length > 0 && !plan.order.some((key) => key.startsWith("id:"));
  const order = isCount ? [] : plan.order.concat(needsTieBreaker ? "id:asc" : []);
  const fields = isCount ? "id" : fieldsFor(stages, demand, listed?.type, run);
  const request = (page: number): HttpRequest => ({
    path: ["api", ...(listed?.endpoint ?? [name])],
    query: [
      ["fields", fields],
      ...filterParameters(plan),
      ...(order.length > 0 ? [["order", order.join()] as const] : []),
      ["page", String(page)],
      ["pageSize", String(isCount ? 1 : isPaged ? list.pageSize : skip + limit!)],
    ],
  });

  const pushed = demand.stages
    .slice(0, plan.pushed)
    .map((stage): PlanStep => ({ kind: "pushed", text: printStage(stage) }));
  const read: PlanStep =
    limit === 0
      ? { kind: "read", text: `nothing of ${name}`, steps: pushed }
      : {
          kind: "read",
          text: `GET ${client.address(request(1))}`,
          ...(isPaged && { reason: "and each later page" }),
          steps: pushed,
        };
  if (isCount) {
    async function* total(): AsyncGenerator<Rows> {
      yield [limit === 0 ? 0 : await countOf(list, request(1), plan, run)];
    }
    const steps: PlanStep[] = [read, { kind: "local", text: "count", reason: "from the pager's total" }];
    return { steps, stages: stages.slice(1), rows: total };
  }
  const reasons = new Map(plan.reason && stages[0] ? [[stages[0], plan.reason]] : []);
  return { steps: [read], stages, reasons, rows: () => pages(list, request, plan, run) };
}

async function pageOf({ client, name }: List, request: HttpRequest, run: Run) {
  const body = await client.json(request, run);
  const { pager } = checkPage(body, `the DHIS2 server's list of ${name}`);
  const rows = getOwn(body as JsonObject, name);
  if (!Array.isArray(rows)) throw new QueryError("server", `the DHIS2 server's reply holds no list of ${name}`);
  return { pager, rows: rows as Rows };
}

async function countOf(list: List, request: HttpRequest, { skip, limit }: ListPlan, run: Run): Promise<number> {
  const { pager, rows } = await pageOf(list, request, run);
  if (pager && pager.total === undefined)
    throw new QueryError("server", `the DHIS2 server does not tell the total of ${list.name}`);
  return Math.min(limit ?? Number.POSITIVE_INFINITY, Math.max(0, (pager?.total ?? rows.length) - skip));
}

/** A server may give smaller pages than were asked for, and gives its last again when asked for one past it. */
async function* pages(
  list: List,
  request: (page: number) => HttpRequest,
  { skip, limit }: ListPlan,
  run: Run,
): AsyncGenerator<Rows> {
  const end = skip + (limit ?? Number.POSITIVE_INFINITY);
  for (let page = 1, seen = 0; seen < end && limit !== 0; page++) {
    const { pager, rows } = await pageOf(list, request(page), run);
    if ((pager?.page ?? page) < page) return;
    yield rows.slice(Math.max(skip - seen, 0), end - seen);
    seen += rows.length;
    run.progress({
      done: Math.min(seen, end),
      total: pager?.total === undefined ? undefined : Math.min(pager.total, end),
      unit: "rows",
    });
    if (!pager || rows.length === 0 || page >= (pager.pageCount ?? Number.POSITIVE_INFINITY)) return;
  }
}
