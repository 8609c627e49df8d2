import { lstat, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { withFile } from "./io.js";

/**
 * The file that a query names, within the folder that the host granted. A path that leaves the folder, by `..`, from
 * the root or through a link, is `"forbidden"`, whether or not something is there. The file itself need not exist.
 */
export async function inFolder(
  folder: string,
  name: string,
): Promise<{ readonly path: string; readonly name: string }> {
  const root = await withFile("read", folder, (path) => realpath(path));
  const written = resolve(folder, name);
  const isPlausible = !name.includes("\0") && (holds(resolve(folder), written) || holds(root, written));
  const path = isPlausible ? await followLinks(written) : undefined;
  if (path === undefined || !holds(root, path)) {
    throw new QueryError("forbidden", `the path ${quoted(name)} leads outside the granted folder`);
  }
  return { path, name };
}

function holds(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** The real place of a path whose last parts may not exist yet. A link that leads nowhere has none. */
async function followLinks(path: string): Promise<string | undefined> {
  const missing: string[] = [];
  let existing = path;
  while (existing !== dirname(existing) && !(await lstat(existing).catch(() => undefined))) {
    missing.push(basename(existing));
    existing = dirname(existing);
  }
  const real = await realpath(existing).catch(() => undefined);
  return real && join(real, missing.reverse().join(sep));
}
