import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { querent, startPlayground } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

describe.each(["daf", "d2ql", "d2path", "aql", "qql", "jsonql"])("%s", (language) => {
  const [{ query }] = JSON.parse(readFileSync(`examples/queries/${language}.json`, "utf8"));
  const output = (command: string, ...parts: string[]): string => {
    const { stdout, stderr, status } = querent([command, language, ...parts]);
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  };

  test("every command takes it", () => {
    const text = output("canonical", query).trim();
    expect(output("run", text, "--format", "json")).toBe(output("run", query, "--format", "json"));
    expect(output("compare", query, text)).toBe("equivalent\n");
    expect(output("check", query)).toBe("ok\n");
    expect(JSON.parse(output("ast", query))).toHaveProperty("type");
    expect(output("code", query)).toContain("(");
    expect(output("explain", query)).toMatch(/^(?:read|local)/);
    expect(output("types")).toContain("export");
  });

  test("a mistake goes to stderr, with status 1", () => {
    const { stdout, stderr, status } = querent(["run", language, "“x”"]);
    expect([stdout, status]).toEqual(["", 1]);
    expect(stderr).toContain("^");
  });
});

test("a query comes from a pipe, or from a file in UTF-16", () => {
  const folder = folderWith({ "q.jsonql": Buffer.from("\ufeff(1 +\r\n1)\r\n", "utf16le") });
  expect(querent(["run", "jsonql", "--format", "ndjson"], "(1 + 1)").stdout).toBe("2\n");
  expect(querent(["run", "jsonql", "--format", "ndjson", "-f", `${folder}/q.jsonql`]).stdout).toBe("2\n");
});

test("misuse has status 2, and a difference status 1", () => {
  expect([querent(["run", "sql", "x"]).status, querent(["compare", "qql", "A", "B"]).status]).toEqual([2, 1]);
});

test("the REPL joins the lines of an unfinished query, and goes on after an error", () => {
  const { stdout, stderr, status } = querent(
    ["repl", "qql", "--format", "ndjson"],
    "Nothing\n\\param n=1\nPlant {\n  Name; limit $n\n}\n\\code Plant\n",
  );
  expect([stdout, status]).toEqual(['{"Name":"Guelder rose"}\nfrom("Plant")\n', 1]);
  expect(stderr).toContain('unknown class "Nothing"');
});

test("the playground serves the files of --data to be read, and no others", async () => {
  const folder = folderWith({ "data/rows.json": "[1]", "data/.env": "secret", "beside.json": "[2]" });
  const { url, stop } = await startPlayground("--data", `${folder}/data`);
  onTestFinished(stop);
  const status = async (path: string, method = "GET"): Promise<number> => (await fetch(url + path, { method })).status;
  expect(await (await fetch(`${url}data/rows.json`)).text()).toBe("[1]");
  expect([
    await status("data/.env"),
    await status("data/..%2fbeside.json"),
    await status("data/rows.json", "PUT"),
  ]).toEqual([404, 404, 405]);
});

describe("with the default limits and a heap of 512 MB", () => {
  const doubling = (line: (i: number) => string): string => Array.from({ length: 60 }, (_, i) => line(i)).join(" ");
  const folder = () =>
    folderWith({
      "n.json": JSON.stringify(Array.from({ length: 5000 }, (_, n) => ({ id: `n${n}`, n, next: ["n0", "n1"] }))),
    });

  test.each([
    ["a cross join", "jsonql", "{n, 'all' : {'sum' : n + ?o.n} where id = ?o}"],
    ["DEPTH on a cycle", "jsonql", "{* depth 90}"],
    ["a cross join", "qql", `Line { ${"class Line { default; ".repeat(12)}${"}".repeat(12)} }`],
    ["a doubling variable", "qql", `Plant { var { v0:= Id; ${doubling((i) => `v${i + 1}:= [v${i}, v${i}];`)} } v60 }`],
    [
      "a doubling definition",
      "d2ql",
      `define V0: [1]; ${doubling((i) => `define V${i + 1}: { a: $V${i}, b: $V${i} };`)} $V60`.replaceAll(";", "\n"),
    ],
    [
      "a cross join",
      "aql",
      `SELECT ${doubling((i) => (i < 12 ? `x${i}/name/value,` : ""))} 1 FROM EHR CONTAINS (${doubling((i) => (i < 12 ? `ELEMENT x${i} AND` : ""))} ELEMENT)`,
    ],
  ])("%s in %s is refused", (_, language, query) => {
    const data = language === "jsonql" ? ["--data", `${folder()}/n.json`] : [];
    const { stderr, status } = querent(["run", language, query, ...data], "", ["--max-old-space-size=512"]);
    expect([status, /limits\.max\w+/.test(stderr)], stderr.slice(0, 300)).toEqual([1, true]);
  });
});
