import { compareCodePoints } from "../../core/text.js";
import type { Run } from "../run.js";
import { ARRAY_CLASSES, type Dtype } from "./elements.js";
import type { Description, Store } from "./source.js";

/** A scalar, axis, vector or matrix of a data set. */
export interface PropertyInfo {
  /** What it is. */
  readonly kind: "scalar" | "axis" | "vector" | "matrix";
  /** Its name. */
  readonly name: string;
  /** The axis of a vector, or the rows and columns of a matrix as it is stored. */
  readonly axes: readonly string[];
  /** The type of its values. */
  readonly dtype: Dtype;
  /** Its length along each dimension. */
  readonly shape: readonly number[];
  /** Whether only the values other than zero are stored. */
  readonly sparse: boolean;
  /** The size of its numbers once they are loaded, indices included; `undefined` for strings. */
  readonly bytes: number | undefined;
}

const INDEX_BYTES = 4;

/** All that a store holds. It reads the values of no vector or matrix. */
export async function describeStore(store: Store, run: Run): Promise<PropertyInfo[]> {
  const sorted = (names: readonly string[]): string[] => names.toSorted(compareCodePoints);
  const axes = sorted(store.axisNames());
  const lengths = new Map<string, number>();
  const found: PropertyInfo[] = [];
  const add = (
    kind: PropertyInfo["kind"],
    name: string,
    on: string[],
    { dtype, format, stored }: Description,
  ): void => {
    const sparse = format === "sparse";
    const width = ARRAY_CLASSES[dtype].BYTES_PER_ELEMENT + (sparse ? INDEX_BYTES : 0);
    const shape = (kind === "axis" ? [name] : on).map((axis) => lengths.get(axis)!);
    found.push({ kind, name, axes: on, dtype, shape, sparse, bytes: dtype === "String" ? undefined : stored * width });
  };

  for (const name of sorted(store.scalarNames())) {
    add("scalar", name, [], { dtype: (await store.scalar(name, run)).dtype, format: "dense", stored: 1 });
  }
  for (const axis of axes) {
    lengths.set(axis, (await store.axis(axis, run)).length);
    add("axis", axis, [], { dtype: "String", format: "dense", stored: lengths.get(axis)! });
  }
  for (const axis of axes) {
    for (const name of sorted(store.vectorNames(axis))) {
      add("vector", name, [axis], await store.describeVector(axis, name, run));
    }
  }
  for (const [rows, columns] of axes.flatMap((first) => axes.map((second) => [first, second] as const))) {
    for (const name of sorted(store.matrixNames(rows, columns))) {
      add("matrix", name, [rows, columns], await store.matrix(rows, columns, name, run));
    }
  }
  return found;
}
