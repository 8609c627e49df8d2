import type { Budget } from "../core/budget.js";

export type Compare<Item> = (a: Item, b: Item) => number;

/** Sorts in place, keeping ties in order, within the run's time. */
export function sortStable<Item>(items: Item[], compare: Compare<Item>, budget: Budget): Item[] {
  return items.sort((a, b) => {
    budget.tick();
    return compare(a, b);
  });
}

/**
 * The first `count` items of a stream in a stable order, holding no more than about twice that many. With a count of
 * `Infinity` it is a plain sort.
 */
export class TopK<Item> {
  private readonly count: number;
  private readonly compare: Compare<Item>;
  private readonly budget: Budget;
  private readonly items: Item[] = [];
  /** Whether the items were cut to `count`, so that the last of those is the one to beat. */
  private isCut = false;

  constructor(count: number, compare: Compare<Item>, budget: Budget) {
    this.count = count;
    this.compare = compare;
    this.budget = budget;
  }

  /** Whether the item could be among the first. Ask with a reused object, to allocate nothing for those that lose. */
  admits(item: Item): boolean {
    return this.count > 0 && (!this.isCut || this.compare(item, this.items[this.count - 1]!) < 0);
  }

  /** The last of the first items so far, once there are enough of them. */
  toBeat(): Item | undefined {
    return this.isCut ? this.items[this.count - 1] : undefined;
  }

  add(item: Item): void {
    if (!this.admits(item)) return;
    if (this.items.push(item) >= this.count * 2 + 16) this.cut();
  }

  sorted(): Item[] {
    this.cut();
    return this.items;
  }

  private cut(): void {
    sortStable(this.items, this.compare, this.budget);
    if (this.items.length < this.count) return;
    this.items.length = this.count;
    this.isCut = true;
  }
}

/** One key of an ordering, read on whatever stands for the current element. */
export interface SortKey<Place, Key> {
  readonly read: (place: Place) => Key;
  /** It must put two numbers in their natural order. */
  readonly compare: Compare<Key>;
  readonly descending: boolean;
}

/** The first `count` elements by some keys, with ties in their order. Most that lose are told by their first key alone. */
export function firstByKeys<Element, Place, Key>(
  elements: readonly Element[],
  enter: (element: Element) => Place,
  keys: readonly SortKey<Place, Key>[],
  count: number,
  budget: Budget,
): Element[] {
  if (keys.length === 0) return elements.slice(0, count);
  type Entry = { readonly element: Element; readonly values: readonly Key[] };
  const order = (a: Entry, b: Entry): number => {
    for (let i = 0; i < keys.length; i++) {
      const result = keys[i]!.compare(a.values[i]!, b.values[i]!);
      if (result !== 0) return keys[i]!.descending ? -result : result;
    }
    return 0;
  };
  const top = new TopK<Entry>(count, order, budget);
  const { read, compare, descending } = keys[0]!;
  let worst: Entry | undefined;
  let bar: Key | undefined;
  for (let i = 0; i < elements.length; i++) {
    budget.tick(keys.length);
    const place = enter(elements[i]!);
    const first = read(place);
    if (typeof first === "number" && typeof bar === "number") {
      if (descending ? first < bar : first > bar) continue;
    } else if (worst !== undefined && (descending ? compare(bar!, first) : compare(first, bar!)) > 0) continue;
    top.add({ element: elements[i]!, values: keys.map((key, at) => (at === 0 ? first : key.read(place))) });
    worst = top.toBeat();
    bar = worst?.values[0];
  }
  return top.sorted().map(({ element }) => element);
}
