import type { Ast } from "../../ast/aql/nodes.js";
import { print } from "../../canonical/aql/print.js";
import { type Json, type JsonObject, setOwn } from "../../core/json.js";

/** A column of a result. */
export interface Column {
  /** The alias, or else `#` and the column's position from 0. */
  readonly name: string;
  /** The path, if the column is one. */
  readonly path?: string;
}

/** The result of a query. Objects in it are the source's own, and not copies. */
export interface Value<Cells = Json[], Named = Record<string, Json>> {
  /** The columns, in order. */
  readonly columns: readonly Column[];
  /** A list of cells for each row. What is missing is `null`. */
  readonly rows: Cells[];
  /** The rows as objects, by the names of the columns. A column whose name is taken goes by `#` and its position. */
  objects(): Named[];
}

export function resultOf(ast: Ast, rows: Json[][]): Value {
  const columns = ast.columns.map(({ value, alias }, i): Column => {
    const name = alias ?? `#${i}`;
    return value.type === "path" ? { name, path: print(value) } : { name };
  });
  const objects = (): Record<string, Json>[] => {
    const taken = new Set<string>();
    const keys = columns.map(({ name }, i) => (taken.size < taken.add(name).size ? name : `#${i}`));
    return rows.map((cells) => {
      const object: Record<string, Json> = {};
      for (let i = 0; i < keys.length; i++) setOwn(object, keys[i]!, cells[i]!);
      return object;
    });
  };
  return Object.defineProperty({ columns, rows }, "objects", { value: objects }) as unknown as Value;
}

const isOverflow = (cell: unknown): boolean => typeof cell === "number" && !Number.isFinite(cell);

/** A result as `{ columns, rows }`, the form of the REST API. A number that JSON cannot carry becomes a string. */
export function toJson({ columns, rows }: Value<readonly unknown[], unknown>): JsonObject {
  return {
    columns: columns.map((column) => ({ ...column })),
    rows: rows.map((row) =>
      row.some(isOverflow) ? row.map((cell) => (isOverflow(cell) ? String(cell) : cell)) : row,
    ) as Json[],
  };
}
