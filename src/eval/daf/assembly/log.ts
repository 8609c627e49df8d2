// AssemblyScript. With x = m * 2^e and m within a factor of √2 of 1, ln x = e ln 2 + 2 atanh((m - 1) / (m + 1)), and
// the series of atanh converges fast there.

const ROOT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2);
const ONE_BITS: i64 = 0x3ff0000000000000;
const TWO_TO_52: f64 = 4503599627370496;

// The engine builds a constant vector anew at each use, which costs more than the arithmetic. Loading one is free.
const CONSTANTS = memory.data(16 * 17, 16);
const SHIFT: usize = 0;
const FRACTION: usize = 16;
const ROOT_HALF: usize = 32;
const MAGIC: usize = 48;
const BIAS: usize = 64;
const LEAST_NORMAL: usize = 80;
const INFINITE: usize = 96;
/** Ten vectors: 1/3, 1/5 and so on. */
const SERIES: usize = 112;

function constant(offset: usize): v128 {
  return v128.load(CONSTANTS + offset);
}

v128.store(CONSTANTS + SHIFT, i64x2.splat(ONE_BITS - ROOT_HALF_BITS));
v128.store(CONSTANTS + FRACTION, i64x2.splat(((1 as i64) << 52) - 1));
v128.store(CONSTANTS + ROOT_HALF, i64x2.splat(ROOT_HALF_BITS));
v128.store(CONSTANTS + MAGIC, f64x2.splat(TWO_TO_52));
v128.store(CONSTANTS + BIAS, f64x2.splat(TWO_TO_52 + 1023));
v128.store(CONSTANTS + LEAST_NORMAL, f64x2.splat(f64.MIN_NORMAL_VALUE));
v128.store(CONSTANTS + INFINITE, f64x2.splat(Infinity));
for (let k: usize = 0; k < 10; k++) v128.store(CONSTANTS + SERIES + k * 16, f64x2.splat(1 / f64(2 * k + 3)));

/** Two terms of the series: the `k`th, and the next times `z`. */
function terms(k: usize, z: v128): v128 {
  return f64x2.add(constant(SERIES + k * 16), f64x2.mul(constant(SERIES + k * 16 + 16), z));
}

/** The exponent e of positive, normal numbers. */
function exponentOf(x: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, constant(SHIFT)), 52);
  return f64x2.sub(v128.or(biased, constant(MAGIC)), constant(BIAS));
}

/** Half of ln m. The short series is good to 2e-9, which is a thirtieth of a `Float32`'s last place. */
function halfLogOfMantissa(x: v128, one: v128, isPrecise: bool): v128 {
  const m = i64x2.add(v128.and(i64x2.add(x, constant(SHIFT)), constant(FRACTION)), constant(ROOT_HALF));
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  let series = terms(2, z);
  if (isPrecise) {
    const tail = f64x2.add(terms(4, z), f64x2.mul(z2, f64x2.add(terms(6, z), f64x2.mul(z2, terms(8, z)))));
    series = f64x2.add(series, f64x2.mul(z2, tail));
  }
  return f64x2.add(s, f64x2.mul(f64x2.mul(s, z), f64x2.add(terms(0, z), f64x2.mul(z2, series))));
}

/** Takes the logarithm of each value plus `eps`, and tells whether any such sum was negative. The count is even. */
export function log(at: usize, count: usize, eps: f64, logOfBase: f64, isPrecise: bool): bool {
  const one = f64x2.splat(1);
  const shift = f64x2.splat(eps);
  const perExponent = f64x2.splat(Math.LN2 / logOfBase);
  const perMantissa = f64x2.splat(2 / logOfBase);
  let hasNegative = false;
  for (const end = at + count * 8; at < end; at += 16) {
    const x = f64x2.add(v128.load(at), shift);
    if (i64x2.all_true(v128.and(f64x2.ge(x, constant(LEAST_NORMAL)), f64x2.lt(x, constant(INFINITE))))) {
      const rest = f64x2.mul(halfLogOfMantissa(x, one, isPrecise), perMantissa);
      v128.store(at, f64x2.add(f64x2.mul(exponentOf(x), perExponent), rest));
      continue;
    }
    // A subnormal is first made normal. Zero, infinity, NaN and negatives have answers of their own.
    const isTiny = f64x2.lt(x, constant(LEAST_NORMAL));
    const normal = f64x2.mul(x, v128.bitselect(constant(MAGIC), one, isTiny));
    const exponent = f64x2.sub(exponentOf(normal), v128.and(f64x2.splat(52), isTiny));
    const rest = f64x2.mul(halfLogOfMantissa(normal, one, isPrecise), perMantissa);
    const zero = f64x2.splat(0);
    const special = v128.bitselect(f64x2.neg(constant(INFINITE)), f64x2.sqrt(x), f64x2.eq(x, zero));
    const isOrdinary = v128.and(f64x2.gt(x, zero), f64x2.lt(x, constant(INFINITE)));
    const ordinary = f64x2.add(f64x2.mul(exponent, perExponent), rest);
    v128.store(at, v128.bitselect(ordinary, f64x2.mul(special, perMantissa), isOrdinary));
    if (v128.any_true(f64x2.lt(x, zero))) hasNegative = true;
  }
  return hasNegative;
}
