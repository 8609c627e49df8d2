import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate } from "../../src/d2ql.js";
import { type FolderOptions, grantD2qlFolder, openD2ql } from "../../src/node.js";
import { querent } from "../support/cli.js";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";
import { source } from "./data.js";

const runIn = (folder: string, query: string, options?: FolderOptions) =>
  evaluate(query, source, { folder: grantD2qlFolder(folder, options) });
const textOf = (folder: string, name: string): string => readFileSync(join(folder, name), "utf8");

test.each([
  ["a.json", '\ufeff[{"n": 1.5}, {"n": 2}]'],
  ["a.NDJSON", '{"n": 1.5}\r\n\r\n{"n": 2}'],
  ["a.csv", "k;n\r\nx;1,5\r\ny;2\r\n"],
  ["a.tsv", Buffer.from("\ufeffk\tn\nx\t1.5\ny\t2\n", "utf16le")],
])("read takes %s as people save it", async (name, content) => {
  expect(must(await runIn(folderWith({ [name]: content }), `read("${name}") | fold { n: sum(n) }`))).toEqual({
    n: 3.5,
  });
});

test("a limit stops reading NDJSON", async () => {
  const folder = folderWith({ "a.ndjson": `${"1\n".repeat(100_000)}broken` });
  expect(must(await runIn(folder, 'read("a.ndjson") | limit 1'))).toEqual([1]);
});

test("no path or link leaves the folder", async () => {
  const outer = folderWith({ "secret.json": "1", "in/a.json": "1" });
  symlinkSync(outer, join(outer, "in/link"));
  const queries = [
    'read("../secret.json")',
    `read(${JSON.stringify(join(outer, "secret.json"))})`,
    'read("link/secret.json")',
    '1 >> "link/new.json"',
  ];
  for (const query of queries) expect(refusal(await runIn(join(outer, "in"), query)).code).toBe("forbidden");
  expect(refusal(await runIn(outer, '1 >> "a.json"', { readOnly: true })).code).toBe("forbidden");
});

test.each([
  ['units | limit 1 | select id >> "out/a"', '[\n  {\n    "id": "a"\n  }\n]\n'],
  ['units | limit 0 >> "out/a"', "[]\n"],
  ['units | count >> "out/a"', "3\n"],
  ['units | transform id >> "out/a" as ndjson', '"a"\n"b"\n"c"\n'],
  ['units | select id, tags >> "out/a" as csv', 'id,tags\r\na,"[""x"",""y""]"\r\nb,y\r\nc,\r\n'],
  ['"x,y".split(",") >> "out/a"', '[\n  "x",\n  "y"\n]\n'],
  ['"x,y".split(",") >> "out/a" as ndjson', '"x"\n"y"\n'],
  ['[1, 2] >> "out/a" as ndjson', "[1,2]\n"],
  ['"x,y".split(",").select({ k: $this }) >> "out/a" as csv', "k\r\nx\r\ny\r\n"],
  ['null >> "out/a" as csv', ""],
])("%s writes its format", async (query, expected) => {
  const folder = folderWith();
  must(await runIn(folder, query));
  expect(textOf(folder, "out/a")).toBe(expected);
});

test("on the command line too, each item of an expression is a row of CSV or NDJSON", () => {
  const output = (...parts: string[]): string => querent(["run", "d2ql", ...parts]).stdout;
  expect(output('"x,y".split(",").select({ k: $this }) >> csv')).toBe("k\r\nx\r\ny\r\n");
  expect(output('define Parts: "x,y".split(",") >> ndjson', "--define", "Parts")).toBe('"x"\n"y"\n');
});

test("a CSV sink refuses a count on stdout, as it does in a file", () => {
  const { stdout, stderr, status } = querent(["run", "d2ql", "1 | count >> csv"]);
  expect([stdout, status]).toEqual(["", 1]);
  expect(stderr).toContain("CSV needs rows that are objects");
});

test("a formula stays text, unless the host opts out", async () => {
  const [folder, query] = [folderWith(), '{ a: "=1+1", b: -5 } >> "a.csv"'];
  must(await runIn(folder, query));
  expect(textOf(folder, "a.csv")).toBe("a,b\r\n'=1+1,-5\r\n");
  must(await runIn(folder, query, { allowFormulas: true }));
  expect(textOf(folder, "a.csv")).toBe("a,b\r\n=1+1,-5\r\n");
});

test("a run that fails leaves the old file", async () => {
  const folder = folderWith({ "a.csv": "old" });
  expect(refusal(await runIn(folder, 'units | count >> "a.csv"')).code).toBe("type");
  expect([readdirSync(folder), textOf(folder, "a.csv")]).toEqual([["a.csv"], "old"]);
});

test("a folder has a resource for each file, and an export one for each array", async () => {
  const folder = folderWith({ "org units.csv": "id\na\n", "export.json": '{"system": {}, "programs": [1, 2]}' });
  expect(must(await evaluate("org_units", must(await openD2ql(folder))))).toEqual([{ id: "a" }]);
  expect(must(await evaluate("programs | count", must(await openD2ql(join(folder, "export.json")))))).toBe(2);
});

test("a file that is named by a reserved word is a resource too", async () => {
  const source = must(await openD2ql(folderWith({ "order.csv": "id\na\n" })));
  expect(must(await evaluate("order_", source))).toEqual([{ id: "a" }]);
});

test("a lone record with a list in it is a row, and no export", async () => {
  const source = must(await openD2ql(join(folderWith({ "one.json": '{"a": 1, "tags": ["x"]}' }), "one.json")));
  expect(must(await evaluate("one", source))).toEqual([{ a: 1, tags: ["x"] }]);
});
