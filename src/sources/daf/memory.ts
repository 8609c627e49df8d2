import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { VIRTUAL_VECTORS } from "../../eval/daf/catalog.js";
import { heldMatrix, Source } from "../../eval/daf/source.js";
import { Contents } from "./contents.js";
import type { DafData, MatrixData, ScalarData, VectorData } from "./data.js";
import {
  badData,
  givenAxis,
  givenMatrix,
  givenName,
  givenObject,
  givenScalar,
  givenVector,
  type Path,
} from "./given.js";

/**
 * A source in memory, which can be written to. A write is checked first, and changes nothing if it fails. It drops the
 * cached results, and a query that is already running does not see it.
 */
export class MemorySource extends Source {
  readonly #now: { contents: Contents };

  /** @internal */
  constructor(contents: Contents) {
    const now = { contents };
    super(() => now.contents);
    this.#now = now;
  }

  /** Adds or replaces a scalar. */
  setScalar(name: string, scalar: ScalarData): Result<void, QueryError> {
    return this.#write((contents) => putScalar(contents, name, scalar));
  }

  /** Adds an axis. To change its entries, delete it first. */
  addAxis(name: string, entries: readonly string[]): Result<void, QueryError> {
    return this.#write((contents) => putAxis(contents, name, entries));
  }

  /** Adds or replaces a vector. */
  setVector(axis: string, name: string, vector: VectorData): Result<void, QueryError> {
    return this.#write((contents) => putVector(contents, axis, name, vector));
  }

  /** Adds a matrix, or replaces it in both layouts. */
  setMatrix(matrix: MatrixData): Result<void, QueryError> {
    return this.#write((contents) => {
      contents.dropMatrix(matrix?.rows, matrix?.columns, matrix?.name);
      putMatrix(contents, matrix, ["matrix"]);
    });
  }

  /** Removes a scalar. */
  deleteScalar(name: string): Result<void, QueryError> {
    return this.#write((contents) => {
      checkKnown("scalar", name, contents.scalarNames());
      contents.scalars.delete(name);
    });
  }

  /** Removes an axis, with its vectors and matrices. */
  deleteAxis(name: string): Result<void, QueryError> {
    return this.#write((contents) => {
      checkKnown("axis", name, contents.axisNames());
      contents.dropAxis(name);
    });
  }

  /** Removes a vector. */
  deleteVector(axis: string, name: string): Result<void, QueryError> {
    return this.#write((contents) => {
      checkKnown("axis", axis, contents.axisNames());
      checkKnown("vector", name, contents.vectorNames(axis));
      contents.vectors.get(axis)!.delete(name);
    });
  }

  /** Removes a matrix, in both layouts. */
  deleteMatrix(rows: string, columns: string, name: string): Result<void, QueryError> {
    return this.#write((contents) => {
      for (const axis of [rows, columns]) checkKnown("axis", axis, contents.axisNames());
      checkKnown("matrix", name, contents.matrixNames(rows, columns).concat(contents.matrixNames(columns, rows)));
      contents.dropMatrix(rows, columns, name);
    });
  }

  #write(change: (contents: Contents) => void): Result<void, QueryError> {
    return attempt(() => {
      const contents = new Contents(this.#now.contents);
      change(contents);
      this.#now.contents = contents;
    });
  }
}

/**
 * A source of data in memory. A value that does not fit its dtype is an error that gives its place.
 *
 * @example
 * memorySource({
 *   axes: { donor: ["D1", "D2"] },
 *   vectors: { donor: { age: { dtype: "UInt8", values: [34, 67] } } },
 * });
 */
export function memorySource(data: DafData = {}): Result<MemorySource, QueryError> {
  return attempt(() => {
    const given = givenObject(data, [], ["scalars", "axes", "vectors", "matrices"]);
    const { scalars = {}, axes = {}, vectors = {}, matrices = [] } = given;
    const members = (value: unknown, ...path: Path) => Object.entries(givenObject(value, path));
    const contents = new Contents();
    for (const [name, scalar] of members(scalars, "scalars")) putScalar(contents, name, scalar);
    for (const [name, entries] of members(axes, "axes")) putAxis(contents, name, entries);
    for (const [axis, ofAxis] of members(vectors, "vectors")) {
      for (const [name, vector] of members(ofAxis, "vectors", axis)) putVector(contents, axis, name, vector);
    }
    if (!Array.isArray(matrices)) throw badData(["matrices"], "must be an array");
    for (const [i, matrix] of matrices.entries()) putMatrix(contents, matrix, ["matrices", i]);
    return new MemorySource(contents);
  });
}

function putScalar(contents: Contents, name: string, scalar: unknown): void {
  contents.scalars.set(givenName(name, ["name"]), givenScalar(scalar, ["scalars", name]));
}

function putAxis(contents: Contents, name: string, entries: unknown): void {
  if (contents.axes.has(name)) throw new QueryError("name", `the axis ${quoted(name)} exists already`);
  contents.axes.set(givenName(name, ["name"]), givenAxis(entries, ["axes", name]));
  contents.vectors.set(name, new Map());
}

function putVector(contents: Contents, axis: string, name: string, vector: unknown): void {
  const path = ["vectors", givenName(axis, ["axis"]), givenName(name, ["name"])];
  const length = lengthOf(contents, axis, path);
  if (VIRTUAL_VECTORS.includes(name)) throw badData(path, `cannot be set: every axis has its own ${quoted(name)}`);
  contents.vectors.get(axis)!.set(name, givenVector(vector, length, path));
}

function putMatrix(contents: Contents, matrix: unknown, path: Path): void {
  const fields = givenObject(matrix, path, ["rows", "columns", "name", "dtype", "values", "sparse"]);
  const [rows = "", columns = "", name = ""] = ["rows", "columns", "name"].map((key) =>
    givenName(fields[key], [...path, key]),
  );
  const [height, width] = [lengthOf(contents, rows, path), lengthOf(contents, columns, path)];
  if (contents.matrixNames(rows, columns).includes(name)) throw badData(path, `repeats the matrix ${quoted(name)}`);
  contents.matrices.push({
    rows,
    columns,
    name,
    stored: heldMatrix(givenMatrix(fields, height, width, path), height, width),
  });
}

function lengthOf(contents: Contents, axis: string, path: Path): number {
  const entries = contents.axes.get(axis);
  if (!entries) throw badData(path, `is on an unknown axis ${quoted(axis)}`, didYouMean(axis, contents.axisNames()));
  return entries.length;
}

function checkKnown(kind: string, name: string, known: readonly string[]): void {
  if (known.includes(givenName(name, [kind]))) return;
  throw new QueryError("name", `unknown ${kind} ${quoted(name)}`, { hint: didYouMean(name, known) });
}
