/** Type-checks and runs the examples in the docs against the built package. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "./support/compile.js";
import { codeBlocks, commandsOf, moduleOf, withAssertions } from "./support/markdown.js";

const pages = ["README.md", "CONTRIBUTING.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith(".md") && existsSync(path),
);
const trimmed = (text: string): string => text.replace(/[ \r]+$/gm, "").trim();

describe.each(pages)("%s", (path) => {
  const page = readFileSync(path, "utf8");
  const blocks = codeBlocks(page);
  const typed = blocks.filter(({ info }) => /^ts\b/.test(info));
  const runnable = typed.filter(({ info }) => info === "ts");

  test("its links lead to files", () => {
    const prose = page.replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, "");
    const targets = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g), ([, target]) => target!);
    expect(targets.filter((target) => !existsSync(new URL(target, new URL(`../${path}`, import.meta.url))))).toEqual(
      [],
    );
  });

  if (typed.length > 0) {
    test("its TypeScript compiles", () => expect(compile({ "page.ts": moduleOf(typed) }).errors).toEqual([]));
  }

  if (runnable.length > 0) {
    test("its TypeScript gives the values shown", () => {
      const input = withAssertions(moduleOf(runnable));
      const { status, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" });
      expect(status, stderr).toBe(0);
    });
  }

  for (const { command, output } of blocks.flatMap(({ info, code }) => (info === "console" ? commandsOf(code) : []))) {
    test(`$ ${command}`, () => {
      const script = `querent() { "${process.execPath}" dist/cli/main.js "$@"; }\nexec 2>&1\n${command}`;
      expect(trimmed(spawnSync("bash", ["-c", script], { encoding: "utf8" }).stdout)).toBe(trimmed(output));
    });
  }
});
