import { describe, expect, onTestFinished, test } from "vitest";
import { evaluate, restSource } from "../../src/aql.js";
import { openAql } from "../../src/node.js";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";
import { type Seen, sendJson, serve } from "../support/server.js";
import { source } from "./data.js";
import { encounter } from "./records.js";

async function standIn(answer: (request: Seen) => unknown, status = 200) {
  const server = await serve((request, response) => sendJson(response, answer(request), status));
  onTestFinished(server.close);
  return server;
}

describe("files", () => {
  const visit = (name: string): string => JSON.stringify(encounter(`${name}::s::1`, name, "2024"));

  test("a sub-folder is an EHR, however its files were saved", async () => {
    const folder = folderWith({
      "p1/a.json": `\ufeff${visit("a")}\r\n`,
      "p2/b.json": Buffer.from(`\ufeff${visit("b")}`, "utf16le"),
      "notes.txt": "",
    });
    const result = await evaluate(
      "SELECT e/ehr_id/value, c/name/value FROM EHR e CONTAINS COMPOSITION c",
      must(await openAql(folder)),
    );
    expect(must(result).rows).toEqual([
      ["p1", "a"],
      ["p2", "b"],
    ]);
  });

  test.each([
    ["FLAT", '{"vitals/pulse:0/rate|magnitude": 60}'],
    ["STRUCTURED", '{"vitals": {"pulse": [{"rate": [{"|magnitude": 60}]}]}}'],
    ["XML", "<composition/>"],
  ])("%s is refused by name", async (format, content) => {
    expect(refusal(await openAql(folderWith({ "a.json": content }))).message).toContain(`${format} format`);
  });
});

describe("an openEHR server", () => {
  test("gets the canonical text, with its parameters beside it", async () => {
    const server = await standIn(() => ({ columns: [{ name: "odd" }], rows: [["e1"]] }));
    const remote = must(restSource({ url: `${server.url}/v1`, token: "t0ken" }));
    const result = await evaluate("select e/ehr_id/value as id from ehr e where e/a = $a", remote, {
      params: { a: "'", unused: 1 },
    });
    expect(must(result).objects()).toEqual([{ id: "e1" }]);
    const [{ method, url, body, headers }] = server.requests as [Seen];
    expect([method, url.pathname, headers.authorization]).toEqual(["POST", "/v1/query/aql", "Bearer t0ken"]);
    expect(JSON.parse(body)).toEqual({
      q: "SELECT e/ehr_id/value AS id FROM EHR e WHERE e/a = $a",
      query_parameters: { a: "'" },
    });
  });

  test("is paged, even where it sends less than was asked for", async () => {
    const server = await standIn(({ body }) => ({ rows: [[1], [2], [3]].slice(JSON.parse(body).offset).slice(0, 2) }));
    const remote = must(restSource({ url: server.url, pageSize: 5 }));
    expect(must(await evaluate("SELECT e/a FROM EHR e ORDER BY e/a", remote)).rows).toEqual([[1], [2], [3]]);
    expect(refusal(await evaluate("SELECT e/a FROM EHR e", remote)).message).toContain("ORDER BY");
  });

  test("says why it refuses", async () => {
    const server = await standIn(() => ({ error: "Bad Request", message: "Not implemented: TOP" }), 400);
    const error = refusal(await evaluate("SELECT TOP 1 e FROM EHR e", must(restSource({ url: server.url }))));
    expect(error.message).toContain("answered 400: Not implemented: TOP");
  });
});

describe("terminology", () => {
  const matching = (items: string): string =>
    `SELECT x/value/value FROM ELEMENT x WHERE x/value/defining_code MATCHES {${items}}`;
  const EXPAND = matching("TERMINOLOGY('expand', 'hl7.org/fhir/4.0', 'http://example.org/vs?a=b')");
  const ask = (query: string, url: string) => evaluate(query, source, { terminology: { fhir: { url } } });

  test("an expansion is paged to its total", async () => {
    const codes = [{ code: "A" }, { code: "J45" }];
    const server = await standIn(({ url }) => {
      const offset = Number(url.searchParams.get("offset"));
      return { expansion: { total: 2, offset, contains: [codes[offset]] } };
    });
    expect(must(await ask(EXPAND, server.url)).rows).toEqual([["Asthma"]]);
    expect(server.requests.map(({ url }) => [url.pathname, url.searchParams.get("url")])).toEqual(
      Array(2).fill(["/ValueSet/$expand", "http://example.org/vs?a=b"]),
    );
  });

  test.each([
    ["validate", "system=s&code=c", "/CodeSystem/$validate-code?url=s&code=c", { name: "result", valueBoolean: true }],
    [
      "validate",
      "url=u&system=s&code=c",
      "/ValueSet/$validate-code?url=u&system=s&code=c",
      { name: "result", valueBoolean: true },
    ],
    [
      "subsumes",
      "system=s&codeA=a&codeB=b",
      "/CodeSystem/$subsumes?system=s&codeA=a&codeB=b",
      { name: "outcome", valueCode: "equivalent" },
    ],
  ])("%s with %s goes to its operation", async (operation, parameters, route, output) => {
    const server = await standIn(() => ({ parameter: [{ name: "display", valueString: "" }, output] }));
    const query = `SELECT TOP 1 TERMINOLOGY('${operation}', 'hl7.org/fhir/r4', '${parameters}') FROM EHR`;
    expect(must(await ask(query, server.url)).rows).toEqual([[true]]);
    expect(server.requests[0]!.url.href).toBe(server.url + route);
  });

  test("a failure is an error, and never an empty list", async () => {
    const server = await standIn(() => ({ resourceType: "OperationOutcome", issue: [{ code: "too-costly" }] }), 422);
    expect(refusal(await ask(EXPAND, server.url)).message).toContain("too-costly");
    expect(refusal(await evaluate(EXPAND, source)).code).toBe("unsupported");
  });

  test("a query cannot name the server", async () => {
    const server = await standIn(() => ({}));
    expect(refusal(await ask(matching(`TERMINOLOGY('expand', '${server.url}', 'u')`), server.url)).code).toBe(
      "unsupported",
    );
    expect(server.requests).toEqual([]);
  });

  test("a URI goes to the user's resolver", async () => {
    const result = await evaluate(matching("terminology://icd/asthma"), source, {
      terminology: { resolve: async () => ["J45"] },
    });
    expect(must(result).rows).toEqual([["Asthma"]]);
  });
});
