import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inFolder } from "../../src/sources/node/folder.js";
import { loadData, loadText } from "../../src/sources/node/index.js";
import { replaceFile } from "../../src/sources/node/replace.js";
import { folderWith } from "../support/folder.js";
import { must, refusal } from "../support/results.js";

describe("loading", () => {
  test("NDJSON longer than a chunk is read whole", async () => {
    const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, name: "é" }));
    const folder = folderWith({ "a.ndjson": rows.map((row) => JSON.stringify(row)).join("\n") });
    expect(must(await loadData(join(folder, "a.ndjson")))).toEqual(rows);
  });

  test("a missing file and a folder are named", async () => {
    const folder = folderWith();
    expect(refusal(await loadText(folder)).message).toBe(`cannot read ${folder}: it is a folder`);
    expect(refusal(await loadData(`${folder}/a`)).message).toBe(
      `cannot read ${folder}/a: there is no such file or folder`,
    );
  });
});

describe("a granted folder", () => {
  const granted = (): string => {
    const folder = folderWith({ "in/a.json": "1", "in-too/a.json": "2", "secret.json": "3" });
    symlinkSync(folder, join(folder, "in/up"));
    symlinkSync(join(folder, "nothing"), join(folder, "in/dangling"));
    symlinkSync("a.json", join(folder, "in/alias"));
    return join(folder, "in");
  };

  test.each(["../secret.json", "../in-too/a.json", "up/secret.json", "up/new/file", "dangling", "a\0"])(
    "cannot be left by %j",
    (name) => expect(inFolder(granted(), name)).rejects.toMatchObject({ code: "forbidden" }),
  );

  test.each([
    ["alias", "a.json"],
    ["new/../new/b.json", "new/b.json"],
  ])("holds %j", async (name, real) => {
    const folder = granted();
    expect(await inFolder(folder, name)).toEqual({ name, path: join(folder, real) });
  });
});

describe("replacing a file", () => {
  test("keeps its permissions", async () => {
    const path = join(folderWith({ a: "old" }), "a");
    chmodSync(path, 0o600);
    await replaceFile(path, ["n", "ew"]);
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", 0o600]);
  });

  test("leaves it, and nothing beside it, if the text fails to come", async () => {
    const folder = folderWith({ a: "old" });
    function* failing(): Generator<string> {
      yield "half";
      throw new Error("stop");
    }
    await expect(replaceFile(join(folder, "a"), failing())).rejects.toThrow("stop");
    expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
  });
});
