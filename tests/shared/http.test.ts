import { inspect } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { type RunOptions, runAsync } from "../../src/eval/run.js";
import { HttpClient, type Service } from "../../src/sources/http/client.js";
import type { HttpOptions } from "../../src/sources/http/endpoint.js";
import { must, refusal } from "../support/results.js";
import { sendJson, serve, type TestServer } from "../support/server.js";

async function server(handle: Parameters<typeof serve>[0]): Promise<TestServer> {
  const started = await serve(handle);
  onTestFinished(started.close);
  return started;
}

const get = (options: HttpOptions, run: RunOptions = {}, service: Partial<Service> = {}) =>
  runAsync(run, (budget) =>
    new HttpClient(options, { name: "the server", ...service }).json({ path: ["rows"] }, budget),
  );

test("names and values stay text in an address", () => {
  const client = new HttpClient({ url: "http://127.0.0.1/api/" }, { name: "the server" });
  expect(client.address({ path: ["a/b?", "$x"], query: [["f", "n:eq:a&b=#c d"]] })).toBe(
    "http://127.0.0.1/api/a%2Fb%3F/$x?f=n:eq:a%26b%3D%23c%20d",
  );
  expect(() => client.address({ path: [".."] })).toThrow("cannot be a name");
});

test("credentials in the address become Basic authentication, in UTF-8", async () => {
  const { url, requests } = await server((_, response) => sendJson(response, [1]));
  expect(must(await get({ url: url.replace("//", "//reader:p%C3%A4ss@") }))).toEqual([1]);
  expect(requests[0]?.headers.authorization).toBe(`Basic ${Buffer.from("reader:päss").toString("base64")}`);
});

test("429 and 503 are tried again, a bounded number of times", async () => {
  let left = 2;
  const { url, requests } = await server((_, response) =>
    left-- > 0 ? response.writeHead(left ? 429 : 503, { "retry-after": "0" }).end() : sendJson(response, "done"),
  );
  expect(must(await get({ url }))).toBe("done");
  left = 99;
  expect(refusal(await get({ url, retries: 1 })).hint).toBe("it was still busy at try 2");
  expect(requests).toHaveLength(5);
});

test("Retry-After is waited for, and reported if it is too long", async () => {
  let wait = "30";
  const { url, requests } = await server((_, response) => response.writeHead(429, { "retry-after": wait }).end());
  expect(refusal(await get({ url }, { limits: { timeoutMs: 1500 } })).code).toBe("limit");
  expect(requests.length).toBeLessThan(2);
  wait = "3600";
  expect(refusal(await get({ url })).hint).toBe("it asks for a wait of 3600 seconds");
});

test.each([
  [
    200,
    '<!DOCTYPE html><title>Welcome</title><input type="password">',
    "auth",
    "answered 200 with a login page: Welcome",
  ],
  [502, "<html><h1>Bad Gateway</h1></html>", "server", "answered 502 with a web page: Bad Gateway"],
  [400, '{"message":"no such field"}', "server", "answered 400: no such field"],
  [401, "", "auth", "answered 401"],
  [200, '{"rows":[', "server", 'answered 200 with malformed JSON: {"rows":['],
])("%i with %j is an error that says so", async (status, body, code, words) => {
  const { url } = await server((_, response) => response.writeHead(status).end(body));
  expect(refusal(await get({ url }))).toMatchObject({ code, message: `the server (${url}/rows) ${words}` });
});

test("a redirect to another host is refused, or for a store followed without credentials", async () => {
  const other = await server((_, response) => sendJson(response, "moved"));
  const { url } = await server((_, response) => response.writeHead(302, { location: `${other.url}/rows` }).end());
  const options = { url, token: "sesame", headers: { "X-Key": "sesame" } };
  expect(refusal(await get(options)).message).toContain("redirected to another host");
  expect(other.requests).toEqual([]);
  expect(must(await get(options, {}, { followsElsewhere: true }))).toBe("moved");
  expect(JSON.stringify(other.requests)).not.toContain("sesame");
});

test("credentials appear in no error and no log, even when the server repeats them", async () => {
  const { url } = await server(({ headers }, response) => sendJson(response, { message: headers.authorization }, 401));
  const options = { url, token: "sesame" };
  const seen = [
    refusal(await get(options)),
    refusal(await get({ url, token: "sesame\nx" })),
    new HttpClient(options, { name: "" }),
  ];
  expect(inspect(seen, { depth: 9, showHidden: true })).not.toContain("sesame");
});

test("a server that falls silent within its reply times out, and can be cancelled", async () => {
  const { url } = await server((_, response) => response.write("["));
  expect(refusal(await get({ url, requestTimeoutMs: 30 })).message).toContain("timed out, silent for 30 ms");
  expect(refusal(await get({ url }, { signal: AbortSignal.timeout(30) })).code).toBe("aborted");
});

test("a dropped connection and an oversized reply are errors", async () => {
  const dropping = await server((_, response) => response.destroy());
  expect(refusal(await get({ url: dropping.url })).code).toBe("network");
  const large = await server((_, response) => sendJson(response, "x".repeat(100)));
  expect(refusal(await get({ url: large.url }, { limits: { maxBytes: 50 } })).message).toContain("limits.maxBytes");
});
