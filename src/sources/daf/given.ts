/** Checks the data that a program gives, and puts it in the form that the evaluator reads. Nothing is rounded to fit. */
import { isFloat, NUMERIC_DTYPES, type NumericDtype } from "../../ast/daf/dtypes.js";
import { readValue } from "../../ast/daf/values.js";
import { QueryError } from "../../core/error.js";
import { isObject, jsonPath } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import {
  ARRAY_CLASSES,
  type Dtype,
  type Elements,
  encodeStrings,
  isWide,
  type NumericArray,
} from "../../eval/daf/elements.js";
import { indexOf } from "../../eval/daf/entries.js";
import { fits } from "../../eval/daf/grid/stage.js";
import { bitsOf } from "../../eval/daf/kernels/gather.js";
import type { Block, Pattern } from "../../eval/daf/source.js";

export type Path = readonly PropertyKey[];
type Fields = Readonly<Record<string, unknown>>;

export function badData(path: Path, problem: string, hint?: string): QueryError {
  return new QueryError("data", `${path.length > 0 ? jsonPath(path) : "the data"} ${problem}`, { hint });
}

/** An object, with none but the keys that are given, if any are. A misspelt key would silently lose data. */
export function givenObject(value: unknown, path: Path, keys?: readonly string[]): Fields {
  if (!isObject(value) || Symbol.iterator in value) {
    throw badData(path, `must be an object${keys ? ` with ${keys.join(", ")}` : ""}`);
  }
  const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (stray !== undefined) throw badData(path, `has an unknown key ${quoted(stray)}`, didYouMean(stray, keys!));
  return value;
}

export function givenName(value: unknown, path: Path): string {
  if (typeof value !== "string") throw badData(path, "must be a string");
  return value;
}

export function givenAxis(value: unknown, path: Path): readonly string[] {
  if (!Array.isArray(value)) throw badData(path, "must be an array of strings");
  const entries = Object.freeze(
    Array.from(value, (entry, i) => (typeof entry === "string" ? entry : givenName(entry, [...path, i]))),
  );
  const index = indexOf(entries);
  if (index.size === entries.length) return entries;
  const repeated = entries.find((entry, i) => index.get(entry) !== i)!;
  throw badData(path, `repeats ${quoted(repeated)}, but the entries of an axis must differ`);
}

export function givenScalar(value: unknown, path: Path): Elements {
  const fields = givenObject(value, path, ["dtype", "value"]);
  return elementsOf([fields.value], givenDtype(fields, path), () => [...path, "value"]);
}

export function givenVector(value: unknown, length: number, path: Path): Elements {
  const fields = givenObject(value, path, ["dtype", "values", "sparse"]);
  return givenValues(fields.values, givenDtype(fields, path), length, [...path, "values"]);
}

export function givenMatrix(fields: Fields, rows: number, columns: number, matrixPath: Path): Block {
  const { values } = fields;
  const dtype = givenDtype(fields, matrixPath);
  const path = [...matrixPath, "values"];
  if (isObject(values) && !isList(values)) return givenCompressed(values, dtype, rows, columns, path);
  const elements = Array.isArray(values)
    ? fromRows(values, dtype, rows, columns, path)
    : givenValues(values, dtype, rows * columns, path);
  return fields.sparse ? compressed(elements, rows, columns) : { elements };
}

