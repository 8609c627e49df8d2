import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join, sep } from "node:path";
import { QueryError } from "../../shared.js";

export interface ServedFile {
  /** Its path within the folder, parted by `/`. */
  readonly name: string;
  readonly path: string;
  readonly size: number;
}

/** The file, or the files in the folder. Links that lead out of it are left out, and so are hidden folders. */
export async function listFiles(location: string): Promise<ServedFile[]> {
  try {
    const root = await realpath(location);
    const found = await stat(root);
    if (!found.isDirectory()) return [{ name: basename(location), path: root, size: found.size }];
    const files: ServedFile[] = [];
    await collect(root, "", root, files);
    return files;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "there is no such file or folder" : message;
    throw new QueryError("io", `cannot read ${location}: ${reason}`, { cause });
  }
}

async function collect(folder: string, prefix: string, root: string, files: ServedFile[]): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    // Zarr keeps its descriptors in hidden files. Others, such as .env, are no data.
    if (/^\.(?!z(?:array|attrs|group|metadata)$)|^node_modules$/.test(entry.name)) continue;
    const [name, written] = [prefix + entry.name, join(folder, entry.name)];
    if (entry.isDirectory()) {
      await collect(written, `${name}/`, root, files);
      continue;
    }
    const path = await realpath(written).catch(() => "");
    const found = path.startsWith(join(root, sep)) ? await stat(path) : undefined;
    if (found?.isFile()) files.push({ name, path, size: found.size });
  }
}
