import type { ResultAsync } from "neverthrow";
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { type Pending, Source, type Store } from "../../eval/daf/source.js";
import { type Run, type RunOptions, runAsync } from "../../eval/run.js";

/** A store of a chain, and what messages call it. */
export interface Link {
  readonly store: Store;
  readonly name: string;
}

/**
 * Reads several sources as one. It has the names of them all, and the last that has a property supplies it. An axis
 * that several have must be the same in each. A later write to a memory source shows through.
 *
 * @example
 * ```ts
 * const annotated = await chainDaf([cells, myAnnotations]);
 * ```
 */
export function chainDaf(
  sources: readonly Source[],
  options?: Pick<RunOptions, "signal" | "limits">,
): ResultAsync<Source, QueryError> {
  return runAsync(options, async (run) => {
    if (!Array.isArray(sources) || sources.length === 0) {
      throw new QueryError("usage", "a chain needs an array of one source or more");
    }
    const members = Array.from(sources);
    const linksNow = (): Link[] =>
      members.map((source, i) => ({ store: Source.storeOf(source), name: `source ${i + 1}` }));
    let links = linksNow();
    let chain = await openChain(links, run);
    return new Source(() => {
      const now = linksNow();
      if (now.some(({ store }, i) => store !== links[i]!.store)) [links, chain] = [now, chainOf(now)];
      return chain;
    });
  });
}

/** A chain whose shared axes have been compared. */
export async function openChain(links: readonly Link[], run: Run): Promise<Store> {
  const chain = chainOf(links);
  for (const axis of chain.axisNames()) {
    if (links.filter(({ store }) => store.axisNames().includes(axis)).length > 1) await chain.axis(axis, run);
  }
  return chain;
}

/** Goes on at once with what is at hand, so that a chain of memory sources never waits. */
function after<From, To>(pending: Pending<From>, next: (value: From) => Pending<To>): Pending<To> {
  return pending instanceof Promise ? pending.then(next) : next(pending);
}

function chainOf(links: readonly Link[]): Store {
  const stores = links.map(({ store }) => store);
  const having = (...axes: string[]): Store[] =>
    stores.filter((store) => axes.every((axis) => store.axisNames().includes(axis)));
  const union = (among: readonly Store[], namesOf: (store: Store) => readonly string[]): string[] =>
    Array.from(new Set(among.flatMap(namesOf)));
  const withVector = (axis: string, name: string): Store =>
    having(axis).findLast((store) => store.vectorNames(axis).includes(name))!;
  // Either layout counts, or an override that is stored in just one would be missed in the other.
  const withMatrix = (rows: string, columns: string, name: string): Store =>
    having(rows, columns).findLast(
      (store) => store.matrixNames(rows, columns).includes(name) || store.matrixNames(columns, rows).includes(name),
    )!;

  const agreed = new Map<string, readonly string[]>();
  const axis: Store["axis"] = (name, run) => {
    const holders = links.filter(({ store }) => store.axisNames().includes(name));
    const compare = (all: readonly (readonly string[])[]): readonly string[] => {
      for (const [i, entries] of all.entries())
        checkSame(name, [holders[0]!.name, all[0]!], [holders[i]!.name, entries]);
      agreed.set(name, all[0]!);
      return all[0]!;
    };
    const known = agreed.get(name);
    if (known) return known;
    const all = holders.map(({ store }) => store.axis(name, run));
    return all.some((one) => one instanceof Promise) ? Promise.all(all).then(compare) : compare(all as string[][]);
  };

  return {
    inMemory: stores.every(({ inMemory }) => inMemory),
    scalarNames: () => union(stores, (store) => store.scalarNames()),
    axisNames: () => union(stores, (store) => store.axisNames()),
    vectorNames: (on) => union(having(on), (store) => store.vectorNames(on)),
    matrixNames: (rows, columns) =>
      union(having(rows, columns), (store) =>
        store.matrixNames(rows, columns).filter((name) => withMatrix(rows, columns, name) === store),
      ),
    scalar: (name, run) => stores.findLast((store) => store.scalarNames().includes(name))!.scalar(name, run),
    axis,
    describeVector: (on, name, run) => withVector(on, name).describeVector(on, name, run),
    vector: (on, name, run) => after(axis(on, run), () => withVector(on, name).vector(on, name, run)),
    matrix: (rows, columns, name, run) =>
      after(axis(rows, run), () =>
        after(axis(columns, run), () => withMatrix(rows, columns, name).matrix(rows, columns, name, run)),
      ),
  };
}

type Held = readonly [holder: string, entries: readonly string[]];

function checkSame(axis: string, [first, ours]: Held, [second, theirs]: Held): void {
  const differs = (how: string): QueryError =>
    new QueryError("data", `the axis ${quoted(axis)} differs between ${first} and ${second}: ${how}`);
  if (ours.length !== theirs.length) throw differs(`it has ${ours.length} entries and ${theirs.length}`);
  const at = ours.findIndex((entry, i) => entry !== theirs[i]);
  if (at >= 0) throw differs(`entry ${at + 1} is ${quoted(ours[at]!)} and ${quoted(theirs[at]!)}`);
}
