import { type CsvOptions, toCsv } from "../../files.js";
import type { Json } from "../../shared.js";
import { type Batches, Header, type Page, repaged } from "./records.js";
import { type Screen, shownOn } from "./screen.js";
import { Spool } from "./spool.js";

/** Writes pages that all have the same columns. */
export async function writeCsv(
  pages: Iterable<Page> | AsyncIterable<Page>,
  screen: Screen,
  options: CsvOptions,
): Promise<void> {
  let isFirst = true;
  for await (const { columns, rows } of pages) {
    const records = rows.map((cells) => cells.map((cell) => cell ?? null));
    if (isFirst && columns.length > 0) records.unshift([...columns]);
    isFirst = false;
    await screen.write(shownOn(screen, toCsv(records, options)));
  }
}

/** The header names the keys of all the rows, so they are gone through twice. */
export async function* pagesUnderOneHeader(
  rows: readonly Json[] | AsyncIterable<readonly Json[]>,
): AsyncGenerator<Page> {
  const header = new Header();
  const spool = new Spool();
  try {
    let again: Batches<Json>;
    if (Symbol.asyncIterator in rows) {
      for await (const page of repaged(rows)) {
        header.add(page);
        spool.add(page);
      }
      again = spool.pages();
    } else {
      header.add(rows);
      again = repaged([rows]);
    }
    for await (const page of again) yield header.page(page);
  } finally {
    spool.close();
  }
}
