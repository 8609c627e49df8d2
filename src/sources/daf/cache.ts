import type { Elements } from "../../eval/daf/elements.js";
import type { Run } from "../../eval/run.js";

/** What an entry costs besides its data. */
const ENTRY_BYTES = 256;
/** Enough for the parts of a sparse matrix, which a scan reads by turns. */
const MOST_OVERSIZED = 4;

/** The data that one source has loaded. Past its limit, what was used least recently is dropped. */
export class DataCache {
  readonly limit: number;
  private readonly entries = new Map<string, { readonly value: unknown; readonly bytes: number }>();
  private readonly oversized = new WeakMap<Run, Map<string, unknown>>();
  private bytes = 0;
  private owners = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  /** A part of the cache for values of one kind, whose keys meet no others. */
  shelf<Value>(bytesOf: (value: Value) => number): Shelf<Value> {
    const prefix = `${this.owners++}:`;
    const get = (key: string | number, run: Run) => this.get(prefix + key, run) as Value | undefined;
    const set = (key: string | number, value: Value, run: Run) => this.set(prefix + key, value, bytesOf(value), run);
    return {
      get,
      set,
      async load(key, run, read) {
        const held = get(key, run);
        if (held !== undefined) return held;
        const value = await read();
        set(key, value, run);
        return value;
      },
    };
  }

  private get(key: string, run: Run): unknown {
    const entry = this.entries.get(key);
    if (!entry) return this.oversized.get(run)?.get(key);
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  private set(key: string, value: unknown, dataBytes: number, run: Run): void {
    const bytes = dataBytes + ENTRY_BYTES;
    if (bytes > this.limit) {
      this.lend(key, value, run);
      return;
    }
    this.drop(key);
    this.entries.set(key, { value, bytes });
    this.bytes += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.limit) break;
      this.drop(oldest);
    }
  }

  private drop(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  /** What is larger than the cache lasts for its run, or a file that only comes whole would come once a block. */
  private lend(key: string, value: unknown, run: Run): void {
    const lent = this.oversized.get(run) ?? new Map<string, unknown>();
    this.oversized.set(run, lent.set(key, value));
    if (lent.size > MOST_OVERSIZED) lent.delete(lent.keys().next().value!);
  }
}

/** Holds values and never promises: a read belongs to its run, and one run's cancellation must not fail another. */
export interface Shelf<Value> {
  get(key: string | number, run: Run): Value | undefined;
  set(key: string | number, value: Value, run: Run): void;
  /** What is held, or else what `read` gives, which is then held. */
  load(key: string | number, run: Run, read: () => Promise<Value>): Promise<Value>;
}

const STRING_BYTES = 32;

export function bytesOfTexts(texts: readonly string[]): number {
  return texts.reduce((sum, text) => sum + STRING_BYTES + 2 * text.length, 0);
}

/** The whole buffer counts, since a view keeps it alive. */
export function bytesOfElements(elements: Elements): number {
  return elements.values.buffer.byteLength + (elements.dtype === "String" ? bytesOfTexts(elements.dictionary) : 0);
}

/** Remembers what is made for each key. */
export function keyed<Value>(make: (key: string) => Value): (key: string) => Value {
  const made = new Map<string, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key)!;
  };
}
