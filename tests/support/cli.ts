import { type SpawnSyncReturns, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";

const MAIN = resolve("dist/cli/main.js");

/** Runs the built command line. */
export function querent(parts: readonly string[], input = "", flags: readonly string[] = []): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [...flags, MAIN, ...parts], { input, encoding: "utf8" });
}

/** Starts `querent playground`, and gives its address. */
export async function startPlayground(...parts: string[]): Promise<{ url: string; stop(): void }> {
  const server = spawn(process.execPath, [MAIN, "playground", ...parts], { stdio: ["ignore", "pipe", "ignore"] });
  const [url] = await once(createInterface(server.stdout), "line");
  return { url, stop: () => server.kill() };
}
