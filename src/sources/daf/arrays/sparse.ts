import { ARRAY_CLASSES, type Elements, type NumericArray } from "../../../eval/daf/elements.js";
import type { Block, Pattern } from "../../../eval/daf/source.js";
import type { Run } from "../../../eval/run.js";
import { damaged } from "../bytes/tree.js";
import { type Shape, type StoredArray, widthOf } from "./array.js";

/** The lists that make a sparse property. A vector is one column, and has no `starts`. */
export interface SparseArrays {
  readonly values: StoredArray;
  readonly indices: StoredArray;
  readonly starts: StoredArray | undefined;
  /** What the indices count from. Daf's, from 1, are sorted; AnnData's, from 0, need not be. */
  readonly base: 0 | 1;
}

type Slots = { [index: number]: number | bigint };

/** Where each column starts among the stored elements, from 0, and where the last one ends. */
export async function readStarts(sparse: SparseArrays, { rows, columns }: Shape, run: Run): Promise<Float64Array> {
  const { values, indices, starts, base } = sparse;
  const count = indices.columns;
  if (count > rows * columns)
    throw damaged(indices, `claims ${count} elements, and there are ${rows * columns} places`);
  if (values.columns !== count) throw damaged(values, `has ${values.columns} values for ${count} indices`);
  if (!starts) return Float64Array.of(0, count);
  if (starts.columns !== columns + 1) {
    throw damaged(starts, `has ${starts.columns} offsets, and ${columns} columns need ${columns + 1}`);
  }
  const stored = await readIntegers(starts, 0, columns + 1, run);
  const offsets = new Float64Array(columns + 1);
  for (let column = 0; column <= columns; column++) {
    offsets[column] = Number(stored[column]) - base;
    const size = offsets[column]! - (offsets[column - 1] ?? 0);
    if (size < 0 || size > (column === 0 ? 0 : rows)) {
      throw damaged(starts, `holds the offset ${stored[column]} at position ${column + 1}, which is out of range`);
    }
  }
  if (offsets[columns] !== count) {
    throw damaged(starts, `counts ${offsets[columns]} elements, but ${indices.name} has ${count}`);
  }
  return offsets;
}

/** The columns that some of {@link readStarts}' offsets bound. */
export async function readSparse(sparse: SparseArrays, offsets: Float64Array, rows: number, run: Run): Promise<Block> {
  const [from, to] = [offsets[0]!, offsets.at(-1)!];
  const width = Math.max(widthOf(sparse.values.dtype), widthOf(sparse.indices.dtype), 4);
  run.fitBytes((to - from) * width, `reading ${sparse.values.name}`);
  const [stored, elements] = await Promise.all([
    readIntegers(sparse.indices, from, to, run),
    sparse.values.read(from, to, run),
  ]);
  const pattern = {
    starts: Uint32Array.from(offsets, (offset) => offset - from),
    indices: rowsOf(stored, sparse, rows),
  };
  run.tick(to - from);
  if (firstDisorder(pattern) < 0) return { elements, pattern };
  const block = sparse.base === 0 ? sortedByRow(elements, pattern) : { elements, pattern };
  const at = firstDisorder(block.pattern);
  if (at < 0) return block;
  throw damaged(sparse.indices, `holds the index ${block.pattern.indices[at]! + sparse.base} twice or out of order`);
}

/** A sparse column with its zeros filled in. */
export function spread({ elements, pattern }: Block, length: number): Elements {
  const values = new ARRAY_CLASSES[elements.dtype](length);
  const { indices } = pattern!;
  for (let i = 0; i < indices.length; i++) (values as Slots)[indices[i]!] = elements.values[i]!;
  return { ...elements, values } as Elements;
}

async function readIntegers(array: StoredArray, start: number, end: number, run: Run): Promise<NumericArray> {
  if (!array.dtype.includes("Int")) throw damaged(array, `holds indices of ${array.dtype}, which is no integer type`);
  return (await array.read(start, end, run)).values;
}

/** Indices from 0. Those of 64 bits are read as two halves, which spares a `bigint` for each. */
function rowsOf(stored: NumericArray, { indices: file, base }: SparseArrays, rows: number): Uint32Array {
  const isWide = stored instanceof BigInt64Array || stored instanceof BigUint64Array;
  const words = isWide ? new Uint32Array(stored.buffer, stored.byteOffset, 2 * stored.length) : stored;
  const indices = new Uint32Array(stored.length);
  for (let i = 0; i < indices.length; i++) {
    const row = (isWide ? (words[2 * i + 1] === 0 ? words[2 * i]! : -1) : words[i]!) - base;
    if (row < 0 || row >= rows) {
      throw damaged(file, `holds the index ${stored[i]}, which is out of the range ${base} to ${rows - 1 + base}`);
    }
    indices[i] = row;
  }
  return indices;
}

function firstDisorder({ starts, indices }: Pattern): number {
  for (let column = 1; column < starts.length; column++) {
    for (let i = starts[column - 1]! + 1, end = starts[column]!; i < end; i++) {
      if (indices[i]! <= indices[i - 1]!) return i;
    }
  }
  return -1;
}

function sortedByRow(elements: Elements, { starts, indices }: Pattern): Block & { readonly pattern: Pattern } {
  const values = new ARRAY_CLASSES[elements.dtype](indices.length);
  const placeOfRow = new Uint32Array(indices.reduce((most, row) => Math.max(most, row), 0) + 1);
  for (let column = 1; column < starts.length; column++) {
    const [from, to] = [starts[column - 1]!, starts[column]!];
    for (let i = from; i < to; i++) placeOfRow[indices[i]!] = i;
    indices.subarray(from, to).sort();
    for (let i = from; i < to; i++) (values as Slots)[i] = elements.values[placeOfRow[indices[i]!]!]!;
  }
  return { elements: { ...elements, values } as Elements, pattern: { starts, indices } };
}
