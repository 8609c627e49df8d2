import { expect, test } from "vitest";
import { importFaults } from "../../scripts/import-rules.js";

const tree = { "src/ast/aql/a.ts": "", "src/ast/daf/a.ts": "", "src/parse/a.ts": "", "src/daf.ts": "" };

test.each([
  ["src/eval/x.ts", "../parse/a.js", "eval may not import parse"],
  ["src/cli/x.ts", "../parse/a.js", "cli may not import parse"],
  ["src/eval/daf/x.ts", "../../ast/aql/a.js", "for that language alone"],
  ["src/eval/x.ts", "../ast/aql/a.js", "for that language alone"],
  ["src/sources/x.ts", "node:fs", "may need Node.js"],
  ["src/eval/x.ts", "./x.js", "cycle"],
])("%s may not import %s", (path, target, fault) => {
  expect(importFaults({ ...tree, [path]: `import "${target}";` })).toEqual([expect.stringContaining(fault)]);
});

test.each([
  ["src/eval/daf/x.ts", "../../ast/daf/a.js"],
  ["src/sources/daf/node/x.ts", "node:fs"],
  ["playground/x.ts", "querent/daf"],
])("%s may import %s", (path, target) => {
  expect(importFaults({ ...tree, [path]: `import "${target}";` })).toEqual([]);
});
