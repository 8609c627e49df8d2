/** Drives the built playground in Chromium, which is /usr/bin/chromium unless CHROMIUM names another. */
import { readFileSync } from "node:fs";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { writeAnnData } from "../daf/write-anndata.js";
import { startPlayground } from "../support/cli.js";
import { folderWith } from "../support/folder.js";

const LANGUAGES = ["daf", "d2ql", "d2path", "aql", "qql", "jsonql"];
let browser: Browser;
let server: Awaited<ReturnType<typeof startPlayground>>;

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  server = await startPlayground();
});
afterAll(async () => {
  server.stop();
  await browser.close();
});

/** A page that must log no error, which a breach of its Content-Security-Policy would be. */
async function open(fields: Record<string, string>, url = server.url, width = 1280): Promise<Page> {
  const page = await browser.newPage({ viewport: { width, height: 760 } });
  const errors: string[] = [];
  page
    .on("pageerror", ({ message }) => errors.push(message))
    .on("console", (entry) => entry.type() === "error" && errors.push(entry.text()));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`${url}#${new URLSearchParams(fields)}`);
  await page.locator('#answer[aria-busy="false"]').waitFor();
  return page;
}

const shows = (page: Page, selector: string, text: string) =>
  expect.poll(() => page.locator(selector).innerText()).toContain(text);

async function type(page: Page, text: string): Promise<void> {
  await page.getByRole("textbox", { name: "Query" }).press("Control+a");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(text);
}

async function run(page: Page, text: string): Promise<void> {
  await type(page, text);
  await page.keyboard.press("Control+Enter");
}

test.each(LANGUAGES)("every example of %s runs, and has its code, text, AST and plan", async (language) => {
  const page = await open({ language });
  for (const { title } of JSON.parse(readFileSync(`examples/queries/${language}.json`, "utf8"))) {
    await page.locator("#examples").selectOption({ label: title });
    await page.locator('#answer[aria-busy="false"]').waitFor();
    expect(await page.locator("#summary").innerText(), title).toMatch(/ ms$/);
  }
  await shows(page, "#aspect", `from "querent/${language}"`);
  for (const [name, part] of [
    ["Canonical", "pre"],
    ["AST", ".tree"],
    ["Plan", ".plan"],
  ]) {
    await page.getByRole("tab", { name }).click();
    await page.locator(`#aspect ${part}`).waitFor();
  }
});

test("a mistake is underlined as it is typed, and names of the data complete", async () => {
  const page = await open({ language: "qql" });
  await type(page, "Plant { Nmae }");
  await shows(page, ".cm-lintRange-error", "Nmae");
  await shows(page, "#problem", 'did you mean "Name"?');
  await type(page, "Plant { Ki");
  await shows(page, ".cm-tooltip-autocomplete", "Kind");
});

test("the query lives in the address", async () => {
  const page = await open({ language: "jsonql" });
  await run(page, "(6 * 7)");
  await shows(page, "#answer", "42");
  await shows(await open(Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)))), "#answer", "42");
});

test("a vector has a chart, and a matrix a heat map", async () => {
  await (await open({ language: "daf", query: "@ cell : type" })).locator(".bars").waitFor();
  await (await open({ language: "daf", query: "@ cell @ gene :: UMIs" })).locator(".heat canvas").waitFor();
});

test("100,000 rows of one's own are shown as text, a few at a time, and can be saved", async () => {
  const page = await open({ language: "d2ql" });
  const lines = Array.from({ length: 100_000 }, (_, i) => `${i},<img src=x> ${i}\n`);
  await page
    .locator("#files")
    .setInputFiles({ name: "rows.csv", mimeType: "text/csv", buffer: Buffer.from(`n,text\n${lines.join("")}`) });
  await shows(page, "#summary", "100,000 rows");
  await page.locator(".table").press("End");
  await shows(page, "#answer", "<img src=x> 99999");
  expect(await page.getByRole("row").count()).toBeLessThan(60);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download CSV").click()]);
  expect(readFileSync(await download.path(), "utf8").split("\r\n")).toHaveLength(100_002);
});

test("Stop ends a long query, and the next one runs", async () => {
  const page = await open({ language: "qql" });
  await run(
    page,
    `Line { where ${"(class Line where Quantity > predecessor.Quantity - 99 and ".repeat(14)}true${").Any".repeat(14)} }`,
  );
  await shows(page, "#answer", "Running…");
  await page.getByRole("button", { name: "Stop" }).click();
  await shows(page, "#answer", "Stopped.");
  await run(page, "Plant { Count }");
  await shows(page, "#summary", "1 row");
});

test("--data opens the page on local files, in the language that reads them", async () => {
  const folder = folderWith({
    "model.json": '{"classes": {"A": {"key": "Id", "properties": {"Id": "Integer"}}}}',
    "A.csv": "Id\n7\n8\n",
  });
  const local = await startPlayground("--data", folder);
  onTestFinished(local.stop);
  await shows(await open({}, local.url), "#summary", "2 rows");
});

test("an AnnData file is read in the page", async () => {
  const page = await open({ language: "daf" });
  await page.locator("#files").setInputFiles(await writeAnnData());
  await shows(page, "#answer", "obs");
});

test("it fits a narrow screen, and its tabs and theme work by keyboard", async () => {
  const page = await open({ language: "daf" }, server.url, 380);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  await page.getByRole("tab", { name: "Daf" }).press("ArrowRight");
  await expect.poll(() => page.url()).toContain("language=d2ql");
  await page.getByRole("button", { name: "Dark" }).press("Enter");
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(15, 16, 23)");
});
