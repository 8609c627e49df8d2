import { quoted } from "../../../core/text.js";
import {
  ARRAY_CLASSES,
  type Dtype,
  type Elements,
  type Numbers,
  type NumericDtype,
} from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import { damaged, readRange, type StoreFile, sizeOf } from "../bytes/tree.js";

/** A list of `n` elements is one row of `n` columns, so that lists and matrices are read alike. */
export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** Elements in a store, column by column. */
export interface StoredArray extends Shape {
  /** The file, for messages. */
  readonly name: string;
  readonly dtype: Dtype;
  /** The columns that are stored together, so that reading some of them costs as much as reading all. */
  readonly step: number;
  /** The columns from `start` up to `end`. */
  read(start: number, end: number, run: Run): Promise<Elements>;
}

export const listOf = (length: number): Shape => ({ rows: 1, columns: length });
export const widthOf = (dtype: Dtype): number => ARRAY_CLASSES[dtype].BYTES_PER_ELEMENT;

/** The dtype that a store names, in any case. */
export function dtypeNamed(name: string, file: { readonly name: string }): Dtype {
  const wanted = name.toLowerCase().replace(/^int$/, "int64");
  const dtype = (Object.keys(ARRAY_CLASSES) as Dtype[]).find((known) => known.toLowerCase() === wanted);
  if (!dtype) throw damaged(file, `names the type ${quoted(name)}, which Daf does not have`);
  return dtype;
}

/** Little-endian bytes as numbers, with no copy where they are aligned. */
export function numbersOf(bytes: Uint8Array, dtype: NumericDtype, file: { readonly name: string }): Numbers {
  const width = widthOf(dtype);
  const { buffer, byteOffset } = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes);
  if (dtype === "Bool") {
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i]! > 1) throw damaged(file, `holds ${bytes[i]} as a Bool, which must be 0 or 1`);
    }
  }
  return { dtype, values: new ARRAY_CLASSES[dtype](buffer, byteOffset, bytes.length / width) };
}

/** A file of numbers and nothing else. */
export async function rawArray(file: StoreFile, dtype: NumericDtype, shape: Shape, run: Run): Promise<StoredArray> {
  const columnBytes = shape.rows * widthOf(dtype);
  const needed = columnBytes * shape.columns;
  const size = await sizeOf(file, run);
  if (size !== needed) {
    throw damaged(
      file,
      `is ${size < needed ? "truncated" : "too long"}: it has ${size} bytes, and ${shape.rows * shape.columns} values of ${dtype} take ${needed}`,
    );
  }
  return {
    ...shape,
    name: file.name,
    dtype,
    step: 1,
    read: async (start, end, run) =>
      numbersOf(await readRange(file, start * columnBytes, end * columnBytes, run), dtype, file),
  };
}

/** The values of a sparse `Bool` that stores none. */
export function allTrue(name: string, length: number): StoredArray {
  return {
    ...listOf(length),
    name,
    dtype: "Bool",
    step: 1,
    read: async (start, end) => ({ dtype: "Bool", values: new Uint8Array(end - start).fill(1) }),
  };
}
