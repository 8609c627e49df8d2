import { QueryError } from "../../core/error.js";
import { Source, type Store } from "../../eval/daf/source.js";
import type { Run } from "../../eval/run.js";
import { DataCache } from "./cache.js";
import { type Link, openChain } from "./chain.js";
import { formatAt } from "./detect.js";
import type { Context, DafOpenOptions } from "./options.js";
import type { Place } from "./place.js";
import { storeOf } from "./store.js";

const DEFAULT_CACHE_BYTES = 256 * 2 ** 20;
const BASE = "base_daf_repository";
const VIEW = "base_daf_view";

/** Opens the store at a place and, if asked, those that it is based on. They share one cache. */
export async function loadSource(
  find: (context: Context) => Place | Promise<Place>,
  options: DafOpenOptions,
  run: Run,
): Promise<Source> {
  const { cacheBytes = DEFAULT_CACHE_BYTES, followBase } = options;
  if (typeof cacheBytes !== "number" || !(cacheBytes >= 0)) {
    throw new QueryError("usage", "cacheBytes must be a number, 0 or more");
  }
  const context = { options, cache: new DataCache(cacheBytes) };
  const links: Link[] = [];
  const seen = new Set<string>();
  let place: Place | undefined = await find(context);
  while (place) {
    const name = nameOf(place);
    if (seen.size === seen.add(`${place.id}#${place.group}`).size || seen.size > run.limits.maxDepth) {
      throw new QueryError("data", `the ${BASE} of ${links[0]!.name} leads in a cycle, back to ${name}`);
    }
    const store = storeOf(await formatAt(place, context, run), context.cache);
    if (followBase !== false && store.scalarNames().includes(VIEW)) {
      const hint = "to read just its own data, set the option followBase to false (--no-follow-base)";
      throw new QueryError("unsupported", `${name} sees its base through a ${VIEW}, which is not supported`, { hint });
    }
    links.unshift({ store, name });
    const base: string | undefined = followBase ? await baseOf(store, name, run) : undefined;
    place = base === undefined ? undefined : await place.base(base);
  }
  const store = links.length === 1 ? links[0]!.store : await openChain(links, run);
  return new Source(() => store);
}

async function baseOf(store: Store, name: string, run: Run): Promise<string | undefined> {
  if (!store.scalarNames().includes(BASE)) return undefined;
  const base = await store.scalar(BASE, run);
  if (base.dtype !== "String") throw new QueryError("data", `the ${BASE} of ${name} is ${base.dtype}, and not a path`);
  return base.dictionary[base.values[0]!];
}

function nameOf({ content, group }: Place): string {
  return ("tree" in content ? content.tree : content.file).name + (group ? `#/${group}` : "");
}
