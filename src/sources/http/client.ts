import { messageOf } from "../../core/attempt.js";
import type { Budget } from "../../core/budget.js";
import { QueryError } from "../../core/error.js";
import { checkDepth, isObject, type Json } from "../../core/json.js";
import { type Endpoint, type HttpOptions, readEndpoint } from "./endpoint.js";
import { exchange, pause, Silence } from "./exchange.js";
import {
  type Diagnosis,
  diagnose,
  type Reply,
  replyError,
  retryAfterMs,
  SIGN_IN_HINT,
  textOf,
  tryJson,
} from "./replies.js";

/** What differs between kinds of server. */
export interface Service {
  /** For messages, as in `"the DHIS2 server"`. */
  readonly name: string;
  /** The word before a token in `Authorization`. Default: `Bearer`. */
  readonly tokenScheme?: string;
  /** The words of a JSON error body. Default: its `message`. */
  readonly explain?: (body: unknown) => string | undefined;
  /** Follows a redirect to another host, without the credentials, as object stores need. */
  readonly followsElsewhere?: boolean;
}

export interface HttpRequest {
  /** The segments below the base address. Each is encoded, and stays one segment. */
  readonly path: readonly string[];
  readonly query?: readonly (readonly [name: string, value: string])[];
  /** In lower case. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON by POST. Without it the method is GET. */
  readonly body?: unknown;
  /** Statuses besides 2xx that are replies and not failures, such as 404 for an optional file. */
  readonly allow?: readonly number[];
}

const DEFAULT_SILENCE_MS = 120_000;
const DEFAULT_RETRIES = 3;
const FIRST_BACKOFF_MS = 250;
/** A server that asks for a longer wait is reported instead. */
const LONGEST_WAIT_MS = 60_000;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Leaves the punctuation that is legal in a URL and common in these APIs, so that a request can be read. */
const encoded = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(/%(24|2C|3A)/g, decodeURIComponent);

/** The HTTP behaviour of every remote source. Its fields are private, so that logging a source shows no credentials. */
export class HttpClient {
  readonly #endpoint: Endpoint;
  readonly #options: HttpOptions;
  readonly #service: Service;

  constructor(options: HttpOptions, service: Service) {
    this.#endpoint = readEndpoint(options, service.tokenScheme ?? "Bearer");
    this.#options = options;
    this.#service = service;
  }

  /** The address of a request, for plans and messages: without credentials, or the base address's own query. */
  address({ path, query = [] }: Pick<HttpRequest, "path" | "query">): string {
    const unsafe = path.find((segment) => segment === "." || segment === "..");
    if (unsafe) throw new QueryError("forbidden", `"${unsafe}" cannot be a name on ${this.#service.name}`);
    const { origin, pathname } = this.#endpoint.base;
    const search = query.map(([name, value]) => `${encoded(name)}=${encoded(value)}`).join("&");
    return [origin + pathname.replace(/\/$/, ""), ...path.map(encoded)].join("/") + (search && `?${search}`);
  }

  /** The JSON of a successful reply. */
  async json(request: HttpRequest, budget: Budget): Promise<Json> {
    const reply = await this.send({ ...request, headers: { accept: "application/json", ...request.headers } }, budget);
    const value = tryJson(textOf(reply));
    if (value === undefined) throw this.#failure(request, diagnose(reply, undefined));
    checkDepth(value, budget.limits.maxDepth, `the reply of ${this.#service.name}`);
    return value as Json;
  }

