import type { Json } from "../../core/json.js";
import { readJson } from "./json.js";
import { readNdjson } from "./ndjson.js";
import type { FileOptions } from "./options.js";

/** A format of data files. TSV is CSV with another delimiter. */
export type DataFormat = "json" | "ndjson" | "csv";

/** The format that a file's extension names, in any case. Any other file is JSON. */
export function formatOf(file: string): DataFormat {
  if (/\.(?:ndjson|jsonl)$/i.test(file)) return "ndjson";
  return /\.(?:csv|tsv|tab)$/i.test(file) ? "csv" : "json";
}

/** What a file holds, by its extension: a JSON value, or the rows of NDJSON or CSV as an array. */
export async function readData(bytes: Uint8Array, file: string, options: FileOptions = {}): Promise<Json> {
  const format = formatOf(file);
  if (format === "csv") return (await import("./csv.js")).readCsv(bytes, file, options);
  return (format === "ndjson" ? readNdjson : readJson)(bytes, file, options);
}

/** A value as rows: an array gives its elements, and anything else is one row. */
export function rowsOf(value: Json): readonly Json[] {
  return Array.isArray(value) ? value : [value];
}

/** Whether a file in a folder is data, by its name. Hidden files are not. */
export function isDataFile(name: string): boolean {
  return /^[^.].*\.(?:json|ndjson|jsonl|csv|tsv|tab)$/i.test(name);
}
