/**
 * Turns a node into rows along the tree of its paths. Most branches find one item, which goes straight into the row.
 * A branch that finds several leaves a {@link Choice}, and the rows are the product of the choices.
 */
import type { Budget } from "../../core/budget.js";
import { attributeOf, idOf } from "./predicate.js";
import type { Branch, Route } from "./tree.js";

/** A value for each slot. `undefined` is null. */
export type Row = unknown[];

/** Takes the current row, and tells whether to stop. */
export type Next = () => boolean;

export interface Choice {
  readonly start: number;
  readonly options: readonly Option[];
}

/** One item of a branch: the branch's slots, and the choices that remain below it. */
interface Option {
  readonly slots: Row;
  readonly choices: readonly Choice[];
}

export const NO_CHOICES: readonly Choice[] = [];

export class Expander {
  private readonly row: Row;
  private readonly budget: Budget;
  private readonly choices: Choice[] = [];
  /** The slots that the options of the current node hold. */
  private kept = 0;

  constructor(row: Row, budget: Budget) {
    this.row = row;
    this.budget = budget;
  }

  /** Fills a variable's slots from its node, which is undefined if FROM left it null. */
  expand(root: Branch, node: unknown): readonly Choice[] {
    this.budget.tick(root.end - root.start);
    this.kept = 0;
    this.row[root.start - 1] = node;
    if (node === undefined) this.clear(root);
    else this.enter(root, node, false);
    return this.choices.length === 0 ? NO_CHOICES : this.choices.splice(0);
  }

  /** Calls `next` with each combination of the choices in the row. */
  combine(choices: readonly Choice[], index: number, next: Next): boolean {
    if (index === choices.length) return next();
    const { start, options } = choices[index]!;
    const rest = index + 1 === choices.length ? next : () => this.combine(choices, index + 1, next);
    for (const option of options) {
      this.restore(start, option);
      if (this.combine(option.choices, 0, rest)) return true;
    }
    return false;
  }

  /** Puts an item in the row, and tells whether it gives any row: some path must find all its structure steps. */
  private enter({ routes, children }: Branch, item: unknown, isAdmitted: boolean): boolean {
    let gives = false;
    for (let i = 0; i < routes.length; i++) {
      const route = routes[i]!;
      const isTaken = (isAdmitted && routes.length === 1) || this.takes(route, item);
      this.row[route.slot] = isTaken ? item : undefined;
      if (isTaken && route.suffices) gives = true;
    }
    for (let i = 0; i < children.length; i++) if (this.visit(children[i]!, item)) gives = true;
    return gives;
  }

  private takes({ before, id, test }: Route, item: unknown): boolean {
    if (this.row[before] === undefined) return false;
    return id === undefined ? test === undefined || test(item) : idOf(item) === id;
  }

  private admits({ routes }: Branch, item: unknown): boolean {
    if (item === null || item === undefined) return false;
    for (let i = 0; i < routes.length; i++) if (this.takes(routes[i]!, item)) return true;
    return false;
  }

  /** Tells whether the branch has rows. If not, its slots are null. A stretch with no fork and no list is one loop. */
  private visit(top: Branch, item: unknown): boolean {
    /** What a dead end makes null: all that is below the last item that gives a row by itself. */
    let dependent = top;
    for (let branch = top, owner = item; ; ) {
      const value = attributeOf(owner, branch.attribute, branch.isInherited);
      if (Array.isArray(value)) {
        if (this.visitList(branch, value)) return true;
        break;
      }
      if (!this.admits(branch, value)) break;
      const { routes, children } = branch;
      if (routes.length > 1 || children.length !== 1) {
        if (this.enter(branch, value, true)) return true;
        break;
      }
      const route = routes[0]!;
      this.row[route.slot] = value;
      owner = value;
      branch = children[0]!;
      if (route.suffices) dependent = branch;
    }
    this.clear(dependent);
    return dependent !== top;
  }

  private visitList(branch: Branch, items: readonly unknown[]): boolean {
    this.budget.tick(items.length * (branch.end - branch.start));
    const mark = this.choices.length;
    let options: Option[] | undefined;
    let isInRow = false;
    for (let i = 0; i < items.length; i++) {
      if (!this.admits(branch, items[i])) continue;
      if (isInRow) {
        options ??= [];
        options.push(this.save(branch, mark));
      }
      isInRow = this.enter(branch, items[i], true);
    }
    if (!options) return isInRow;
    if (isInRow) options.push(this.save(branch, mark));
    if (options.length > 1) this.choices.push({ start: branch.start, options });
    else {
      this.restore(branch.start, options[0]!);
      for (const choice of options[0]!.choices) this.choices.push(choice);
    }
    return true;
  }

  private save({ start, end }: Branch, mark: number): Option {
    this.kept += end - start;
    if (this.kept > this.budget.limits.maxValues) this.budget.fit(this.kept);
    const choices = this.choices.length === mark ? NO_CHOICES : this.choices.splice(mark);
    return { slots: this.row.slice(start, end), choices };
  }

  private restore(start: number, { slots }: Option): void {
    this.budget.tick(slots.length);
    for (let i = 0; i < slots.length; i++) this.row[start + i] = slots[i];
  }

  private clear({ start, end }: Branch): void {
    for (let slot = start; slot < end; slot++) this.row[slot] = undefined;
  }
}
