/** Results that callers asked to keep. They belong to a store, and a write makes a new store, so none goes stale. */
import type { Ast } from "../../../ast/daf/nodes.js";
import { canonical } from "../../../canonical/daf/print.js";
import { QueryError } from "../../../core/error.js";
import type { Store } from "../source.js";
import type { Task } from "../task.js";
import type { Value } from "../value.js";
import type { Sized } from "./make.js";

/** @inline */
export type CacheOption =
  | boolean
  | {
      /** The most that the kept results of the source may take together. */
      readonly maxBytes: number;
    };

const DEFAULT_BYTES = 256 * 2 ** 20;
/** What an entry costs besides its data. */
const ENTRY_BYTES = 512;

/** Its results are in order of use, the latest last. */
interface Cache {
  readonly results: Map<string, Sized>;
  bytes: number;
}

const caches = /* @__PURE__ */ new WeakMap<Store, Cache>();

export function dropResults(store: Store): void {
  caches.delete(store);
}

export function* throughCache(
  ast: Ast,
  store: Store,
  options: { readonly cache?: CacheOption | undefined; readonly nativeRegex?: boolean | undefined },
  compute: () => Task<Sized>,
): Task<Value> {
  const maxBytes = roomIn(options.cache);
  if (options.cache === false || (maxBytes === undefined && !caches.has(store))) return (yield* compute()).value;
  const key = `${options.nativeRegex ? "native" : "linear"} ${canonical(ast)}`;
  const cache = caches.get(store) ?? { results: new Map(), bytes: 0 };
  caches.set(store, cache);
  const result = cache.results.get(key) ?? withKey(yield* compute(), key);
  if (maxBytes !== undefined || cache.results.has(key)) keep(cache, key, result, maxBytes ?? Infinity);
  return result.value;
}

function roomIn(option: CacheOption | undefined): number | undefined {
  if (option === undefined || option === false) return undefined;
  if (option === true) return DEFAULT_BYTES;
  if (typeof option?.maxBytes === "number" && option.maxBytes >= 0) return option.maxBytes;
  throw new QueryError("usage", "cache must be true, false or { maxBytes }, with 0 bytes or more");
}

function withKey({ value, bytes }: Sized, key: string): Sized {
  return { value, bytes: bytes + ENTRY_BYTES + 2 * key.length };
}

function keep(cache: Cache, key: string, result: Sized, maxBytes: number): void {
  drop(cache, key);
  if (result.bytes <= maxBytes) {
    cache.results.set(key, result);
    cache.bytes += result.bytes;
  }
  for (const oldest of cache.results.keys()) {
    if (cache.bytes <= maxBytes) break;
    drop(cache, oldest);
  }
}

function drop(cache: Cache, key: string): void {
  cache.bytes -= cache.results.get(key)?.bytes ?? 0;
  cache.results.delete(key);
}
