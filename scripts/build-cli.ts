/** Replaces dist/cli with a bundle, since loading hundreds of small modules takes longer than most queries. */
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { licences } from "./licences.js";

/** The packages that most runs load, and that load faster as part of the bundle. */
const BUNDLED = ["commander", "decimal.js", "neverthrow", "ts-pattern"];
/** Large packages that many runs import and never use, with what we import. Each is read when it is first used. */
const LATE: Readonly<Record<string, readonly string[]>> = { arktype: ["ArkErrors", "scope"], re2js: ["RE2JS"] };

const standIns: Plugin = {
  name: "late",
  setup(bundler) {
    bundler.onResolve({ filter: /^\w/ }, ({ path }) =>
      Object.hasOwn(LATE, path) ? { path, namespace: "late" } : null,
    );
    bundler.onLoad({ filter: /^/, namespace: "late" }, ({ path }) => ({
      contents: `const late = (name, real = () => $require("./${path}.cjs")[name]) =>
          new Proxy(() => {}, { get: (_, key) => real()[key], apply: (_, __, values) => real()(...values) });
        ${LATE[path]!.map((name) => `export const ${name} = late("${name}");`).join("\n")}`,
    }));
  },
};

async function bundle(options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    legalComments: "none",
    logLevel: "warning",
    ...options,
    metafile: true,
  });
  return metafile;
}

/**
 * esbuild makes a chunk for each set of lazy modules that share some code, and each chunk is a file to wait for. If all
 * of them import the program, what it needs is one chunk.
 */
const importingProgram = (paths: readonly string[]): Plugin => ({
  name: "importing-program",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const added = paths.includes(path) ? `import ${JSON.stringify(resolve("src/cli/program.ts"))};` : "";
      return { loader: "ts", contents: readFileSync(path, "utf8") + added };
    });
  },
});

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const program: BuildOptions = {
  entryPoints: { main: "src/cli/main.ts", engine: "src/cli/repl/engine.ts" },
  outdir: "dist/cli",
  splitting: true,
  format: "esm",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
  // commander is CommonJS, and asks for Node's own modules by `require`.
  banner: {
    js: 'import { createRequire as $create } from "node:module"; const require = $create(import.meta.url), $require = require;',
  },
  logOverride: { "ignored-bare-import": "silent" },
};
const { outputs } = await bundle({ ...program, write: false });
const entries = Object.values(outputs).flatMap(({ entryPoint }) => (entryPoint ? resolve(entryPoint) : []));

rmSync("dist/cli", { recursive: true, force: true });
const bundles = await Promise.all([
  bundle({ ...program, plugins: [standIns, importingProgram(entries)] }),
  ...Object.entries(LATE).map(([name, imported]) =>
    bundle({
      stdin: { contents: `export { ${imported} } from "${name}";`, resolveDir: "." },
      outfile: `dist/cli/${name}.cjs`,
      format: "cjs",
    }),
  ),
]);
writeFileSync("dist/cli/licenses.txt", licences(bundles.flatMap(({ inputs }) => Object.keys(inputs))));
chmodSync("dist/cli/main.js", 0o755);
