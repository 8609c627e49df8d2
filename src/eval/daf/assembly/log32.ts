// AssemblyScript: the method of ./log.ts on four Float32 at once. What rounding loses of `x + eps` is put back, so
// that a sum near 1 keeps its digits. The result is within two units in the last place.

const ROOT_HALF_BITS: i32 = 0x3f3504f3;
const ONE_BITS: i32 = 0x3f800000;

// As in ./log.ts, constants are loaded and not built.
const CONSTANTS = memory.data(16 * 12, 16);
const ROOT_HALF: usize = 0;
const EXPONENT: usize = 16;
const ONE: usize = 32;
const TWO: usize = 48;
const EPS_HEAD: usize = 64;
const EPS_TAIL: usize = 80;
const PER_EXPONENT: usize = 96;
/** Five vectors: the factors of s, s^3 and so on. */
const SERIES: usize = 112;

function constant(offset: usize): v128 {
  return v128.load(CONSTANTS + offset);
}

function setConstants(eps: f64, logOfBase: f64): void {
  v128.store(CONSTANTS + ROOT_HALF, i32x4.splat(ROOT_HALF_BITS));
  v128.store(CONSTANTS + EXPONENT, i32x4.splat(-1 << 23));
  v128.store(CONSTANTS + ONE, i32x4.splat(ONE_BITS));
  v128.store(CONSTANTS + TWO, f32x4.splat(2));
  v128.store(CONSTANTS + EPS_HEAD, f32x4.splat(f32(eps)));
  v128.store(CONSTANTS + EPS_TAIL, f32x4.splat(f32(eps - f64(f32(eps)))));
  v128.store(CONSTANTS + PER_EXPONENT, f32x4.splat(f32(Math.LN2 / logOfBase / f64(1 << 23))));
  for (let k: usize = 0; k < 5; k++) {
    v128.store(CONSTANTS + SERIES + k * 16, f32x4.splat(f32(2 / f64(2 * k + 1) / logOfBase)));
  }
}

/** Whether every value plus `eps` lies from 2^-100 to 2^100, with no negative value that could cancel `eps`. */
function areOrdinary(at: usize, end: usize): bool {
  let least = i32x4.splat(ONE_BITS);
  let most = least;
  for (; at < end; at += 16) {
    least = i32x4.min_u(least, v128.load(at));
    most = i32x4.max_u(most, v128.load(at));
  }
  const isLarge = f32x4.ge(f32x4.add(least, constant(EPS_HEAD)), f32x4.splat(reinterpret<f32>(27 << 23)));
  const bound = i32x4.splat(227 << 23);
  return i32x4.all_true(v128.and(isLarge, i32x4.le_u(i32x4.max_u(most, constant(EPS_HEAD)), bound)));
}

function logOfFour(x: v128): v128 {
  const sum = f32x4.add(x, constant(EPS_HEAD));
  const lost = f32x4.sub(i32x4.min_s(x, constant(EPS_HEAD)), f32x4.sub(sum, i32x4.max_s(x, constant(EPS_HEAD))));
  const exponent = v128.and(i32x4.sub(sum, constant(ROOT_HALF)), constant(EXPONENT));
  const rest = f32x4.mul(f32x4.add(lost, constant(EPS_TAIL)), i32x4.sub(constant(ONE), exponent));
  const f = f32x4.add(f32x4.sub(i32x4.sub(sum, exponent), constant(ONE)), rest);
  const s = f32x4.div(f, f32x4.add(f, constant(TWO)));
  const z = f32x4.mul(s, s);
  const low = f32x4.add(constant(SERIES + 16), f32x4.mul(z, constant(SERIES + 32)));
  const high = f32x4.add(constant(SERIES + 48), f32x4.mul(z, constant(SERIES + 64)));
  const series = f32x4.mul(f32x4.mul(s, z), f32x4.add(low, f32x4.mul(f32x4.mul(z, z), high)));
  const whole = f32x4.mul(f32x4.convert_i32x4_s(exponent), constant(PER_EXPONENT));
  return f32x4.add(whole, f32x4.add(f32x4.mul(s, constant(SERIES)), series));
}

/** Takes the logarithm of each value plus `eps`, unless some value is not ordinary. The count is a multiple of 8. */
export function logFloat32(at: usize, count: usize, eps: f64, logOfBase: f64): bool {
  const end = at + count * 4;
  setConstants(eps, logOfBase);
  if (!areOrdinary(at, end)) return false;
  for (; at < end; at += 32) {
    v128.store(at, inline.always(logOfFour(v128.load(at))));
    v128.store(at, inline.always(logOfFour(v128.load(at, 16))), 16);
  }
  return true;
}
