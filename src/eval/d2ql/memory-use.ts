import type { Budget } from "../../core/budget.js";
import type { Json } from "../../core/json.js";
import { limitError } from "../../core/limits.js";
import { isMany } from "./items.js";

/** What an object or an array counts for, beside its members. */
export const CONTAINER = 2;

/**
 * Counts a run's values against `limits.maxValues`. What an expression makes is held until its row is done; what a
 * stage or a definition needs for longer is kept until the run ends.
 */
export class MemoryUse {
  private readonly budget: Budget;
  private kept = 0;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** The values that are held and not kept. */
  mark(): number {
    return this.budget.mark() - this.kept;
  }

  /** Drops what was held since the mark. */
  release(mark = 0): void {
    this.budget.releaseTo(this.kept + mark);
  }

  /** A negative count gives back what was kept. */
  keep(count: number): void {
    if (count > 0) this.budget.hold(count);
    else this.budget.releaseTo(this.budget.mark() + count);
    this.kept += count;
  }

  /** Keeps all that is held. */
  keepHeld(): void {
    this.kept = this.budget.mark();
  }

  /** The size of a value as it would be written out: a part that it holds twice counts twice. */
  weigh(value: Json | undefined): number {
    if (typeof value === "string") return 1 + (value.length >>> 4);
    if (typeof value !== "object" || value === null) return 1;
    const weight = this.weighContainer(value, this.budget.limits.maxDepth);
    this.budget.tick(weight);
    return weight;
  }

  private weighContainer(container: Extract<Json, object>, levels: number): number {
    const { maxDepth, maxValues } = this.budget.limits;
    if (levels <= 0) throw limitError("maxDepth", maxDepth, "the query makes a value that nests too deeply");
    let weight = CONTAINER;
    for (const value of isMany(container) ? container : Object.values(container)) {
      weight +=
        typeof value === "object" && value !== null ? this.weighContainer(value, levels - 1) : this.weigh(value);
      if (weight > maxValues) this.budget.fit(weight);
    }
    return weight;
  }
}
