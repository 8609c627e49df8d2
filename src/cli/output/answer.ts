import { printable } from "../../files.js";
import type { Json } from "../../shared.js";
import type { Answer } from "../language.js";
import type { Settings } from "../settings.js";
import { pagesUnderOneHeader, writeCsv } from "./csv.js";
import { writeJson, writeJsonRows, writeNdjson, writeNdjsonGrid } from "./json.js";
import { type Batches, Header, inPages, type Page, repaged } from "./records.js";
import { type Screen, tell } from "./screen.js";
import { cellText, writeTable } from "./table.js";

const TERMINAL_ROWS = 100;

type Style = Pick<Settings, "format" | "rows" | "allowFormulas">;
type Shaped<Shape> = Extract<Answer, { shape: Shape }>;

/** Writes a result in the format that the user asked for, or else the query, or else as a table. */
export async function writeAnswer(answer: Answer, screen: Screen, given: Style): Promise<void> {
  const style: Required<Style> = {
    format: given.format ?? answer.format ?? "table",
    rows: given.rows ?? (screen.isTerminal ? TERMINAL_ROWS : Number.POSITIVE_INFINITY),
    allowFormulas: given.allowFormulas ?? false,
  };
  if (answer.shape === "written") return tell(printable(answer.message));
  if (answer.shape === "value") return writeValue(answer, screen, style);
  return answer.shape === "grid" ? writeGrid(answer, screen, style) : writeRows(answer.rows, screen, style);
}

function writeValue({ value, json }: Shaped<"value">, screen: Screen, style: Required<Style>): Promise<void> {
  if (style.format === "json") return writeJson(json ? json() : value, screen);
  if (style.format !== "table") return writeRows([value], screen, style);
  return typeof value === "object" ? writeJson(value, screen) : screen.write(`${cellText(value)}\n`);
}

function writeGrid(grid: Shaped<"grid">, screen: Screen, style: Required<Style>): Promise<void> {
  const { columns, rows, count = Array.isArray(rows) ? rows.length : undefined } = grid;
  function* pages(): Generator<Page> {
    for (const page of inPages(rows, columns.length)) yield { columns, rows: page };
  }
  if (style.format === "json") return writeJson(grid.json(), screen);
  if (style.format === "ndjson") return writeNdjsonGrid(pages(), screen);
  if (style.format === "csv") return writeCsv(pages(), screen, style);
  return writeTable(pages(), screen, { most: style.rows, total: count });
}

function writeRows(rows: Shaped<"rows">["rows"], screen: Screen, style: Required<Style>): Promise<void> {
  const [batches, total] = Symbol.asyncIterator in rows ? [rows, undefined] : [[rows], rows.length];
  if (style.format === "json") return writeJsonRows(batches, screen);
  if (style.format === "ndjson") return writeNdjson(batches, screen);
  if (style.format === "csv") return writeCsv(pagesUnderOneHeader(rows), screen, style);
  return writeTable(tablePages(batches, style.rows), screen, { most: style.rows, total });
}

/** Small batches are gathered, so that the widths of the columns come from many rows. */
async function* tablePages(batches: Batches<Json>, most: number): AsyncGenerator<Page> {
  const header = new Header();
  let gathered: readonly Json[] = [];
  let count = 0;
  for await (const page of repaged(batches)) {
    header.add(page.slice(0, most - count));
    gathered = gathered.concat(page);
    count += page.length;
    if (gathered.length < 1000 && count <= most) continue;
    yield header.page(gathered);
    gathered = [];
  }
  if (gathered.length > 0) yield header.page(gathered);
}
