/** Aggregates that are worked out as the rows go by, so that a group's members need not be kept. */
import { FOLDS } from "./functions.js";
import { finite } from "./gather.js";
import { compileRead, type Machine } from "./machine.js";
import type { Datum } from "./source.js";
import type { AggregateTerm, PropertyTerm, Variable } from "./terms.js";
import { isList } from "./values.js";

/** One aggregate of every group. Groups are numbered from 0, and first come in that order. */
export class Tally {
  private readonly aggregate: AggregateTerm;
  private readonly read: (() => Datum | undefined) | undefined;
  private readonly fold: (typeof FOLDS)[keyof typeof FOLDS];
  private readonly counts: number[] = [];
  /** Sums are kept apart, in an array that stays one of doubles. */
  private readonly sums: number[] | undefined;
  private readonly others: Datum[] = [];

  constructor(aggregate: AggregateTerm, read: Tally["read"]) {
    this.aggregate = aggregate;
    this.read = read;
    this.fold = FOLDS[aggregate.name as keyof typeof FOLDS];
    this.sums = this.fold.add === FOLDS.sum.add ? [] : undefined;
  }

  /** Takes in the current subject. */
  add(group: number): void {
    const { counts, sums, read } = this;
    if (group === counts.length) {
      counts.push(0);
      sums?.push(0);
      this.others.push(null);
    }
    if (read === undefined) {
      counts[group]!++;
      return;
    }
    const stored = read();
    if (sums !== undefined && typeof stored === "number") {
      counts[group]!++;
      sums[group]! += stored;
    } else if (isList(stored)) for (const value of stored) this.take(group, value);
    else this.take(group, stored ?? null);
  }

  private take(group: number, value: Datum): void {
    if (value === null) return;
    this.counts[group]!++;
    if (this.sums) this.sums[group] = this.fold.add(this.sums[group]!, value) as number;
    else this.others[group] = this.fold.add(this.others[group]!, value);
  }

  result(group: number): Datum {
    const count = this.counts[group]!;
    return finite(this.fold.finish(count > 0 ? (this.sums ?? this.others)[group]! : null, count), this.aggregate.node);
  }
}

/** What starts a tally of each aggregate, if all of them count the subjects or take a property of theirs. */
export function talliesOf(
  aggregates: readonly AggregateTerm[],
  subject: Variable,
  machine: Machine,
): (() => Tally)[] | undefined {
  if (
    !aggregates.every(
      ({ operands: [operand] }) => !operand || (operand.type === "property" && operand.variable.root === subject),
    )
  )
    return undefined;
  return aggregates.map((aggregate) => {
    const read = aggregate.operands[0] && compileRead(aggregate.operands[0] as PropertyTerm, machine);
    return () => new Tally(aggregate, read);
  });
}
