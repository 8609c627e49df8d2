import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import {
  type Dhis2Options,
  dhis2Source,
  evaluate,
  evaluateSync,
  explain,
  generateTypes,
  memorySource,
} from "../../src/d2ql.js";
import { compile } from "../support/compile.js";
import { must, refusal } from "../support/results.js";
import { sendJson, serve } from "../support/server.js";
import { dhis2 } from "./stand-in.js";

const other = (name: string) => ({ id: `id${name}`, name });
const ROWS = [
  { id: "a", name: "Alpha", code: "A_1", displayCode: "x", level: 1, open: true, groups: [other("x"), other("y")] },
  { id: "b", name: "beta", code: "AB1", level: 2, open: false, parent: other("x"), groups: [other("x")] },
  { id: "c", name: "50%", displayCode: "y", level: 10, parent: other("y"), owner: other("x"), groups: [] },
  { id: "d", name: "a,b", code: "07", owner: other("y"), groups: [other("y")] },
  { id: "e", name: "x", code: "7", level: 2, groups: [] },
];

async function connect(handle = dhis2(ROWS), options?: Partial<Dhis2Options>) {
  const server = await serve(handle);
  onTestFinished(server.close);
  const source = must(dhis2Source({ url: `${server.url}/dhis`, token: "d2pat_secret", ...options }));
  const sent = (): string[] =>
    server.requests
      .filter(({ url }) => !url.pathname.endsWith("schemas"))
      .map(({ url }) => decodeURIComponent(url.search.slice(1)));
  return { server, source, sent };
}

test.each([
  [
    'things | where level >= 2 and name ~ "a" | select id',
    "fields=id,name&filter=level:ge:2&filter=name:ilike:a&page=1&pageSize=1000",
  ],
  [
    'things[open = true or code in ["a", "b"]] | where level = 1 | select id',
    "fields=id,name,level&filter=open:eq:true&filter=code:in:[a,b]&rootJunction=OR&page=1&pageSize=1000",
  ],
  ["things | order level desc | skip 1 | limit 2", "fields=id,name,*&order=level:desc&page=1&pageSize=3"],
  [
    "things | order level | select parent.name",
    "fields=id,name,parent[name]&order=level:asc,id:asc&page=1&pageSize=1000",
  ],
  ["things | order parent.name | limit 1", "fields=id,name,parent[name,id],*&page=1&pageSize=1000"],
  [
    'define function f(g): $g.where(name = "x").id things | transform f(groups)',
    "fields=id,name,groups[name,id]&page=1&pageSize=1000",
  ],
  ['define Key: "parent" things | transform $this[$Key].name', "fields=id,name,parent[name]&page=1&pageSize=1000"],
  [
    'define function g(k): $this[$k].name things | transform g("parent")',
    "fields=id,name,parent[name]&page=1&pageSize=1000",
  ],
  ['things | where translations.locale = "fr"', "fields=id,name,translations[locale,*],*&page=1&pageSize=1000"],
  ["define Deep: things | where level > 1 Deep | count", "fields=id&filter=level:gt:1&page=1&pageSize=1"],
])("%s sends the request that explain shows", async (query, expected) => {
  const { server, source, sent } = await connect();
  must(await evaluate(query, source));
  expect(sent()).toEqual([expected]);
  expect(must(await explain(query, source)).steps[0]!.text).toBe(`GET ${server.requests.at(-1)!.url}`);
});

test("explain says why a stage stays local", async () => {
  const plan = must(await explain("things | where groups = 1", (await connect()).source));
  expect(plan.steps[1]).toEqual({
    kind: "local",
    text: "where groups = 1",
    reason: "DHIS2 would compare the size of the collection",
  });
});

