/** Any result as rows and columns, for the table and for CSV. */
import type { Json, JsonObject } from "querent";
import { toCsv } from "querent/files";
import type { Answer, Cell } from "./answer.js";

export interface Sheet {
  readonly columns: readonly string[];
  readonly count: number;
  cell(row: number, column: number): Cell;
}

export const isNested = (value: unknown): value is JsonObject | readonly Json[] =>
  typeof value === "object" && value !== null;

export function cellText(cell: Cell): string {
  return cell === undefined ? "" : isNested(cell) ? JSON.stringify(cell) : String(cell);
}

export function sheetOf(answer: Answer): Sheet {
  switch (answer.shape) {
    case "json":
      return sheetOfRows(Array.isArray(answer.value) ? answer.value : [answer.value]);
    case "grid":
      return { columns: answer.columns, count: answer.rows.length, cell: (row, column) => answer.rows[row]![column] };
    case "vector": {
      const { axis = "name", names, values, dtype } = answer;
      return {
        columns: [axis, "value"],
        count: names.length,
        cell: (row, column) => (column === 0 ? names[row] : ofType(values[row], dtype)),
      };
    }
    case "matrix": {
      const { rowsAxis = "name", rows, columns, values, dtype } = answer;
      const cell = (row: number, column: number): Cell =>
        column === 0 ? rows[row] : ofType(values[row + (column - 1) * rows.length], dtype);
      return { columns: [rowsAxis, ...columns], count: rows.length, cell };
    }
  }
}

/** A Float32 is shown with the fewest digits that identify it, and not as the double that holds it. */
export function ofType(value: Cell, dtype: string): Cell {
  if (dtype === "Bool") return Boolean(value);
  if (dtype !== "Float32" || typeof value !== "number") return value;
  const shorter = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return shorter.find((candidate) => Math.fround(candidate) === value) ?? value;
}

/** The items of an array are the columns 1, 2, and so on. Anything else but an object is the column `value`. */
function sheetOfRows(rows: readonly Json[]): Sheet {
  const records = rows.map((row): JsonObject => {
    if (Array.isArray(row)) return Object.fromEntries(row.map((cell, i) => [i + 1, cell]));
    return isNested(row) ? (row as JsonObject) : { value: row };
  });
  const names = new Set<string>();
  for (const record of records) for (const name of Object.keys(record)) names.add(name);
  const columns = [...names];
  const own = (record: JsonObject, name: string): Cell => (Object.hasOwn(record, name) ? record[name] : undefined);
  return { columns, count: rows.length, cell: (row, column) => own(records[row]!, columns[column]!) };
}

/** With a byte-order mark, without which Excel does not take CSV for UTF-8. */
export function csvOf({ columns, count, cell }: Sheet): Blob {
  const field = (value: Cell): Json =>
    typeof value === "bigint" || typeof value === "number" ? String(value) : (value ?? null);
  const lines = Array.from({ length: count }, (_, row) =>
    toCsv([columns.map((_, column) => field(cell(row, column)))]),
  );
  return new Blob(["\ufeff", toCsv([columns]), ...lines], { type: "text/csv" });
}
