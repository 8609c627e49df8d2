/** Resources in files, wherever the files are. */
import type { ResultAsync } from "neverthrow";
import { isName } from "../../ast/d2ql/vocabulary.js";
import { attemptAsync, orThrow } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { isObject, type Json } from "../../core/json.js";
import type { Source } from "../../eval/d2ql/source.js";
import { type DataFile, type Readable, readables, stemOf } from "../formats/data-file.js";
import type { FileOptions } from "../formats/options.js";
import { rowsOf } from "../formats/read.js";
import { memorySource } from "./memory.js";

/** A name that a query can spell. */
function resourceName(text: string): string {
  const word = text.replace(/[^\p{L}\p{Nd}_]+/gu, "_").replace(/^(?=\p{Nd})/u, "_");
  return isName(word) ? word : `${word}_`;
}

/** Each file by the name of its resource: `org units.csv` is `org_units`, and `order.csv`, a reserved word, `order_`. */
export function byResource(files: readonly Readable[]): Map<string, Readable> {
  const named = new Map<string, Readable>();
  for (const file of files) {
    const name = resourceName(stemOf(file.name));
    if (named.has(name))
      throw new QueryError("data", `${named.get(name)!.name} and ${file.name} would both be the resource ${name}`);
    named.set(name, file);
  }
  return named;
}

/**
 * A source over files, such as those that a user drops on a page. Each is a resource, named after it; but a lone JSON
 * object, such as a DHIS2 metadata export, has a resource for each of its arrays.
 */
export function filesSource(files: readonly DataFile[], options?: FileOptions): ResultAsync<Source, QueryError> {
  return attemptAsync(() => readSource(readables(files), options));
}

export async function readSource(files: readonly Readable[], options: FileOptions | undefined): Promise<Source> {
  const resources: (readonly [string, readonly Json[]])[][] = [];
  for (const [name, file] of byResource(files)) {
    const data = await file.read(options);
    const arrays =
      files.length === 1 && isObject(data)
        ? Object.entries(data).filter((entry): entry is [string, Json[]] => Array.isArray(entry[1]))
        : [];
    // An object with plain members and no array of objects is one row.
    const isRow = isObject(data) && Object.values(data).some((member) => typeof member !== "object");
    const isExport = arrays.some(([, items]) => !isRow || items.some(isObject));
    resources.push(isExport ? arrays : [[name, rowsOf(data)]]);
  }
  return orThrow(memorySource(Object.fromEntries(resources.flat()), options));
}
