import { ARRAY_CLASSES, type Elements, type NumericArray } from "../elements.js";

/** A position that stands for no element, and gathers a zero. */
export const NOWHERE = -1;

export function iota(length: number): Int32Array {
  const positions = new Int32Array(length);
  for (let i = 0; i < length; i++) positions[i] = i;
  return positions;
}

/** Fresh memory costs more than a scan of it, so arrays that depend on their length alone are made once, up to this. */
const MOST_SHARED = 1 << 20;

function sharing<Shared extends Int32Array | Uint32Array>(make: (length: number) => Shared): typeof make {
  let shared = make(0);
  return (length) => {
    if (length > MOST_SHARED) return make(length);
    if (length > shared.length) shared = make(length);
    return shared.subarray(0, length) as Shared;
  };
}

// For callers that only read.
export const sharedIota: (length: number) => Int32Array = /* @__PURE__ */ sharing(iota);
export const sharedOnes: (length: number) => Uint32Array = /* @__PURE__ */ sharing((length) =>
  new Uint32Array(length).fill(1),
);

export function isAscending(positions: Int32Array): boolean {
  for (let i = 1; i < positions.length; i++) if (positions[i]! <= positions[i - 1]!) return false;
  return true;
}

/** The positions of the flags that are set. */
export function positionsOf(flags: Uint8Array): Int32Array {
  const positions = new Int32Array(flags.length + 1);
  let count = 0;
  for (let i = 0; i < flags.length; i++) {
    positions[count] = i;
    count += flags[i]!;
  }
  return positions.subarray(0, count);
}

export function positionsEqual(codes: Int32Array, code: number): Int32Array {
  const flags = new Uint8Array(codes.length);
  for (let i = 0; i < codes.length; i++) flags[i] = +(codes[i] === code);
  return positionsOf(flags);
}

/** Where a row is among the ascending ones from `from` up to `to`, or {@link NOWHERE}. */
export function findRow(rows: Uint32Array, from: number, to: number, row: number): number {
  let at = from;
  for (let end = to; at < end; ) {
    const middle = (at + end) >>> 1;
    if (rows[middle]! < row) at = middle + 1;
    else end = middle;
  }
  return at < to && rows[at] === row ? at : NOWHERE;
}

/** The same elements in one of just four classes, few enough for a loop that copies them to stay fast. */
export function bitsOf(array: NumericArray): NumericArray {
  const width = array.BYTES_PER_ELEMENT;
  if (width === 8) return new BigInt64Array(array.buffer, array.byteOffset, array.length);
  return width === 4 ? words(array) : width === 2 ? halves(array) : bytes(array);
}

/** The same bytes as 32-bit words. */
export function words({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** Copies elements as bits, with a loop for each width, so that no loop sees more than one class of array. */
export function gatherInto(target: NumericArray, source: NumericArray, positions: Int32Array): void {
  const width = source.BYTES_PER_ELEMENT;
  if (width === 8) gather64(words(target), words(source), positions);
  else if (width === 4) gather32(words(target), words(source), positions);
  else if (width === 2) gather16(halves(target), halves(source), positions);
  else gather8(bytes(target), bytes(source), positions);
}

export function gatherElements(elements: Elements, positions: Int32Array): Elements {
  const values = new ARRAY_CLASSES[elements.dtype](positions.length);
  gatherInto(values, elements.values, positions);
  return { ...elements, values } as Elements;
}

/** `table[i]` for each `i` of the positions. */
export function gatherPositions(table: Int32Array, positions: Int32Array): Int32Array {
  const target = new Int32Array(positions.length);
  gather32(target, table, positions);
  return target;
}

const halves = (array: NumericArray): Uint16Array => new Uint16Array(array.buffer, array.byteOffset, array.length);
const bytes = (array: NumericArray): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.length);

function gather8(target: Uint8Array, source: Uint8Array, positions: Int32Array): void {
  for (let i = 0; i < positions.length; i++) target[i] = positions[i]! < 0 ? 0 : source[positions[i]!]!;
}

function gather16(target: Uint16Array, source: Uint16Array, positions: Int32Array): void {
  for (let i = 0; i < positions.length; i++) target[i] = positions[i]! < 0 ? 0 : source[positions[i]!]!;
}

function gather32(target: Int32Array, source: Int32Array, positions: Int32Array): void {
  for (let i = 0; i < positions.length; i++) target[i] = positions[i]! < 0 ? 0 : source[positions[i]!]!;
}

function gather64(target: Int32Array, source: Int32Array, positions: Int32Array): void {
  for (let i = 0; i < positions.length; i++) {
    const at = positions[i]! * 2;
    target[2 * i] = at < 0 ? 0 : source[at]!;
    target[2 * i + 1] = at < 0 ? 0 : source[at + 1]!;
  }
}
