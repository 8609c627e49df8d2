/** What a language gives bench/type-cost.ts. Each bench/types/<language>.ts exports one as `cost`. */
export interface TypeCost {
  /** A module that imports from "querent/<language>" and declares a schema of 100 classes or axes. */
  readonly setup: string;
  /** Typical queries. Each is an expression in the scope of `setup`: its start, and then its calls such as `.limit(5)`. */
  readonly queries: readonly (readonly [start: string, ...calls: string[]])[];
  /** A query of at least 50 calls, which must compile. */
  readonly longChain: string;
}

/** Text for each number below a count, joined by spaces. */
export function each(count: number, line: (i: number) => string): string {
  return Array.from({ length: count }, (_, i) => line(i)).join(" ");
}
