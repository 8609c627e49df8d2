/** Builds dist/. With `--quick` it uses the native compiler and leaves out the playground. */
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";

const quick = process.argv.includes("--quick");

function node(...parts: string[]): void {
  if (spawnSync(process.execPath, parts, { stdio: "inherit" }).status === 0) return;
  process.exitCode = 1;
  if (!quick) process.exit();
}

function script(name: string): void {
  node("--import", "tsx", `scripts/${name}.ts`);
}

rmSync("dist", { recursive: true, force: true });
script("build-wasm");
node(`node_modules/${quick ? "typescript-7" : "typescript"}/bin/tsc`);
script("build-cli");
if (!quick) script("build-playground");
