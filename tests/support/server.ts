import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

/** A request as a stand-in server saw it. */
export interface Seen {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingMessage["headers"];
  readonly body: string;
}

export interface TestServer {
  /** `http://127.0.0.1:port` */
  readonly url: string;
  readonly requests: Seen[];
  close(): Promise<void>;
}

/** Starts a real HTTP server on loopback. */
export async function serve(handle: (request: Seen, response: ServerResponse) => unknown): Promise<TestServer> {
  const requests: Seen[] = [];
  const server = createServer(async (incoming, response) => {
    const { method = "GET", headers } = incoming;
    const request = { method, url: new URL(url + incoming.url), headers, body: await text(incoming) };
    requests.push(request);
    await handle(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { url, requests, close };
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(value));
}
