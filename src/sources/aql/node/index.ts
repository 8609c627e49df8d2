import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import type { Source } from "../../../eval/aql/source.js";
import type { FileOptions } from "../../formats/options.js";
import { withFile } from "../../node/io.js";
import { readBytes } from "../../node/read.js";
import { holdsRecords, type RecordFile, readRecords } from "../files.js";

/**
 * Reads openEHR records in canonical JSON from a file or a folder: compositions, versions or whole EHRs. Each
 * sub-folder is an EHR, whose id is its name unless a file in it describes the EHR.
 */
export function openAql(path: string, options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => {
    const isFolder = (await withFile("read", path, stat)).isDirectory();
    const files = isFolder ? await filesIn(path, undefined, new Set()) : [recordFile(path, undefined)];
    if (files.length === 0) throw new QueryError("data", `the folder ${path} holds no JSON or NDJSON file`);
    return readRecords(files, options);
  });
}

const recordFile = (path: string, folder: string | undefined): RecordFile => ({
  name: path,
  folder,
  read: () => readBytes(path),
});

/** `seen` holds the real places of the folders that were read, since links may lead to one twice. */
async function filesIn(path: string, ehrFolder: string | undefined, seen: Set<string>): Promise<RecordFile[]> {
  if (seen.size === seen.add(await withFile("read", path, (folder) => realpath(folder))).size) return [];
  const entries = await withFile("read", path, (folder) => readdir(folder, { withFileTypes: true }));
  const found: RecordFile[][] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "__MACOSX") continue;
    const inner = join(path, entry.name);
    const target = entry.isSymbolicLink() ? await withFile("read", inner, stat) : entry;
    if (target.isDirectory()) found.push(await filesIn(inner, ehrFolder ?? entry.name, seen));
    else if (holdsRecords(entry.name)) found.push([recordFile(inner, ehrFolder)]);
  }
  return found.flat();
}
