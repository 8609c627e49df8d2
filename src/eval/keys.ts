import { jsonKey } from "../core/json.js";

/**
 * Numbers distinct keys from 0, in order of first appearance: the hashing behind grouping, `distinct` and joins.
 * Primitives are equal as in a `Map`, and objects and arrays as JSON. A language with another idea of equality maps
 * its values to such keys first. A key is new when its number is the `size` that the table had before.
 */
export class KeyTable {
  size = 0;
  private readonly primitives = new Map<unknown, number>();
  private composites: Map<string, number> | undefined;
  private tuples: { readonly parts: KeyTable; readonly root: Branch } | undefined;

  idOf(key: unknown): number {
    if (typeof key !== "object" || key === null) return this.primitives.get(key) ?? this.enter(this.primitives, key);
    this.composites ??= new Map();
    const text = jsonKey(key);
    return this.composites.get(text) ?? this.enter(this.composites, text);
  }

  /** The number of a primitive that has one. */
  find(key: number | string): number | undefined {
    return this.primitives.get(key);
  }

  /** The number of a key of several parts, without making text of it. The array is not kept, and may be reused. */
  idOfTuple(key: readonly unknown[]): number {
    this.tuples ??= { parts: new KeyTable(), root: { id: -1, next: undefined } };
    let branch = this.tuples.root;
    for (const part of key) {
      const id = this.tuples.parts.idOf(part);
      branch.next ??= new Map();
      let next = branch.next.get(id);
      if (!next) {
        next = { id: -1, next: undefined };
        branch.next.set(id, next);
      }
      branch = next;
    }
    if (branch.id < 0) branch.id = this.size++;
    return branch.id;
  }

  private enter<Key>(ids: Map<Key, number>, key: Key): number {
    ids.set(key, this.size);
    return this.size++;
  }
}

interface Branch {
  id: number;
  next: Map<number, Branch> | undefined;
}

/** Adds an item to the list of its key, as in a hash index. */
export function addTo<Key, Item>(index: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = index.get(key);
  if (items) items.push(item);
  else index.set(key, [item]);
}
