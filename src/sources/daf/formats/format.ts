import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import type { Elements } from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import type { Shape, StoredArray } from "../arrays/array.js";
import type { SparseArrays } from "../arrays/sparse.js";
import { damaged } from "../bytes/tree.js";

/** A vector or a matrix as it is stored. */
export type Property = StoredArray | SparseArrays;

/** A scalar, axis, vector or matrix: its kind, the axes that it lies on, and its name. */
export type Key = readonly string[];

/** The folder of each kind, and how many names follow it in a {@link Key}. */
export const KINDS: Readonly<Record<string, number>> = { scalars: 1, axes: 1, vectors: 2, matrices: 3 };

/** Where one format keeps things. Caching, cutting into blocks and checking indices are the same for all. */
export interface Format {
  readonly keys: readonly Key[];
  scalar(name: string, run: Run): Promise<Elements>;
  /** See {@link distinct}. */
  axis(name: string, run: Run): Promise<readonly string[]>;
  /** A vector or a matrix, which must have the shape that its axes give it. */
  property(key: Key, shape: Shape, run: Run): Promise<Property>;
}

/** The keys among some paths. */
export function keysOf(paths: readonly string[]): Key[] {
  return paths.map((path) => path.split("/")).filter((key) => KINDS[key[0]!] === key.length - 1);
}

const MOST_SHOWN = 10;

/** The entries of an axis, if none is repeated. */
export function distinct(
  entries: readonly string[],
  file: { readonly name: string },
  hint?: string,
): readonly string[] {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const entry of entries) (seen.has(entry) ? repeated : seen).add(entry);
  if (repeated.size === 0) return entries;
  const shown = Array.from(repeated).slice(0, MOST_SHOWN).map(quoted).join(", ");
  const more = repeated.size > MOST_SHOWN ? ` and ${repeated.size - MOST_SHOWN} more` : "";
  throw damaged(file, `repeats ${shown}${more}, but the entries of an axis must differ`, hint);
}

/** Refuses another major version, or a later minor one, than `1.newest`. */
export function checkVersion([major, minor]: readonly [number, number], newest: number, file: string): void {
  if (major === 1 && minor <= newest) return;
  const message = `${file} declares format version ${major}.${minor}, and the newest that can be read is 1.${newest}`;
  throw new QueryError("unsupported", message);
}

/** The strings of a list that is to be an axis. */
export function textsOf(elements: Elements, file: { readonly name: string }): string[] {
  if (elements.dtype !== "String")
    throw damaged(file, `holds ${elements.dtype}, but the entries of an axis are strings`);
  return Array.from(elements.values, (code) => elements.dictionary[code]!);
}