test("pushed and local filters select the same rows", async () => {
  const { source, sent } = await connect();
  const local = must(memorySource({ things: ROWS }));
  const values = fc.constantFrom(
    ...['"x"', '"y"', '"a"', '"A_1"', '"%"', '"a,b"', '"7"', '""', "7", "2", "1.5", "true", "null"],
  );
  const path = fc.constantFrom(
    "name",
    "code",
    "displayCode",
    "level",
    "open",
    "parent.name",
    "owner.name",
    "groups",
    "groups.name",
    "parent",
    "nothing",
  );
  const operator = fc.constantFrom("=", "!=", "!=", "!=", "~", "<", ">=");
  const one = fc.oneof(
    {
      weight: 5,
      arbitrary: fc.tuple(path, operator, fc.oneof(values, fc.constant('"x"'))).map((parts) => parts.join(" ")),
    },
    {
      weight: 1,
      arbitrary: fc.tuple(path, fc.array(values, { maxLength: 2 })).map(([left, list]) => `${left} in [${list}]`),
    },
  );
  const predicate = fc.tuple(
    fc.array(one, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(" and ", " or ", " | where "),
  );
  const agree = fc.asyncProperty(predicate, async ([tests, junction]) => {
    const query = `things | where ${tests.join(junction)} | transform id`;
    expect(must(await evaluate(query, source))).toEqual(must(evaluateSync(query, local)));
  });
  await fc.assert(agree, { seed: 1, numRuns: 1000 });
  expect(sent().filter((query) => query.includes("filter=")).length).toBeGreaterThan(100);
});

test("pages stream with progress, and stop when no more are needed", async () => {
  const { source, sent } = await connect(dhis2(ROWS), { pageSize: 2 });
  const done: number[] = [];
  expect(
    must(await evaluate("things | skip 1 | transform id", source, { onProgress: (it) => done.push(it.done) })),
  ).toEqual(["b", "c", "d", "e"]);
  expect(done).toEqual([2, 4, 5]);
  must(await evaluate("things | where id.exists() | limit 1", source));
  must(await evaluate("things | limit 0", source));
  expect(sent()).toHaveLength(4);
});

test("a count applies the pushed skip and limit to the total", async () => {
  const { source } = await connect();
  expect(must(await evaluate("things | skip 2 | limit 9 | count", source))).toBe(3);
});

test("without schemas, != on a dotted path stays local, and a refusal is reported", async () => {
  const { source, sent } = await connect(dhis2(ROWS, false));
  expect(must(await evaluate('things | where groups.name != "x" | transform id', source))).toEqual(["d"]);
  expect(sent()[0]).not.toContain("filter");
  expect(refusal(await evaluate("things | where x = 1", source)).message).toContain(
    "409: Unknown path property: x (E1003)",
  );
});

test("schemas that failed to come are asked for again", async () => {
  let failures = 1;
  const { source } = await connect((request, response) =>
    failures-- > 0 ? sendJson(response, {}, 500) : dhis2(ROWS)(request, response),
  );
  expect(must(await evaluate("things | count", source))).toBe(5);
  expect(refusal(await evaluate("thnigs", source)).hint).toBe('did you mean "things"?');
});

test("the token is sent as DHIS2 wants it, and shows in no error", async () => {
  const { server, source } = await connect((request, response) =>
    sendJson(response, { message: `bad ${request.headers.authorization}` }, 401),
  );
  const error = refusal(await evaluate("things", source));
  expect(server.requests[0]!.headers).toMatchObject({
    authorization: "ApiToken d2pat_secret",
    "x-requested-with": "XMLHttpRequest",
  });
  expect([error.code, error.render().includes("secret")]).toEqual(["auth", false]);
});

test("a login page is an error that says so", async () => {
  const { source } = await connect((_, response) => response.end('<html><input type="password">'));
  expect(refusal(await evaluate("things", source)).message).toContain("login page");
});

test("analytics sends dimensions, and keys rows by header", async () => {
  const reply = {
    headers: [{ name: "pe" }, { name: "value" }],
    rows: [
      ["2024", "4.0"],
      [2025, 5],
    ],
  };
  const { source, sent } = await connect((_, response) => sendJson(response, reply));
  const query = 'analytics(dx: ["a", "b"], co: "", filter: "ou:X", skipMeta: "Yes", startDate: "2024-01-01")';
  expect(must(await evaluate(query, source))).toEqual([
    { pe: "2024", value: "4.0" },
    { pe: 2025, value: 5 },
  ]);
  expect(sent()).toEqual(["dimension=dx:a;b&dimension=co&filter=ou:X&skipMeta=true&startDate=2024-01-01"]);
});

test("dataValues repeats a list, and fills in what the set states once", async () => {
  const replies = [{ period: "2024", dataValues: [{ value: "1" }, { value: "2", period: "2023" }] }, { dataSet: "s" }];
  const { source, sent } = await connect((_, response) => sendJson(response, replies.shift()));
  const query = 'dataValues(dataSet: "s", orgUnit: ["a", "b"], lastUpdated: "10d", children: false)';
  expect(must(await evaluate(query, source))).toEqual([
    { value: "1", period: "2024" },
    { value: "2", period: "2023" },
  ]);
  expect(must(await evaluate(query, source))).toEqual([]);
  expect(sent()[0]).toBe("dataSet=s&orgUnit=a&orgUnit=b&lastUpdatedDuration=10d");
  expect(refusal(await evaluate('dataValues(dataset: "s")', source)).hint).toBe('did you mean "dataSet"?');
});

test("types come from the server's schemas", async () => {
  const use =
    'import { things } from "./schema.js";\nthings.where((t) => t.groups.name.eq("x"));\nthings.select("nothing");';
  const { errors } = compile({ "schema.ts": must(await generateTypes((await connect()).source)), "use.ts": use });
  expect(errors.map((error) => error.slice(0, 8))).toEqual(["use.ts:3"]);
});
