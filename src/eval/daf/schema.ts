import type { Dtype } from "../../ast/daf/dtypes.js";
import { compareCodePoints } from "../../core/text.js";
import type { Schema } from "../../types/daf/schema.js";
import type { Run } from "../run.js";
import type { Pending, Store } from "./source.js";

/** The names and dtypes in a store. It reads the values of no vector or matrix. */
export async function schemaOf(store: Store, run: Run): Promise<Schema> {
  const axes = store.axisNames();
  const dtypeOf = async (described: Pending<{ readonly dtype: Dtype }>): Promise<Dtype> => (await described).dtype;
  const namesOf = (rows: string, columns: string): string[] => [
    ...store.matrixNames(rows, columns),
    ...store.matrixNames(columns, rows),
  ];
  const matrix = (rows: string, columns: string, name: string) =>
    store.matrixNames(rows, columns).includes(name)
      ? store.matrix(rows, columns, name, run)
      : store.matrix(columns, rows, name, run);
  const partners = (rows: string): string[] => axes.filter((columns) => namesOf(rows, columns).length > 0);
  return {
    scalars: await table(store.scalarNames(), (name) => dtypeOf(store.scalar(name, run))),
    vectors: await table(axes, (axis) =>
      table(store.vectorNames(axis), (name) => dtypeOf(store.describeVector(axis, name, run))),
    ),
    matrices: await table(
      axes.filter((rows) => partners(rows).length > 0),
      (rows) =>
        table(partners(rows), (columns) =>
          table(namesOf(rows, columns), (name) => dtypeOf(matrix(rows, columns, name))),
        ),
    ),
  };
}

async function table<Value>(
  names: readonly string[],
  read: (name: string) => Promise<Value>,
): Promise<Record<string, Value>> {
  const entries: [string, Value][] = [];
  for (const name of [...new Set(names)].sort(compareCodePoints)) entries.push([name, await read(name)]);
  return Object.fromEntries(entries);
}
