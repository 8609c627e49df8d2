import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import type { ResultAsync } from "neverthrow";
import { attemptAsync, orThrow } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { isObject, type Json } from "../../../core/json.js";
import type { Source } from "../../../eval/d2ql/source.js";
import type { FileOptions } from "../../formats/options.js";
import { formatOf, isDataFile } from "../../formats/read.js";
import { withFile } from "../../node/io.js";
import { readJsonFile, streamRows } from "../../node/read.js";
import { memorySource } from "../memory.js";

/** `org units.csv` is the resource `org_units`. */
const resourceName = (path: string): string =>
  basename(path)
    .replace(/\.\w+$/, "")
    .replace(/[^\p{L}\p{Nd}_]+/gu, "_")
    .replace(/^(?=\p{Nd})/u, "_");

/**
 * Opens data for d2ql. A JSON object, such as a DHIS2 metadata export, has a resource for each of its arrays. Any other
 * file is one resource, named after it, and a folder has one for each of its data files. NDJSON is read as it is used.
 */
export function openD2ql(path: string, options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => {
    if ((await withFile("read", path, (it) => stat(it))).isDirectory()) {
      const names = (await withFile("read", path, (it) => readdir(it))).filter(isDataFile).sort();
      return filesSource(
        names.map((name) => join(path, name)),
        options,
      );
    }
    if (formatOf(path) !== "json") return filesSource([path], options);
    const data = await readJsonFile(path, options);
    const arrays = isObject(data) ? Object.entries(data).filter(([, rows]) => Array.isArray(rows)) : [];
    const resources =
      arrays.length > 0 ? Object.fromEntries(arrays) : { [resourceName(path)]: Array.isArray(data) ? data : [data] };
    return orThrow(memorySource(resources as Record<string, Json[]>, options));
  });
}

function filesSource(paths: readonly string[], options: FileOptions | undefined): Source {
  const files = new Map<string, string>();
  for (const path of paths) {
    const name = resourceName(path);
    if (files.has(name))
      throw new QueryError("data", `${files.get(name)} and ${path} would both be the resource ${name}`);
    files.set(name, path);
  }
  return {
    language: "d2ql",
    backend: {
      resources: {
        names: new Set(files.keys()),
        read: (name, { stages }, run) => ({
          steps: [{ kind: "read", text: files.get(name)! }],
          stages,
          rows: () => streamRows(files.get(name)!, options, run),
        }),
      },
      async describe(run, sampleSize) {
        const samples = new Map<string, Json[]>();
        for (const [name, path] of files) {
          const rows: Json[] = [];
          for await (const batch of streamRows(path, options, run)) {
            for (const row of batch.slice(0, sampleSize - rows.length)) rows.push(row);
            if (rows.length >= sampleSize) break;
          }
          samples.set(name, rows);
        }
        return { samples };
      },
    },
  };
}
