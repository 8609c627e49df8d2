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
