import type { ResultAsync } from "neverthrow";
import { attemptAsync } from "../../../core/attempt.js";
import type { QueryError } from "../../../core/error.js";
import type { Json } from "../../../core/json.js";
import type { Source } from "../../../eval/d2ql/source.js";
import type { Readable } from "../../formats/data-file.js";
import type { FileOptions } from "../../formats/options.js";
import { formatOf } from "../../formats/read.js";
import { readablesAt, streamRows } from "../../node/read.js";
import { byResource, readSource } from "../files.js";

/**
 * Opens data for d2ql. A JSON object, such as a DHIS2 metadata export, has a resource for each of its arrays. Any other
 * file is one resource, named after it, and a folder has one for each of its data files. NDJSON is read as it is used.
 */
export function openD2ql(path: string, options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(async () => {
    const files = await readablesAt(path);
    return files[0]!.name === path && formatOf(path) === "json"
      ? readSource(files, options)
      : streamedSource(files, options);
  });
}

function streamedSource(given: readonly Readable[], options: FileOptions | undefined): Source {
  const files = new Map(Array.from(byResource(given), ([name, file]) => [name, file.name]));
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
