/** Checks the package as it would be published, and as users install it: from a tarball and from a git URL. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkInstalled, checkPublishedTypes, install } from "./installed.js";

const SHIPPED = /^(dist\/|examples\/(data|queries)\/|(package\.json|README\.md|LICENSE)$)/;

const npm = (...parts: string[]): string =>
  execFileSync("npm", parts, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const tool = (...parts: string[]): unknown => execFileSync("npx", ["--no", "--", ...parts], { stdio: "inherit" });

function pack(folder: string): string {
  const report = npm("pack", "--json", "--silent", "--pack-destination", folder);
  const [{ filename, files }]: [{ filename: string; files: { path: string }[] }] = JSON.parse(report);
  const stray = files.map(({ path }) => path).filter((path) => !SHIPPED.test(path) || /\.test(-d)?\./.test(path));
  if (stray.length > 0) throw new Error(`the tarball holds ${stray.join(", ")}`);
  return join(folder, filename);
}

const folder = mkdtempSync(join(tmpdir(), "querent-package-"));
try {
  const tarball = pack(folder);
  tool("publint", "run", "--strict", tarball);
  tool("attw", "--profile", "esm-only", tarball);

  const fromTarball = install(tarball, join(folder, "from-tarball"));
  await checkInstalled(fromTarball);
  await checkPublishedTypes(fromTarball);
  console.log("installed from a tarball: ok");

  await checkInstalled(install(`git+${pathToFileURL(process.cwd())}`, join(folder, "from-git")));
  console.log("installed from a git URL: ok");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