  /** A successful reply, after any redirects and retries. */
  async send(request: HttpRequest, budget: Budget): Promise<Reply> {
    for (let retry = 0; ; retry++) {
      const reply = await this.#follow(request, budget);
      const { status } = reply;
      if ((status >= 200 && status < 300) || request.allow?.includes(status)) return reply;
      const diagnosis = diagnose(reply, this.#service.explain);
      if (status !== 429 && status !== 503) throw this.#failure(request, diagnosis);
      const wait = retryAfterMs(reply.headers) ?? Math.min(FIRST_BACKOFF_MS * 2 ** retry, LONGEST_WAIT_MS);
      if (wait > LONGEST_WAIT_MS) {
        throw this.#failure(request, { ...diagnosis, hint: `it asks for a wait of ${Math.ceil(wait / 1000)} seconds` });
      }
      if (!(retry < (this.#options.retries ?? DEFAULT_RETRIES))) {
        throw this.#failure(request, { ...diagnosis, hint: `it was still busy at try ${retry + 1}` });
      }
      await pause(wait, budget);
    }
  }

  /** Redirects are followed here, since `fetch` would carry the user's own headers, and the query, to another host. */
  async #follow(request: HttpRequest, budget: Budget): Promise<Reply> {
    const { base } = this.#endpoint;
    let url = new URL(this.address(request));
    url.search = [base.search.slice(1), url.search.slice(1)].filter(Boolean).join("&");
    for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
      const reply = await this.#exchange(request, url, budget);
      // A browser hides a redirect's status and target.
      if (reply.status === 0)
        throw this.#failure(request, {
          code: "auth",
          problem: "redirected, perhaps to a login page",
          hint: SIGN_IN_HINT,
        });
      const location = REDIRECTS.includes(reply.status) && reply.headers.get("location");
      if (!location || !URL.canParse(location, url.href)) return reply;
      url = new URL(location, url);
      const refusal = this.#refuseRedirect(url);
      if (refusal) throw this.#failure(request, refusal);
    }
    throw this.#failure(request, { code: "server", problem: `redirected more than ${MOST_REDIRECTS} times` });
  }

  #refuseRedirect(url: URL): Diagnosis | undefined {
    const { base } = this.#endpoint;
    const detail = url.origin + url.pathname;
    const isLogin = /log-?in|sign-?in|\/(oauth2?|sso|authorize|openid-connect)\b/i.test(url.pathname);
    if (isLogin && !this.#service.followsElsewhere) {
      return { code: "auth", problem: "redirected to a login page", detail, hint: SIGN_IN_HINT };
    }
    if (url.origin === base.origin || (this.#service.followsElsewhere && /^https?:$/.test(url.protocol)))
      return undefined;
    const hint = "credentials go to no other host; if the server has moved, use its new address";
    return { code: "server", problem: "redirected to another host", detail, hint };
  }

  async #exchange(request: HttpRequest, url: URL, budget: Budget): Promise<Reply> {
    const { base, headers } = this.#endpoint;
    const { fetch: send = fetch, requestTimeoutMs = DEFAULT_SILENCE_MS } = this.#options;
    const isPost = request.body !== undefined;
    const init: RequestInit = {
      method: isPost ? "POST" : "GET",
      headers: {
        ...(isPost && { "content-type": "application/json" }),
        ...(url.origin === base.origin && headers),
        ...request.headers,
      },
      body: isPost ? JSON.stringify(request.body) : null,
      redirect: this.#service.followsElsewhere && Object.keys(headers).length === 0 ? "follow" : "manual",
    };
    try {
      return await exchange(send, url, init, requestTimeoutMs, budget);
    } catch (thrown) {
      if (thrown instanceof QueryError) throw thrown;
      if (thrown instanceof Silence) {
        const problem = `timed out, silent for ${requestTimeoutMs} ms`;
        throw this.#failure(request, { code: "network", problem, hint: "the option requestTimeoutMs allows longer" });
      }
      // What was thrown is not kept as the cause: it may hold the request, credentials and all.
      const reason = isObject(thrown) && thrown.cause !== undefined ? thrown.cause : thrown;
      const detail = messageOf(reason) || (isObject(reason) ? String(reason.code) : "");
      throw this.#failure(request, { code: "network", problem: "could not be reached, or hung up", detail });
    }
  }

  #failure({ path }: HttpRequest, diagnosis: Diagnosis): QueryError {
    return replyError(`${this.#service.name} (${this.address({ path })})`, diagnosis, this.#endpoint.redact);
  }
}
