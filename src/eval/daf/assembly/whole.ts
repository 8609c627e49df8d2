// AssemblyScript: doubles on their way to an integer dtype.

/** Adding this to a whole double of at most 32 bits leaves those bits in the low word. */
const SHIFTER: f64 = 6755399441055744;

/** Whether every value is a whole number from `least` up to `beyond`. It makes -0 into 0. The count is even. */
export function areWhole(at: usize, count: usize, least: f64, beyond: f64): bool {
  const lower = f64x2.splat(least);
  const upper = f64x2.splat(beyond);
  const zeros = f64x2.splat(0);
  let all = f64x2.eq(zeros, zeros);
  for (const end = at + count * 8; at < end; at += 16) {
    const pair = f64x2.add(v128.load(at), zeros);
    const isInRange = v128.and(f64x2.ge(pair, lower), f64x2.lt(pair, upper));
    all = v128.and(all, v128.and(isInRange, f64x2.eq(f64x2.trunc(pair), pair)));
    v128.store(at, pair);
  }
  return i64x2.all_true(all);
}

export function narrowWords(values: usize, raw: usize, count: usize): void {
  const shifter = f64x2.splat(SHIFTER);
  for (const end = raw + count * 4; raw < end; raw += 16, values += 32) {
    const low = f64x2.add(v128.load(values), shifter);
    const high = f64x2.add(v128.load(values, 16), shifter);
    v128.store(raw, i32x4.shuffle(low, high, 0, 2, 4, 6));
  }
}
