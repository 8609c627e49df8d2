import { QueryError } from "../../../core/error.js";
import { once } from "../../../eval/once.js";
import type { Run } from "../../../eval/run.js";
import { HttpClient } from "../../http/client.js";
import type { Reply } from "../../http/replies.js";
import { keyed, type Shelf } from "../cache.js";
import type { Context } from "../options.js";
import type { StoreFile, Tree } from "./tree.js";

const SERVICE = { name: "the server", followsElsewhere: true };
const PARTIAL = 206;
const NOT_FOUND = 404;
const BEYOND_END = 416;

interface Server {
  readonly client: HttpClient;
  /** Sends `HEAD` in place of `GET`. */
  readonly heads: HttpClient;
  /** The files that came whole when a part was asked for. */
  readonly wholes: Shelf<Uint8Array>;
}

/** The files below an address on a static server. The path `""` is the address itself. */
export function httpTree(url: URL, { options, cache }: Context): Tree {
  const { fetch: send = fetch } = options;
  const server: Server = {
    client: new HttpClient({ ...options, url }, SERVICE),
    heads: new HttpClient({ ...options, url, fetch: (to, init) => send(to, { ...init, method: "HEAD" }) }, SERVICE),
    wholes: cache.shelf((bytes) => bytes.length),
  };
  return {
    name: server.client.address({ path: [] }),
    file: keyed((path) => httpFile(server, path === "" ? [] : path.split("/"))),
    list: undefined,
  };
}

function httpFile({ client, heads, wholes }: Server, path: readonly string[]): StoreFile {
  const name = client.address({ path });
  const ask = async (start: number, end: number, run: Run, allow: readonly number[]): Promise<Reply> => {
    const reply = await client.send({ path, headers: { range: `bytes=${start}-${end - 1}` }, allow }, run);
    if (reply.status === 200) wholes.set(name, reply.bytes, run);
    return reply;
  };
  return {
    name,
    isRemote: true,
    size: once(async (run) => {
      const reply = await ask(0, 1, run, [NOT_FOUND, BEYOND_END]);
      if (reply.status === NOT_FOUND) return undefined;
      if (reply.status !== PARTIAL) return reply.status === BEYOND_END ? 0 : reply.bytes.length;
      // A page sees another origin's Content-Range only if the server exposes it, but always its Content-Length.
      const size = rangeOf(reply)?.size ?? (await heads.send({ path }, run)).headers.get("content-length");
      if (size === null) throw new QueryError("server", `the server does not tell the size of ${name}`);
      return Number(size);
    }),
    async whole(run) {
      const { status, bytes } = await client.send({ path, allow: [NOT_FOUND] }, run);
      return status === NOT_FOUND ? undefined : bytes;
    },
    async part(start, end, run) {
      const held = wholes.get(name, run);
      if (held) return held.slice(start, end);
      const reply = await ask(start, end, run, []);
      if (reply.status !== PARTIAL) return reply.bytes.slice(start, end);
      const from = Number(rangeOf(reply)?.start ?? start);
      if (from > start) throw new QueryError("server", `the server sent ${name} from byte ${from}, not from ${start}`);
      return reply.bytes.subarray(start - from, end - from);
    },
  };
}

function rangeOf({ headers }: Reply): { readonly start?: string; readonly size?: string } | undefined {
  return /^bytes (?<start>\d+)-\d+\/(?<size>\d+)?/.exec(headers.get("content-range") ?? "")?.groups;
}
