/**
 * Bundles each program of bench/size/, named <language>-build.ts or <language>-parse.ts, from the built package, and
 * fails if one is too large or holds what it should not.
 */
import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { printTable } from "./support/measure.js";

const FOREIGN = /arktype|re2js|decimal\.js|dist\/(eval|sources)\//;

function allowedBytes(language: string, use: string): number {
  if (use === "build") return 12_000;
  return language === "qql" ? 20_000 : 16_000;
}

const asked = process.argv.slice(2);
const rows = [];
for (const file of readdirSync("bench/size")) {
  const [language = "", use = ""] = file.split(/[-.]/);
  if (asked.length > 0 && !asked.includes(language)) continue;
  const { outputFiles, metafile } = await build({
    entryPoints: [`bench/size/${file}`],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
    // The package is found by its own name and `exports`, as a user's bundler would find it.
    tsconfigRaw: {},
  });
  const bytes = gzipSync(outputFiles[0]!.contents, { level: 9 }).length;
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  const own = language === "d2path" ? "d2ql" : language;
  const faults = inputs
    .filter(([path]) => FOREIGN.test(path) || (/^dist\/\w+\/(\w+)\//.exec(path)?.[1] ?? own) !== own)
    .map(([path]) => `holds ${path}`)
    .concat(bytes > allowedBytes(language, use) ? `is ${bytes} bytes` : []);
  for (const fault of faults) console.error(`${file} ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  if (asked.length > 0)
    printTable(
      file,
      inputs.map(([path, input]) => ({ path, "minified bytes": input.bytesInOutput })),
    );
  rows.push({ language, use, kB: bytes / 1000, allowed: allowedBytes(language, use) / 1000 });
}
printTable("Bundled, minified and gzipped", rows);
