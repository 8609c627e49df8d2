import { expect, test } from "vitest";
import { querent } from "../support/cli.js";
import { folderWith } from "../support/folder.js";
import { FILES_DAF } from "./write-stores.js";

test("a store with a view is refused, unless it is to be read alone", () => {
  const folder = folderWith({ ...FILES_DAF, "scalars/base_daf_view.json": '{"type":"String","value":"{}"}' });
  const run = (...flags: string[]) =>
    querent(["run", "daf", "@ cell @ gene :: UMIs >> Sum", "--data", folder, ...flags]);
  expect(run().stderr).toContain("--no-follow-base");
  expect(run("--no-follow-base").stdout).toBe("8\n");
});

test("a base is followed only if that is asked for", () => {
  const folder = folderWith({
    "root/daf.json": '{"version":[1,0]}',
    "root/scalars/depth.json": '{"type":"Int8","value":1}',
    "leaf/daf.json": '{"version":[1,0]}',
    "leaf/scalars/base_daf_repository.json": '{"type":"String","value":"root"}',
  });
  const run = (...flags: string[]) => querent(["run", "daf", ". depth || 0", "--data", `${folder}/leaf`, ...flags]);
  expect([run().stdout, run("--follow-base").stdout]).toEqual(["0\n", "1\n"]);
});
