// AssemblyScript: sums of 32-bit elements as they are stored, each widened to a double on its way to the total.
// `kind` is 0 for Float32, 1 for Int32 and 2 for UInt32.

function pairAt<T>(at: usize): v128 {
  const pair = v128.load64_zero(at);
  if (isFloat<T>()) return f64x2.promote_low_f32x4(pair);
  return isSigned<T>() ? f64x2.convert_low_i32x4_s(pair) : f64x2.convert_low_i32x4_u(pair);
}

function oneAt<T>(at: usize): f64 {
  return isFloat<T>() ? f64(load<T>(at)) : f64(i64(load<T>(at)));
}

function addFour<T>(cell: usize, a: usize, b: usize, c: usize, d: usize): void {
  const four = f64x2.add(f64x2.add(pairAt<T>(a), pairAt<T>(b)), f64x2.add(pairAt<T>(c), pairAt<T>(d)));
  v128.store(cell, f64x2.add(v128.load(cell), four));
}

/** Four lanes go to a cell at once, so that it is read and written a quarter as often. */
function lanesOf<T>(cells: usize, raw: usize, places: usize, lanes: usize): void {
  const stride = places * 4;
  const end = cells + places * 8;
  for (; lanes >= 4; lanes -= 4, raw += stride * 4) {
    let cell = cells;
    let a = raw;
    let b = a + stride;
    let c = b + stride;
    let d = c + stride;
    for (; cell + 64 <= end; cell += 64, a += 32, b += 32, c += 32, d += 32) {
      inline.always(addFour<T>(cell, a, b, c, d));
      inline.always(addFour<T>(cell + 16, a + 8, b + 8, c + 8, d + 8));
      inline.always(addFour<T>(cell + 32, a + 16, b + 16, c + 16, d + 16));
      inline.always(addFour<T>(cell + 48, a + 24, b + 24, c + 24, d + 24));
    }
    for (; cell < end; cell += 8, a += 4, b += 4, c += 4, d += 4) {
      store<f64>(cell, load<f64>(cell) + (oneAt<T>(a) + oneAt<T>(b) + (oneAt<T>(c) + oneAt<T>(d))));
    }
  }
  for (; lanes > 0; lanes--) {
    for (let cell = cells; cell < end; cell += 8, raw += 4) store<f64>(cell, load<f64>(cell) + oneAt<T>(raw));
  }
}

/** Adds dense lanes, place by place, to a run of cells. */
export function addStoredLanes(kind: i32, cells: usize, raw: usize, places: usize, lanes: usize): void {
  if (kind === 0) lanesOf<f32>(cells, raw, places, lanes);
  else if (kind === 1) lanesOf<i32>(cells, raw, places, lanes);
  else lanesOf<u32>(cells, raw, places, lanes);
}

function addAt<T>(cells: usize, slot: usize, raw: usize): void {
  const cell = cells + load<u32>(slot) * 8;
  if (isFloat<T>()) store<f64>(cell, load<f64>(cell) + oneAt<T>(raw));
  else store<i64>(cell, load<i64>(cell) + i64(load<T>(raw)));
}

/** Turns whole doubles into 64-bit integers in place, or back. */
export function retype(cell: usize, count: usize, toIntegers: bool): void {
  for (const end = cell + count * 8; cell < end; cell += 8) {
    if (toIntegers) store<i64>(cell, i64(load<f64>(cell)));
    else store<f64>(cell, f64(load<i64>(cell)));
  }
}

function scatteredOf<T>(cells: usize, slot: usize, raw: usize, end: usize): void {
  for (; raw + 16 <= end; raw += 16, slot += 16) {
    inline.always(addAt<T>(cells, slot, raw));
    inline.always(addAt<T>(cells, slot + 4, raw + 4));
    inline.always(addAt<T>(cells, slot + 8, raw + 8));
    inline.always(addAt<T>(cells, slot + 12, raw + 12));
  }
  for (; raw < end; raw += 4, slot += 4) addAt<T>(cells, slot, raw);
}

/** Adds each element to the cell of its slot. For integers the cells are integers too, which add faster. */
export function addStoredScattered(kind: i32, cells: usize, slot: usize, raw: usize, end: usize): void {
  if (kind === 0) scatteredOf<f32>(cells, slot, raw, end);
  else if (kind === 1) scatteredOf<i32>(cells, slot, raw, end);
  else scatteredOf<u32>(cells, slot, raw, end);
}

function floatTotal(raw: usize, end: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  for (; raw + 16 <= end; raw += 16) {
    first = f64x2.add(first, pairAt<f32>(raw));
    second = f64x2.add(second, pairAt<f32>(raw + 8));
  }
  const both = f64x2.add(first, second);
  let total = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; raw < end; raw += 4) total += oneAt<f32>(raw);
  return total;
}

function widePairAt<T>(at: usize): v128 {
  return isSigned<T>() ? v128.load32x2_s(at) : v128.load32x2_u(at);
}

function integerTotal<T>(raw: usize, end: usize): f64 {
  let pair = i64x2.splat(0);
  for (; raw + 32 <= end; raw += 32) {
    const first = i64x2.add(widePairAt<T>(raw), widePairAt<T>(raw + 8));
    pair = i64x2.add(pair, i64x2.add(first, i64x2.add(widePairAt<T>(raw + 16), widePairAt<T>(raw + 24))));
  }
  let total = i64x2.extract_lane(pair, 0) + i64x2.extract_lane(pair, 1);
  for (; raw < end; raw += 4) total += i64(load<T>(raw));
  return f64(total);
}

function segmentsOf<T>(totals: usize, start: usize, count: usize, raw: usize): void {
  const origin = raw - load<u32>(start) * 4;
  for (; count > 0; count--, start += 4, totals += 8) {
    const end = origin + load<u32>(start, 4) * 4;
    store<f64>(totals, isFloat<T>() ? inline.always(floatTotal(raw, end)) : inline.always(integerTotal<T>(raw, end)));
    raw = end;
  }
}

/** Writes the sum of each of `count` segments, whose bounds are at `start`. */
export function sumStoredSegments(kind: i32, totals: usize, start: usize, count: usize, raw: usize): void {
  if (kind === 0) segmentsOf<f32>(totals, start, count, raw);
  else if (kind === 1) segmentsOf<i32>(totals, start, count, raw);
  else segmentsOf<u32>(totals, start, count, raw);
}
