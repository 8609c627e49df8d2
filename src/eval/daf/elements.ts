import type { Dtype, NumericDtype } from "../../ast/daf/dtypes.js";
import type { Literal } from "../../ast/daf/values.js";

export type { Dtype, NumericDtype };

/** The typed array that holds each numeric dtype. `Bool` is a byte, 0 or 1. */
export interface ArrayOf {
  /** Bytes of 0 and 1. */
  Bool: Uint8Array;
  /** Signed 8-bit integers. */
  Int8: Int8Array;
  /** Signed 16-bit integers. */
  Int16: Int16Array;
  /** Signed 32-bit integers. */
  Int32: Int32Array;
  /** Signed 64-bit integers. */
  Int64: BigInt64Array;
  /** Unsigned 8-bit integers. */
  UInt8: Uint8Array;
  /** Unsigned 16-bit integers. */
  UInt16: Uint16Array;
  /** Unsigned 32-bit integers. */
  UInt32: Uint32Array;
  /** Unsigned 64-bit integers. */
  UInt64: BigUint64Array;
  /** 32-bit floats. */
  Float32: Float32Array;
  /** 64-bit floats. */
  Float64: Float64Array;
}

/** The typed array of any numeric dtype. */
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

/** Whether the dtype has values that a double cannot hold. */
export function isWide(dtype: Dtype): dtype is "Int64" | "UInt64" {
  return dtype === "Int64" || dtype === "UInt64";
}

/** One element, in the form that results give it. */
export function elementAt(elements: Elements, index: number): Literal {
  if (elements.dtype === "String") return elements.dictionary[elements.values[index]!]!;
  return elements.dtype === "Bool" ? elements.values[index] !== 0 : elements.values[index]!;
}

/** One value, which must fit the dtype, so many times. */
export function repeated(value: Literal, dtype: Dtype, length = 1): Elements {
  if (dtype === "String") {
    const { values, dictionary } = encodeStrings([String(value)]);
    return { dtype, values: new Uint32Array(length).fill(values[0]!), dictionary };
  }
  const values = new ARRAY_CLASSES[dtype](length);
  return { dtype, values: values.fill((isWide(dtype) ? BigInt(value) : Number(value)) as never) };
}

/** The elements from `start` up to `end`, with no copy. */
export function sliceElements(elements: Elements, start: number, end: number): Elements {
  return { ...elements, values: elements.values.subarray(start, end) } as Elements;
}

/** A copy with one value, which must fit the dtype, at some positions. */
export function overwritten(elements: Elements, positions: Int32Array, value: Literal): Elements {
  const values = elements.values.slice();
  let { dictionary } = elements as Partial<Strings>;
  if (dictionary && !dictionary.includes(value as string)) dictionary = [...dictionary, value as string];
  const stored = dictionary
    ? dictionary.indexOf(value as string)
    : isWide(elements.dtype)
      ? BigInt(value)
      : Number(value);
  for (let i = 0; i < positions.length; i++) values[positions[i]!] = stored;
  return (dictionary ? { ...elements, values, dictionary } : { ...elements, values }) as Elements;
}
