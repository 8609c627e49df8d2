import { resolve } from "node:path";
import type { Json } from "../../../core/json.js";
import type { FileAccess, Folder } from "../../../eval/d2ql/source.js";
import type { FileOptions } from "../../formats/options.js";
import { type CsvOptions, writeCsv, writeJson, writeNdjson } from "../../formats/write.js";
import { inFolder } from "../../node/folder.js";
import { streamRows } from "../../node/read.js";
import { replaceFile } from "../../node/replace.js";

/** What queries may do in a folder, and how its files are read and written. */
export interface FolderOptions extends FileOptions, CsvOptions {
  /** Allows `read(…)`, and no file sink. */
  readonly readOnly?: boolean | undefined;
}

type Write = NonNullable<FileAccess["write"]>;

/** For d2ql's option `folder`: lets `read(…)` and file sinks work within one folder, which no path or link can leave. */
export function grantD2qlFolder(folder: string, options: FolderOptions = {}): Folder {
  const path = resolve(folder);
  const write: Write = async (name, format, output, run) =>
    replaceFile(await inFolder(path, name), textOf(format, output, options), run);
  return {
    path,
    access: {
      async *read(name, run) {
        yield* streamRows(await inFolder(path, name), { limits: run.limits, ...options }, run);
      },
      write: options.readOnly ? undefined : write,
    },
  };
}

async function* textOf(
  format: Parameters<Write>[1],
  output: Parameters<Write>[2],
  { allowFormulas }: CsvOptions,
): AsyncGenerator<string> {
  if ("value" in output) return yield* writeJson(output.value);
  const { batches } = output;
  if (format === "json") return yield* jsonArray(batches);
  const all: (readonly Json[])[] = [];
  for await (const rows of batches) {
    if (format === "ndjson") yield* writeNdjson(rows);
    else all.push(rows);
  }
  yield* writeCsv(all.flat(), { allowFormulas });
}

async function* jsonArray(batches: AsyncIterable<readonly Json[]> | Iterable<readonly Json[]>): AsyncGenerator<string> {
  let lead = "[";
  for await (const rows of batches) {
    for (let start = 0; start < rows.length; start += 256) {
      yield lead + JSON.stringify(rows.slice(start, start + 256), null, 2).slice(1, -2);
      lead = ",";
    }
  }
  yield lead === "[" ? "[]\n" : "\n]\n";
}
