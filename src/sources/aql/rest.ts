/** openEHR's REST Query API. */
import type { Result } from "neverthrow";
import { classExpression, column, select } from "../../ast/aql/constructors.js";
import type { Ast } from "../../ast/aql/nodes.js";
import { path } from "../../ast/aql/values.js";
import { canonical } from "../../canonical/aql/print.js";
import { attempt } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json, sameJson } from "../../core/json.js";
import { validator } from "../../core/validate.js";
import { isOneGroup } from "../../eval/aql/output.js";
import type { Server, Source, Store } from "../../eval/aql/source.js";
import type { PlanStep } from "../../eval/plan.js";
import type { Run } from "../../eval/run.js";
import { HttpClient } from "../http/client.js";
import type { HttpOptions } from "../http/endpoint.js";
import { HOME_ID } from "./memory.js";
import { EhrSet } from "./records.js";
import { storeOf } from "./store.js";

/** The options of {@link restSource}. `url` ends in `/v1`, as in `https://example.org/ehrbase/rest/openehr/v1`. */
export interface RestOptions extends HttpOptions {
  /** Fetches this many rows at a time. A query then needs an ORDER BY that leaves no ties. Default: one request. */
  readonly pageSize?: number | undefined;
}

const NAME = "the openEHR server";
const REPLY = `the reply of ${NAME}`;
const ROUTE = ["query", "aql"];
/** How many compositions a server's archetypes are learnt from. */
const SAMPLE_SIZE = 200;

const readResultSet = /* @__PURE__ */ validator((type) => type({ rows: "unknown[][]" }), "server");

/** A source that sends each query to an openEHR server, as canonical text with its parameters beside it. */
export function restSource(options: RestOptions): Result<Source, QueryError> {
  return attempt(() => ({ language: "aql", backend: new RestServer(options) }));
}

function explainFailure(body: unknown): string | undefined {
  if (!isObject(body)) return undefined;
  const words = [body.message ?? body.error, body.validationErrors].flat();
  return words.filter((each) => typeof each === "string").join("; ");
}

class RestServer implements Server {
  readonly kind = "server";
  private readonly client: HttpClient;
  private readonly pageSize: number | undefined;

  constructor(options: RestOptions) {
    this.client = new HttpClient(options, { name: NAME, explain: explainFailure });
    this.pageSize = options.pageSize;
    if (this.pageSize !== undefined && !(Number.isSafeInteger(this.pageSize) && this.pageSize > 0)) {
      throw new QueryError("usage", "pageSize must be a whole number, 1 or more");
    }
  }

  steps(ast: Ast): PlanStep[] {
    const size = this.pageSizeFor(ast);
    const means = ast.limit === undefined ? "offset and fetch" : "LIMIT and OFFSET";
    const text = `POST ${this.client.address({ path: ROUTE })}\n${canonical(ast, { pretty: true })}`;
    return [{ kind: "pushed", text, reason: size ? `in pages of ${size} rows, by ${means}` : "in one request" }];
  }

  async rows(ast: Ast, parameters: Readonly<Record<string, Json>>, run: Run): Promise<Json[][]> {
    const given = Object.keys(parameters).length > 0 ? { query_parameters: parameters } : {};
    const ask = (body: object): Promise<Json[][]> => this.ask({ ...body, ...given }, ast.columns.length, run);
    const size = this.pageSizeFor(ast);
    if (!size) return ask({ q: canonical(ast) });
    const { limit = Number.POSITIVE_INFINITY, offset = 0 } = ast;
    const rows: Json[][] = [];
    // A server may send fewer rows than were asked for, so only an empty page is the end.
    for (let previous: Json[][] | undefined; previous?.length !== 0 && rows.length < limit; ) {
      const fetch = Math.min(size, limit - rows.length);
      const page: Json[][] = await ask(
        ast.limit === undefined
          ? { q: canonical(ast), offset: rows.length, fetch }
          : { q: canonical(select({ ...ast, limit: fetch, offset: offset + rows.length })) },
      );
      if (page.length > fetch || (page.length < fetch && sameJson(page, previous))) {
        throw new QueryError("server", `${NAME} does not heed paging`, { hint: "leave out the option pageSize" });
      }
      for (const row of page) rows.push(row);
      run.progress({ done: rows.length, unit: "rows" });
      previous = page;
    }
    return rows;
  }

  async sample(run: Run): Promise<Store> {
    const from = classExpression("COMPOSITION", { variable: "c" });
    const ast = select({
      columns: [column(path("c", undefined, []))],
      from,
      limit: Math.min(SAMPLE_SIZE, this.pageSize ?? SAMPLE_SIZE),
    });
    const ehrs = new EhrSet();
    ehrs.add((await this.rows(ast, {}, run)).flat(), REPLY, HOME_ID);
    return storeOf(ehrs.all, run.limits.maxDepth);
  }

  /** The size of a page, if the query is paged. The API forbids `fetch` with TOP. */
  private pageSizeFor({ columns, top, limit, orderBy }: Ast): number | undefined {
    const size = this.pageSize;
    if (!size || top !== undefined || (limit !== undefined && limit <= size) || isOneGroup(columns)) return undefined;
    if (orderBy) return size;
    throw new QueryError("usage", "without ORDER BY, pages may repeat or miss rows", {
      hint: "add an ORDER BY that leaves no ties, or leave out the option pageSize",
    });
  }

  private async ask(body: object, width: number, run: Run): Promise<Json[][]> {
    const { rows } = readResultSet(await this.client.json({ path: ROUTE, body }, run), REPLY);
    const odd = rows.find((row) => row.length !== width);
    if (odd) throw new QueryError("server", `${REPLY} has a row of ${odd.length} cells, where the query has ${width}`);
    run.hold(rows.length * width);
    return rows as Json[][];
  }
}
