/** ln 2 in two parts. The first is short enough for its multiples to be exact. */
const LN2_HEAD = 0.6931471803691238;
const LN2_TAIL = 1.9082149292705877e-10;
const TERMS = 15;
/** Past this, results near the ends of the doubles, where scaling is not exact. */
const LARGEST_POWER = 700;

/**
 * e to a power, nearly always rounded correctly, as C's `exp` is. The last bit of `Math.exp` is up to the engine, and
 * shows once a number of the same size is subtracted.
 */
export function exp(x: number): number {
  if (!(Math.abs(x) < LARGEST_POWER)) return Math.exp(x);
  const twos = Math.round(x / Math.LN2);
  const head = x - twos * LN2_HEAD;
  const rest = head - twos * LN2_TAIL;
  const restError = head - rest - twos * LN2_TAIL;
  let series = 1;
  for (let n = TERMS; n > 2; n--) series = 1 + (series * rest) / n;
  const sum = 1 + rest;
  const sumError = 1 - sum + rest;
  return (sum + (sumError + restError * sum + (rest * rest * series) / 2)) * 2 ** twos;
}
