import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const output = (name: string, ...parts: string[]): string =>
  execFileSync(process.execPath, ["--import", "tsx", `examples/${name}.ts`, ...parts], { encoding: "utf8" });

test("the tour shows five languages on one screen", () => {
  const lines = output("tour").trimEnd().split("\n");
  expect(lines.flatMap((line) => /^(\w+) +build/.exec(line)?.[1] ?? [])).toEqual([
    "Daf",
    "d2ql",
    "AQL",
    "QQL",
    "jsonQL",
  ]);
  expect(lines.length).toBeLessThanOrEqual(24);
});

test("a typed query", () => expect(output("typed-query")).toBe("herb from 2.85\ntree from 34.50\n"));

test("a user's query is narrowed, and a bad one is explained", () => {
  expect(JSON.parse(output("users-query")).map(({ level }: { level: number }) => level)).toEqual([2, 2]);
  expect(output("users-query", "visits | limit")).toContain("^");
});

test("duplicates are found", () => expect(output("duplicate-queries")).toMatch(/^by name = by name, again: SELECT/));
