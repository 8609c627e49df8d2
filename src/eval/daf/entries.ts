/** Finding names among the entries of an axis. What is learnt of an array of entries lasts as long as it does. */
import type { Strings } from "./elements.js";
import { gatherPositions, iota, NOWHERE, words } from "./kernels/gather.js";

export type Entries = readonly string[];

const indexes = /* @__PURE__ */ new WeakMap<Entries, Map<string, number>>();
const codes = /* @__PURE__ */ new WeakMap<Entries, Uint32Array>();

/** The position of each entry. */
export function indexOf(entries: Entries): ReadonlyMap<string, number> {
  let index = indexes.get(entries);
  if (!index) {
    index = new Map();
    for (let i = 0; i < entries.length; i++) index.set(entries[i]!, i);
    indexes.set(entries, index);
  }
  return index;
}

/** Some entries, or all of them, as strings whose codes are their positions. */
export function entryStrings(entries: Entries, picks?: Int32Array): Strings {
  if (!picks && !codes.has(entries)) codes.set(entries, unsigned(iota(entries.length)));
  return { dtype: "String", values: picks ? unsigned(picks) : codes.get(entries)!, dictionary: entries };
}

/** Whether the strings are known to be all the entries in order, so that a look-up need not gather. */
export function isAllOf({ values, dictionary }: Strings, entries: Entries): boolean {
  return dictionary === entries && values === codes.get(entries);
}

/** The position of each string among the entries, or {@link NOWHERE}. It may share the codes, so do not change it. */
export function positionsIn({ values, dictionary }: Strings, entries: Entries): Int32Array {
  if (dictionary === entries) return words(values);
  const index = indexOf(entries);
  const table = new Int32Array(dictionary.length);
  for (let code = 0; code < table.length; code++) table[code] = index.get(dictionary[code]!) ?? NOWHERE;
  return gatherPositions(table, words(values));
}

function unsigned({ buffer, byteOffset, length }: Int32Array): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length);
}
