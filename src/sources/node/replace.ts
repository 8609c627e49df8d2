import { mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Budget } from "../../core/budget.js";
import { QueryError } from "../../core/error.js";
import { type FileRef, nameOf, withFile } from "./io.js";

/**
 * Writes a file whole or not at all: the text goes to a new file beside it, which then takes its place and its
 * permissions. Missing folders are made, and a link keeps pointing at the file.
 */
export function replaceFile(
  file: FileRef,
  pieces: Iterable<string> | AsyncIterable<string>,
  budget?: Budget,
): Promise<void> {
  return withFile("write", file, async (path) => {
    const target = await realpath(path).catch(() => path);
    const old = await stat(target).catch(() => undefined);
    if (old && !old.isFile()) {
      throw new QueryError("io", `cannot write ${nameOf(file)}: it is ${old.isDirectory() ? "a folder" : "no file"}`);
    }
    await mkdir(dirname(target), { recursive: true });
    const draft = join(dirname(target), `.querent-${crypto.randomUUID()}.tmp`);
    try {
      await writeNew(draft, old?.mode, pieces, budget);
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  });
}

async function writeNew(
  path: string,
  mode: number | undefined,
  pieces: Iterable<string> | AsyncIterable<string>,
  budget: Budget | undefined,
): Promise<void> {
  const handle = await open(path, "wx");
  try {
    if (mode !== undefined) await handle.chmod(mode);
    for await (const piece of pieces) {
      await handle.writeFile(piece);
      budget?.check();
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}
