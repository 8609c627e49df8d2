/** Order statistics by selection, in time linear in the count. */

/** Ranges this short are sorted by insertion. */
const SHORT = 8;

/**
 * The quantile of the values together with `absent` more that all equal `fill`: linear interpolation at position
 * `(n - 1) p`. It reorders the values.
 */
export function quantile(values: Float64Array, absent: number, fill: number, p: number): number {
  if (hasNaN(values) || (absent > 0 && Number.isNaN(fill))) return Number.NaN;
  const position = (values.length + absent - 1) * p;
  const rank = Math.floor(position);
  const below = absent > 0 ? countBelow(values, fill) : values.length;
  const storedRank = (wanted: number): number =>
    wanted < below ? wanted : wanted < below + absent ? -1 : wanted - absent;
  const [first, second] = [storedRank(rank), storedRank(rank + 1)];
  const low = first < 0 ? fill : select(values, first);
  if (position === rank) return low;
  const high = second < 0 ? fill : first < 0 ? select(values, second) : leastFrom(values, second);
  const share = position - rank;
  return Number.isFinite(high - low) ? low + share * (high - low) : (1 - share) * low + share * high;
}

function hasNaN(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return true;
  return false;
}

function countBelow(values: Float64Array, bound: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) count += +(values[i]! < bound);
  return count;
}

function leastFrom(values: Float64Array, from: number): number {
  let least = values[from]!;
  for (let i = from + 1; i < values.length; i++) if (values[i]! < least) least = values[i]!;
  return least;
}

/** The value of that rank. Afterwards it stands at its rank, with none larger before it and none smaller after. */
function select(values: Float64Array, rank: number): number {
  let from = 0;
  let to = values.length;
  while (to - from > SHORT) {
    const pivot = pivotOf(values, from, to);
    const less = partitionBelow(values, from, to, pivot);
    if (rank < less) to = less;
    else if (less > from) from = less;
    else {
      from = partitionEqual(values, from, to, pivot);
      if (rank < from) return pivot;
    }
  }
  for (let i = from + 1; i < to; i++) {
    const value = values[i]!;
    let at = i;
    for (; at > from && values[at - 1]! > value; at--) values[at] = values[at - 1]!;
    values[at] = value;
  }
  return values[rank]!;
}

/** The middle one of three taken at random, so that no order of the data is slow. */
function pivotOf(values: Float64Array, from: number, to: number): number {
  const a = values[from + Math.floor(Math.random() * (to - from))]!;
  const b = values[from + Math.floor(Math.random() * (to - from))]!;
  const c = values[from + Math.floor(Math.random() * (to - from))]!;
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

// These swap at every step, as that costs less than a branch that cannot be predicted.

function partitionBelow(values: Float64Array, from: number, to: number, pivot: number): number {
  let edge = from;
  for (let i = from; i < to; i++) {
    const value = values[i]!;
    values[i] = values[edge]!;
    values[edge] = value;
    edge += +(value < pivot);
  }
  return edge;
}

function partitionEqual(values: Float64Array, from: number, to: number, pivot: number): number {
  let edge = from;
  for (let i = from; i < to; i++) {
    const value = values[i]!;
    values[i] = values[edge]!;
    values[edge] = value;
    edge += +(value <= pivot);
  }
  return edge;
}
