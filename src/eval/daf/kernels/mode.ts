/** The commonest value, counted on sorted copies so that no table grows on the heap. */

/** The values that are commonest, ascending with NaN last, and how often each occurs. */
function commonest(values: Float64Array, absent: number, fill: number): { modes: Float64Array; count: number } {
  const sorted = values.slice().sort();
  let count = 0;
  let found = 0;
  let unmet = absent;
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    const value = sorted[from]!;
    while (to < sorted.length && isSame(sorted[to]!, value)) to++;
    const times = to - from + (isSame(value, fill) ? absent : 0);
    if (isSame(value, fill)) unmet = 0;
    if (times > count) [count, found] = [times, 0];
    if (times === count) sorted[found++] = value;
  }
  if (unmet > count) return { modes: Float64Array.of(fill), count: unmet };
  return { modes: unmet === count ? Float64Array.of(fill, fill) : sorted.subarray(0, found), count };
}

function isSame(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** The mode of the values together with `absent` more that equal `fill`, unless it takes their order to tell. */
export function clearMode(values: Float64Array, absent: number, fill: number): number | undefined {
  if (absent > values.length) return fill;
  const { modes } = commonest(values, absent, fill);
  return modes.length === 1 ? modes[0] : undefined;
}

/** The commonest value. In a tie it is the one that reaches that count first. */
export function mode(values: Float64Array): number {
  const { modes, count } = commonest(values, 0, 0);
  if (modes.length === 1) return modes[0]!;
  const seen = new Uint32Array(modes.length);
  return values.find((value) => {
    const at = Number.isNaN(value) ? modes.length - 1 : lowerBound(modes, value);
    return at < modes.length && isSame(modes[at]!, value) && ++seen[at]! === count;
  })!;
}

/** Where the value is, or would go, among sorted ones. */
export function lowerBound(sorted: Float64Array, value: number): number {
  let from = 0;
  for (let to = sorted.length; from < to; ) {
    const middle = (from + to) >>> 1;
    if (sorted[middle]! < value) from = middle + 1;
    else to = middle;
  }
  return from;
}
