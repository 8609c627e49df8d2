/** `npm run bench -- [part…]`: runs each part of bench/ in a process of its own, so that none warms up another. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

const parts = readdirSync("bench").flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);
const asked = process.argv.slice(2);
const unknown = asked.find((part) => !parts.includes(part));
if (unknown) {
  console.error(`unknown part "${unknown}"; the parts are ${parts.join(", ")}`);
  process.exit(2);
}

for (const part of asked.length > 0 ? asked : parts) {
  console.log(`\n## ${part}`);
  const flags = ["--expose-gc", "--max-old-space-size=8192", "--import", "tsx"];
  const { status } = spawnSync(process.execPath, [...flags, `bench/${part}.ts`], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
