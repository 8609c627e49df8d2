/** The typed array that holds each numeric dtype. `Bool` is a byte, 0 or 1. */
export interface ArrayOf {
  Bool: Uint8Array;
  Int8: Int8Array;
  Int16: Int16Array;
  Int32: Int32Array;
  Int64: BigInt64Array;
  UInt8: Uint8Array;
  UInt16: Uint16Array;
  UInt32: Uint32Array;
  UInt64: BigUint64Array;
  Float32: Float32Array;
  Float64: Float64Array;
}

export type NumericDtype = keyof ArrayOf;
export type Dtype = NumericDtype | "String";
export type NumericArray = ArrayOf[NumericDtype];

interface ArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): NumericArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): NumericArray;
}

/** The class of each dtype's `values`. Strings are held as codes. */
export const ARRAY_CLASSES: Readonly<Record<Dtype, ArrayClass>> = {
  Bool: Uint8Array,
  Int8: Int8Array,
  Int16: Int16Array,
  Int32: Int32Array,
  Int64: BigInt64Array,
  UInt8: Uint8Array,
  UInt16: Uint16Array,
  UInt32: Uint32Array,
  UInt64: BigUint64Array,
  Float32: Float32Array,
  Float64: Float64Array,
  String: Uint32Array,
};

export interface Numbers {
  readonly dtype: NumericDtype;
  /** Of the class that {@link ARRAY_CLASSES} gives for the dtype. */
  readonly values: NumericArray;
}

/** Strings as codes, so that look-ups, masks, groups and counts work on integers. */
export interface Strings {
  readonly dtype: "String";
  /** For each element, its place in the dictionary. */
  readonly values: Uint32Array;
  /** Distinct strings in any order. Some may be unused. */
  readonly dictionary: readonly string[];
}

/** A run of values of one dtype. Nothing changes them once they are made, so they are shared freely. */
export type Elements = Numbers | Strings;

/** Codes strings. Code 0 is always `""`, as the values of a sparse block need. */
export function encodeStrings(texts: ArrayLike<string>): Strings {
  const codes = new Map<string, number>([["", 0]]);
  const values = new Uint32Array(texts.length);
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i]!;
    const code = codes.get(text) ?? codes.size;
    if (code === codes.size) codes.set(text, code);
    values[i] = code;
  }
  return { dtype: "String", values, dictionary: Array.from(codes.keys()) };
}

/** The elements from `start` up to `end`, with no copy. */
export function sliceElements(elements: Elements, start: number, end: number): Elements {
  return { ...elements, values: elements.values.subarray(start, end) } as Elements;
}
