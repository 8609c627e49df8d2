/** Uses an installed copy of the package as a new user would, with no optional peer present. */
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

interface Manifest {
  readonly exports: Readonly<Record<string, unknown>>;
  readonly peerDependencies: Readonly<Record<string, string>>;
}

const manifest: Manifest = JSON.parse(readFileSync("package.json", "utf8"));
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `querent${path.slice(1)}`);

/** TypeScript 5.9, 6 and 7. */
const COMPILERS = [
  "node_modules/@tsd/typescript/typescript/lib/tsc.js",
  "node_modules/typescript/bin/tsc",
  "node_modules/typescript-7/bin/tsc",
];

const binOf = (project: string): string => join(project, "node_modules/.bin/querent");
const run = (project: string, program: string, ...parts: string[]): string =>
  execFileSync(program, parts, { cwd: project, encoding: "utf8" });

/** Makes an empty project and installs the package in it. */
export function install(from: string, project: string): string {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  execFileSync("npm", ["install", "--no-audit", "--no-fund", from], { cwd: project, stdio: "inherit" });
  return project;
}

export async function checkInstalled(project: string): Promise<void> {
  for (const peer of Object.keys(manifest.peerDependencies)) {
    assert(!existsSync(join(project, "node_modules", peer)), `the optional peer ${peer} was installed`);
  }
  for (const entry of ENTRY_POINTS) {
    const program = `console.log(Object.keys(await import("${entry}")).length)`;
    assert(Number(run(project, "node", "--input-type=module", "-e", program)) > 0, `${entry} exports nothing`);
  }
  checkExampleQueries(project);
  checkMissingPeer(project, "h5wasm", "cells.h5ad", "\x89HDF\r\n\x1a\n", ["describe"]);
  checkMissingPeer(project, "better-sqlite3", "shop.sqlite", "SQLite format 3\0", ["model"]);
  await checkPlayground(project);
}

/** The installed CLI answers each language's first example as the checkout's does. */
function checkExampleQueries(project: string): void {
  for (const file of readdirSync("examples/queries")) {
    const [{ query }]: [{ query: string }] = JSON.parse(readFileSync(`examples/queries/${file}`, "utf8"));
    const parts = ["run", file.replace(".json", ""), query, "--format", "json"];
    assert.equal(run(project, binOf(project), ...parts), run(".", "node", "dist/cli/main.js", ...parts));
  }
}

function checkMissingPeer(project: string, peer: string, file: string, signature: string, command: string[]): void {
  writeFileSync(join(project, file), signature.padEnd(4096, "\0"), "latin1");
  const { stderr } = spawnSync(binOf(project), [...command, "--data", file], { cwd: project, encoding: "utf8" });
  assert.match(stderr, new RegExp(`npm install .*${peer}`));
}

async function checkPlayground(project: string): Promise<void> {
  const server = spawn(binOf(project), ["playground"], { cwd: project, stdio: ["ignore", "pipe", "ignore"] });
  try {
    const [address] = await once(createInterface(server.stdout), "line", { signal: AbortSignal.timeout(60_000) });
    const page = await (await fetch(address)).text();
    const assets = Array.from(page.matchAll(/<(?:script|link)[^>]* (?:src|href)="([^"]+)"/g), ([, path]) => path!);
    assert(assets.length > 0, "the playground's page loads no script");
    for (const path of assets) assert.equal((await fetch(new URL(path, address))).status, 200, path);
  } finally {
    server.kill();
  }
}

/** A module that exports the example queries as builders. Its declarations must name only types that we export. */
async function writeExported(project: string, language: string): Promise<string> {
  const entry = await import(pathToFileURL(`dist/${language}.js`).href);
  const examples: { query: string }[] = JSON.parse(readFileSync(`examples/queries/${language}.json`, "utf8"));
  const lines = examples.map(
    ({ query }, i) => `export const q${i} = ${entry.toBuilderCode(entry.parse(query).value)};`,
  );
  const file = `exported-${language}.ts`;
  writeFileSync(
    join(project, file),
    [`import { ${Object.keys(entry)} } from "querent/${language}";`, ...lines].join("\n"),
  );
  return file;
}

/** Each compiler accepts every declaration file that we publish, and the example programs as typed against them. */
export async function checkPublishedTypes(project: string): Promise<void> {
  const languages = readdirSync("examples/queries").map((file) => basename(file, ".json"));
  const exported = await Promise.all(languages.map((language) => writeExported(project, language)));
  const examples = readdirSync("examples").filter((file) => file.endsWith(".ts"));
  for (const file of examples) writeFileSync(join(project, file), readFileSync(`examples/${file}`));
  writeFileSync(
    join(project, "all.ts"),
    ENTRY_POINTS.map((entry, i) => `export * as m${i} from "${entry}";\n`).join(""),
  );
  const compilerOptions = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: "declarations",
    skipLibCheck: false,
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    typeRoots: [resolve("node_modules/@types")],
  };
  writeFileSync(
    join(project, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["all.ts", ...examples, ...exported] }),
  );
  for (const compiler of COMPILERS) {
    execFileSync("node", [resolve(compiler), "-p", project], { stdio: "inherit" });
    console.log(`published types: ok on TypeScript ${run(".", "node", compiler, "--version").trim()}`);
  }
}
