import { QueryError } from "../../core/error.js";

/** How to reach a server. */
export interface HttpOptions {
  /** The base address. A user name and password in it are taken out and used as `username` and `password`. */
  readonly url: string | URL;
  /** An access token, sent in the `Authorization` header. */
  readonly token?: string | undefined;
  /** The user name for Basic authentication. */
  readonly username?: string | undefined;
  /** The password for Basic authentication. */
  readonly password?: string | undefined;
  /** More headers for every request. Like the credentials, they are sent to no other host. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Used in place of the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** How long the server may stay silent, before its reply or within it. Default: 120,000. */
  readonly requestTimeoutMs?: number | undefined;
  /** How often to try again after a 429 or 503. Default: 3. */
  readonly retries?: number | undefined;
}

/** A base address and what proves the user to it. */
export interface Endpoint {
  /** Without credentials. */
  readonly base: URL;
  /** The user's headers and `Authorization`. */
  readonly headers: Readonly<Record<string, string>>;
  /** Hides the credentials in text that a server or `fetch` wrote. */
  redact(text: string): string;
}

/** Shorter values would blot out ordinary words and digits. */
const SHORTEST_SECRET = 4;

export function readEndpoint(options: HttpOptions, tokenScheme: string): Endpoint {
  const base = readUrl(options?.url);
  const { token, username = decoded(base.username), password = decoded(base.password) } = options;
  base.username = base.password = base.hash = "";
  if (token && username) throw new QueryError("usage", "give either a token or a username and password, not both");
  if (password && !username) throw new QueryError("usage", "a password needs a username");

  const basic = username && btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)));
  const headers = Object.fromEntries(Object.entries(options.headers ?? {}).map(checkedHeader));
  if (token || basic) {
    headers.authorization = checkedHeader([
      "authorization",
      token ? `${tokenScheme} ${token.trim()}` : `Basic ${basic}`,
    ])[1];
  }
  const secrets = [token?.trim(), basic, password, ...base.searchParams.values(), ...secretParts(headers)]
    .filter((secret): secret is string => secret !== undefined && secret.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  return { base, headers, redact: (text) => secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text) };
}

function readUrl(url: string | URL): URL {
  try {
    // In a page, an address may be relative to it.
    const parsed = new URL(url ?? "invalid:", globalThis.location?.href);
    if (/^https?:$/.test(parsed.protocol)) return parsed;
  } catch {
    // Refused below. The address is not repeated, as it may hold a password.
  }
  throw new QueryError("usage", "url must be an address that starts with http:// or https://");
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `fetch` would refuse a bad header too, but with its value in the message. */
function checkedHeader([name, value]: readonly [string, string]): [string, string] {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && typeof value === "string" && /^[\t\x20-\x7e\x80-\xff]*$/.test(value)) {
    return [name.toLowerCase(), value];
  }
  throw new QueryError("usage", `the header ${JSON.stringify(name)} holds a character that HTTP cannot carry`);
}

function secretParts(headers: Readonly<Record<string, string>>): string[] {
  return Object.entries(headers)
    .filter(([name]) => !/^(accept|content-|user-agent|prefer|cache-control|x-requested-with)/.test(name))
    .flatMap(([, value]) => [value, value.replace(/^\w+ /, "")]);
}
