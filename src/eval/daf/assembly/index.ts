// AssemblyScript: the SIMD forms of ../kernels/plain.ts. A kernel takes addresses in a memory that ../kernels/simd.ts
// lays out. Those that cover a whole tile round its count up, as a tile has room to spare.

export { log } from "./log";
export { logFloat32 } from "./log32";
export { addStoredLanes, addStoredScattered, retype, sumStoredSegments } from "./stored";
export { areWhole, narrowWords } from "./whole";

export function widenFloat32(values: usize, raw: usize, count: usize): void {
  for (const end = raw + count * 4; raw < end; raw += 32, values += 64) {
    v128.store(values, f64x2.promote_low_f32x4(v128.load64_zero(raw)));
    v128.store(values, f64x2.promote_low_f32x4(v128.load64_zero(raw, 8)), 16);
    v128.store(values, f64x2.promote_low_f32x4(v128.load64_zero(raw, 16)), 32);
    v128.store(values, f64x2.promote_low_f32x4(v128.load64_zero(raw, 24)), 48);
  }
}

export function widenInt32(values: usize, raw: usize, count: usize): void {
  for (const end = raw + count * 4; raw < end; raw += 32, values += 64) {
    v128.store(values, f64x2.convert_low_i32x4_s(v128.load64_zero(raw)));
    v128.store(values, f64x2.convert_low_i32x4_s(v128.load64_zero(raw, 8)), 16);
    v128.store(values, f64x2.convert_low_i32x4_s(v128.load64_zero(raw, 16)), 32);
    v128.store(values, f64x2.convert_low_i32x4_s(v128.load64_zero(raw, 24)), 48);
  }
}

export function widenUInt32(values: usize, raw: usize, count: usize): void {
  for (const end = raw + count * 4; raw < end; raw += 32, values += 64) {
    v128.store(values, f64x2.convert_low_i32x4_u(v128.load64_zero(raw)));
    v128.store(values, f64x2.convert_low_i32x4_u(v128.load64_zero(raw, 8)), 16);
    v128.store(values, f64x2.convert_low_i32x4_u(v128.load64_zero(raw, 16)), 32);
    v128.store(values, f64x2.convert_low_i32x4_u(v128.load64_zero(raw, 24)), 48);
  }
}

export function narrowFloat32(values: usize, raw: usize, count: usize): void {
  for (const end = raw + count * 4; raw < end; raw += 16, values += 32) {
    v128.store64_lane(raw, f32x4.demote_f64x2_zero(v128.load(values)), 0);
    v128.store64_lane(raw, f32x4.demote_f64x2_zero(v128.load(values, 16)), 0, 8);
  }
}

export function square(at: usize, count: usize): void {
  for (const end = at + count * 8; at < end; at += 32) {
    v128.store(at, f64x2.mul(v128.load(at), v128.load(at)));
    v128.store(at, f64x2.mul(v128.load(at, 16), v128.load(at, 16)), 16);
  }
}

export function divide(at: usize, end: usize, divisor: f64): void {
  const divisors = f64x2.splat(divisor);
  const zeros = f64x2.splat(0);
  for (; at + 16 <= end; at += 16) v128.store(at, f64x2.add(f64x2.div(v128.load(at), divisors), zeros));
  if (at < end) store<f64>(at, load<f64>(at) / divisor + 0);
}

/** Adds in the same order as the plain kernel, so that the two agree to the last bit. */
export function sum(at: usize, end: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  for (; at + 32 <= end; at += 32) {
    first = f64x2.add(first, v128.load(at));
    second = f64x2.add(second, v128.load(at, 16));
  }
  const both = f64x2.add(first, second);
  let total = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; at < end; at += 8) total += load<f64>(at);
  return total;
}

export function addRun(cell: usize, at: usize, end: usize): void {
  for (; at + 64 <= end; at += 64, cell += 64) {
    v128.store(cell, f64x2.add(v128.load(cell), v128.load(at)));
    v128.store(cell, f64x2.add(v128.load(cell, 16), v128.load(at, 16)), 16);
    v128.store(cell, f64x2.add(v128.load(cell, 32), v128.load(at, 32)), 32);
    v128.store(cell, f64x2.add(v128.load(cell, 48), v128.load(at, 48)), 48);
  }
  for (; at < end; at += 8, cell += 8) store<f64>(cell, load<f64>(cell) + load<f64>(at));
}

function addOne(cell: usize, value: f64): void {
  store<f64>(cell, load<f64>(cell) + value);
}

export function addScattered(cells: usize, slot: usize, at: usize, end: usize): void {
  for (; at + 32 <= end; at += 32, slot += 16) {
    addOne(cells + load<u32>(slot) * 8, load<f64>(at));
    addOne(cells + load<u32>(slot, 4) * 8, load<f64>(at, 8));
    addOne(cells + load<u32>(slot, 8) * 8, load<f64>(at, 16));
    addOne(cells + load<u32>(slot, 12) * 8, load<f64>(at, 24));
  }
  for (; at < end; at += 8, slot += 4) addOne(cells + load<u32>(slot) * 8, load<f64>(at));
}
