import type { Result } from "neverthrow";
import { attempt } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { isObject } from "../../../core/json.js";
import type { Backend, Source } from "../../../eval/d2ql/source.js";
import { once } from "../../../eval/once.js";
import { HttpClient, type Service } from "../../http/client.js";
import type { HttpOptions } from "../../http/endpoint.js";
import { ENDPOINTS } from "./calls.js";
import { readList } from "./list.js";
import { readSchemas } from "./schemas.js";

/** How to reach a DHIS2 server. `url` is its base address, and `token` a personal access token. */
export interface Dhis2Options extends HttpOptions {
  /** The rows in one page of a list. Default: 1,000. */
  readonly pageSize?: number | undefined;
}

const SERVICE: Service = {
  name: "the DHIS2 server",
  tokenScheme: "ApiToken",
  explain: (body) =>
    isObject(body) ? [body.message, body.errorCode && `(${body.errorCode})`].filter(Boolean).join(" ") : undefined,
};

/**
 * A DHIS2 server as a source. Nothing is sent until a query runs, and it only reads.
 *
 * @example
 * dhis2Source({ url: "https://example.org/dhis", token: process.env.DHIS2_TOKEN });
 */
export function dhis2Source(options: Dhis2Options): Result<Source, QueryError> {
  return attempt(() => {
    const { pageSize = 1000, url } = options ?? {};
    if (!Number.isInteger(pageSize) || pageSize < 1)
      throw new QueryError("usage", "pageSize must be a whole number, 1 or more");
    // Without this header, a request that is not signed in is sent to the login page.
    const headers = { "x-requested-with": "XMLHttpRequest", ...options?.headers };
    const client = new HttpClient({ ...options, url: String(url).replace(/\/api(\/\d+)?\/?$/, ""), headers }, SERVICE);
    return { language: "d2ql", backend: backendOf(client, pageSize) };
  });
}

function backendOf(client: HttpClient, pageSize: number): Backend {
  const schemasOf = once(
    (run) => readSchemas(client, run),
    (schemas) => schemas !== undefined,
  );
  return {
    async resources(run) {
      const schemas = await schemasOf(run);
      return {
        names: schemas ? new Set(schemas.keys()) : undefined,
        read: (name, demand) => readList({ client, name, listed: schemas?.get(name), pageSize }, demand, run),
      };
    },
    call(name, args, run) {
      const { path, parameters, rows } = ENDPOINTS[name];
      const request = { path: ["api", path], query: args.flatMap(([key, value]) => parameters(key, value)) };
      return {
        steps: [{ kind: "read", text: `GET ${client.address(request)}` }],
        async *rows() {
          yield rows(await client.json(request, run));
        },
      };
    },
    async describe(run) {
      const schemas = await schemasOf(run);
      if (!schemas) throw new QueryError("server", "the DHIS2 server does not give its schemas at /api/schemas");
      return { schemas: new Map(Array.from(schemas, ([name, { type }]) => [name, type])) };
    },
  };
}
