import { type ErrorCode, QueryError } from "../../core/error.js";
import { isObject } from "../../core/json.js";

/** A reply, read whole. */
export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** What a reply that cannot be used means. */
export interface Diagnosis {
  readonly code: ErrorCode;
  /** Completes "the server …". */
  readonly problem: string;
  /** The server's own words. */
  readonly detail?: string | undefined;
  readonly hint?: string | undefined;
}

const LONGEST_DETAIL = 500;
export const SIGN_IN_HINT = "check the token, or the username and password";

export const textOf = (reply: Reply): string => new TextDecoder().decode(reply.bytes);

export function diagnose(reply: Reply, explain: ((body: unknown) => string | undefined) | undefined): Diagnosis {
  const { status } = reply;
  const text = new TextDecoder().decode(reply.bytes.subarray(0, 65_536));
  const refused = status === 401 || status === 403;
  const failed = { code: refused ? "auth" : "server", hint: refused ? SIGN_IN_HINT : undefined } as const;
  if (/^\s*<(!doctype\s+html|html|head|body|h1|!--)/i.test(text)) {
    const title = /<(?:title|h1)[^<>]*>([^<]*)/i.exec(text)?.[1];
    if (/type=["']?password/i.test(text) || /\b(log|sign) ?(in|on)\b/i.test(title ?? "")) {
      return { code: "auth", problem: `answered ${status} with a login page`, detail: title, hint: SIGN_IN_HINT };
    }
    const hint = failed.hint ?? "check the address; a proxy or gateway may have answered in the server's place";
    return { code: failed.code, problem: `answered ${status} with a web page`, detail: title, hint };
  }
  if (status >= 200 && status < 300) {
    return {
      code: "server",
      problem: `answered ${status} with ${text ? "malformed JSON" : "no body"}`,
      detail: text.slice(0, 80),
    };
  }
  const body = tryJson(text);
  const message = isObject(body) && typeof body.message === "string" ? body.message : text;
  return { ...failed, problem: `answered ${status}`, detail: (body !== undefined && explain?.(body)) || message };
}

/** The error for a diagnosis. The detail is cut only after `redact`, lest half of a secret be left. */
export function replyError(
  subject: string,
  { code, problem, detail, hint }: Diagnosis,
  redact: (text: string) => string,
): QueryError {
  const words = redact(detail ?? "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, LONGEST_DETAIL);
  return new QueryError(code, `${subject} ${problem}${words && `: ${words}`}`, { hint });
}

export function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The wait that a `Retry-After` header asks for, as seconds or as a date. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after")?.trim() ?? "";
  const wait = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}