function givenDtype({ dtype }: Fields, path: Path): Dtype {
  const known: readonly Dtype[] = [...NUMERIC_DTYPES, "String"];
  if (known.includes(dtype as Dtype)) return dtype as Dtype;
  throw badData([...path, "dtype"], `must be one of ${known.join(", ")}`);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function givenList(value: unknown, length: number | undefined, path: Path, items = "values"): ArrayLike<unknown> {
  if (!isList(value)) throw badData(path, "must be an array or a typed array");
  if (length !== undefined && value.length !== length)
    throw badData(path, `has ${value.length} ${items}, but needs ${length}`);
  return value;
}

function givenValues(value: unknown, dtype: Dtype, length: number | undefined, path: Path): Elements {
  return elementsOf(givenList(value, length, path), dtype, (i) => [...path, i]);
}

function fromRows(given: readonly unknown[], dtype: Dtype, rows: number, columns: number, path: Path): Elements {
  const lists = Array.from(givenList(given, rows, path, "rows"), (row, r) => givenList(row, columns, [...path, r]));
  const pathOf = (i: number): Path => [...path, i % rows, Math.floor(i / rows)];
  return converted(rows * columns, (i) => lists[i % rows]![Math.floor(i / rows)], dtype, pathOf);
}

function elementsOf(list: ArrayLike<unknown>, dtype: Dtype, pathOf: (i: number) => Path): Elements {
  const isReady = dtype !== "String" && list.constructor === ARRAY_CLASSES[dtype];
  if (isReady && (dtype !== "Bool" || (list as Uint8Array).every((byte) => byte <= 1)))
    return { dtype, values: list as NumericArray };
  return converted(list.length, (i) => list[i], dtype, pathOf);
}

function converted(length: number, at: (i: number) => unknown, dtype: Dtype, pathOf: (i: number) => Path): Elements {
  if (dtype === "String") {
    const textAt = (i: number, text = at(i)): string => (typeof text === "string" ? text : givenName(text, pathOf(i)));
    return encodeStrings(Array.from({ length }, (_, i) => textAt(i)));
  }
  const values = new ARRAY_CLASSES[dtype](length);
  for (let i = 0; i < length; i++) {
    const number = numberOf(at(i), dtype);
    if (number === undefined) throw misfit(at(i), dtype, pathOf(i));
    values[i] = isWide(dtype) ? BigInt(number) : Number(number);
  }
  return { dtype, values };
}

function numberOf(value: unknown, dtype: NumericDtype): number | bigint | boolean | undefined {
  if (typeof value === "string") return readValue(value, dtype) as number | bigint | boolean | undefined;
  if (typeof value === "boolean") return dtype === "Bool" ? value : undefined;
  if (typeof value === "bigint") return fits(value, dtype) ? value : undefined;
  if (typeof value !== "number") return undefined;
  return isFloat(dtype) || (Number.isSafeInteger(value) && fits(value, dtype)) ? value : undefined;
}

function misfit(value: unknown, dtype: NumericDtype, path: Path): QueryError {
  const shown =
    typeof value === "string" ? quoted(value) : typeof value === "object" && value ? "an object" : String(value);
  if (isWide(dtype) && Number.isInteger(value) && fits(value as number, dtype)) {
    return badData(
      path,
      `is ${shown}, which may have lost digits`,
      "give an integer past 2^53 as a string or a bigint",
    );
  }
  return badData(path, `is ${shown}, which does not fit ${dtype}`);
}

/** Keeps the elements whose bits are not all zero, which for strings are those that are not `""`. */
function compressed(elements: Elements, rows: number, columns: number): Block {
  const source = bitsOf(elements.values);
  let count = 0;
  for (let i = 0; i < source.length; i++) if (source[i]) count++;
  const [values, starts, indices] = [
    new ARRAY_CLASSES[elements.dtype](count),
    new Uint32Array(columns + 1),
    new Uint32Array(count),
  ];
  const target = bitsOf(values);
  for (let column = 0, next = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const bits = source[column * rows + row]!;
      if (!bits) continue;
      target[next] = bits;
      indices[next++] = row;
    }
    starts[column + 1] = next;
  }
  return { elements: { ...elements, values } as Elements, pattern: { starts, indices } };
}

function givenCompressed(value: unknown, dtype: Dtype, rows: number, columns: number, path: Path): Block {
  const fields = givenObject(value, path, ["starts", "indices", "values"]);
  const elements = givenValues(fields.values, dtype, undefined, [...path, "values"]);
  const offsets = (key: string, length: number) =>
    givenValues(fields[key], "UInt32", length, [...path, key]).values as Uint32Array;
  const pattern = { starts: offsets("starts", columns + 1), indices: offsets("indices", elements.values.length) };
  checkPattern(pattern, rows, path);
  return { elements, pattern };
}

function checkPattern({ starts, indices }: Pattern, rows: number, path: Path): void {
  if (
    starts[0] !== 0 ||
    starts.at(-1) !== indices.length ||
    starts.some((start, i) => start > (starts[i + 1] ?? start))
  ) {
    throw badData([...path, "starts"], `must rise from 0 to ${indices.length}, the number of values`);
  }
  for (let column = 0; column + 1 < starts.length; column++) {
    for (let i = starts[column]!, previous = -1; i < starts[column + 1]!; previous = indices[i++]!) {
      if (indices[i]! >= rows) throw badData([...path, "indices", i], `is ${indices[i]}, but there are ${rows} rows`);
      if (indices[i]! <= previous)
        throw badData([...path, "indices", i], "must be above the one before it in its column");
    }
  }
}
