import { existsSync, readdirSync, readFileSync } from "node:fs";
import { importFaults } from "./import-rules.js";

const paths = ["src", "playground"]
  .filter(existsSync)
  .flatMap((top) => readdirSync(top, { recursive: true, encoding: "utf8" }).map((path) => `${top}/${path}`))
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));
const faults = importFaults(Object.fromEntries(paths.map((path) => [path, readFileSync(path, "utf8")])));
for (const fault of faults) console.error(fault);
console.log(`import rules: ${paths.length} files, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;
