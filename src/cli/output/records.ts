/** Any result as lists of cells under a header, a page at a time. */
import type { Json, JsonObject } from "../../shared.js";

/** A cell that its row lacks is `undefined`. */
export type Cells = readonly (Json | undefined)[];

export interface Page {
  readonly columns: readonly string[];
  readonly rows: readonly Cells[];
}

export type Batches<Item> = Iterable<readonly Item[]> | AsyncIterable<readonly Item[]>;

const PAGE_ROWS = 1000;
const PAGE_CELLS = 100_000;

export function isRecord(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Cuts items into pages, which are shorter if each item is `width` cells wide. There is always at least one. */
export function* inPages<Item>(items: Iterable<Item>, width = 1): Generator<Item[]> {
  const size = Math.min(PAGE_ROWS, Math.ceil(PAGE_CELLS / width));
  let page: Item[] = [];
  for (const item of items) {
    if (page.length === size) {
      yield page;
      page = [];
    }
    page.push(item);
  }
  yield page;
}

/** Pages of a size that suits output, from batches of any size. */
export async function* repaged<Item>(batches: Batches<Item>): AsyncGenerator<readonly Item[]> {
  for await (const batch of batches) if (batch.length > 0) yield* inPages(batch);
}

/** The columns of rows that may differ, in order of first appearance. */
export class Header {
  private readonly names = new Set<string>();

  add(rows: readonly Json[]): void {
    for (const row of rows) for (const name of Object.keys(fieldsOf(row))) this.names.add(name);
  }

  /** The rows under the columns added so far. */
  page(rows: readonly Json[]): Page {
    const columns = [...this.names];
    const cells = (fields: JsonObject): Cells =>
      columns.map((name) => (Object.hasOwn(fields, name) ? fields[name] : undefined));
    return { columns, rows: rows.map((row) => cells(fieldsOf(row))) };
  }
}

/** The items of an array are the columns 1, 2, and so on. Anything else but an object is the column `value`. */
function fieldsOf(row: Json): JsonObject {
  if (Array.isArray(row)) return Object.fromEntries(row.map((cell, i) => [i + 1, cell]));
  return isRecord(row) ? row : { value: row };
}
