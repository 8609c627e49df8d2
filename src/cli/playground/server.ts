import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { QueryError } from "../../shared.js";
import type { ServedFile } from "./files.js";

/** What each path answers with. No other is served, so no request can name a file of its own choice. */
export type Routes = ReadonlyMap<string, ServedFile | string>;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** A worker takes its policy from a header. The page also carries its own, for hosts that send none. */
const HEADERS = {
  "content-security-policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export function listen(routes: Routes, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    respond(routes, request, response).catch(() => (response.headersSent ? response.destroy() : refuse(response, 404)));
  });
  return new Promise((resolve, reject) => {
    if (port > 65_535) throw new QueryError("usage", "--port must be at most 65535");
    server.once("error", (cause: NodeJS.ErrnoException) => {
      const reason = cause.code === "EADDRINUSE" ? "another program has it" : cause.message;
      reject(
        new QueryError("io", `cannot listen on port ${port}: ${reason}`, { cause, hint: "choose another --port" }),
      );
    });
    server.listen(port, "127.0.0.1", () => resolve(server));
  });
}

async function respond(routes: Routes, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  // Another site could point its own name at loopback, and so read the data.
  if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(request.headers.host ?? "")) return refuse(response, 403);
  if (request.method !== "GET" && request.method !== "HEAD")
    return refuse(response.setHeader("allow", "GET, HEAD"), 405);
  const path = decodeURIComponent(request.url!.replace(/\?.*/s, "")).replace(/^\/$/, "/index.html");
  const route = routes.get(path);
  if (route === undefined) return refuse(response, 404);
  // The user's files are never given a type that a browser would run.
  const type = path.startsWith("/data/") ? undefined : TYPES[extname(path)];
  response.setHeader("content-type", type ?? "application/octet-stream");
  if (typeof route === "string") response.end(route);
  else await sendFile(route, request, response);
}

async function sendFile({ path }: ServedFile, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const handle = await open(path);
  try {
    const { size } = await handle.stat();
    const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
    const start = Number(range?.[1] ?? 0);
    const end = Math.min(range?.[2] ? Number(range[2]) : size, size - 1);
    if (range && start > end) return refuse(response, 416);
    if (range) response.setHeader("content-range", `bytes ${start}-${end}/${size}`);
    response.writeHead(range ? 206 : 200, { "accept-ranges": "bytes", "content-length": end - start + 1 });
    if (size === 0 || request.method === "HEAD") response.end();
    else await pipeline(handle.createReadStream({ start, end, autoClose: false }), response);
  } finally {
    await handle.close();
  }
}

function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status).end();
}
