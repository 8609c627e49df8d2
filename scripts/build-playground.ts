/** Builds dist/playground, a static site that can be copied to any host. */
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licences } from "./licences.js";

const SITE = "dist/playground";

rmSync(SITE, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { page: "playground/page.ts", worker: "playground/worker/worker.ts", style: "playground/style.css" },
  outdir: SITE,
  chunkNames: "parts/[name]-[hash]",
  bundle: true,
  splitting: true,
  minify: true,
  // h5wasm names these for when it runs in Node.js.
  external: ["node:*"],
  format: "esm",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
});
for (const file of ["index.html", "icon.svg"]) cpSync(`playground/${file}`, `${SITE}/${file}`);
for (const folder of ["examples/data", "examples/queries"]) cpSync(folder, `${SITE}/${folder}`, { recursive: true });
writeFileSync(`${SITE}/local.json`, '{ "files": [], "options": {} }\n');
writeFileSync(`${SITE}/licenses.txt`, licences(Object.keys(metafile.inputs)));
