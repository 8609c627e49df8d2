import { printable } from "../../files.js";
import type { Json } from "../../shared.js";
import { CUT, clip, fitColumns, GAP, type Measure, measureFor } from "./fit.js";
import { withCommas } from "./progress.js";
import type { Page } from "./records.js";
import type { Screen } from "./screen.js";

/** Outside a terminal nothing is cut, but one long cell does not widen its whole column past this. */
const WIDEST_PADDING = 120;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** How JSON results write the numbers that JSON cannot carry. */
const NUMBER_AS_TEXT = /^(?:NaN|-?Infinity|-?[1-9]\d{15,})$/;

interface Layout {
  readonly columns: readonly string[];
  readonly widths: readonly number[];
  readonly isNumeric: readonly boolean[];
}

export function cellText(cell: Json | undefined): string {
  if (typeof cell !== "string") return cell === undefined ? "" : printable(JSON.stringify(cell));
  return printable(cell.replace(/[\n\r\t]/g, (character) => ESCAPES[character]!));
}

/** Writes pages as they come. The header is written again where a page brings new columns or wider numbers. */
export async function writeTable(
  pages: Iterable<Page> | AsyncIterable<Page>,
  screen: Screen,
  { most, total }: { readonly most: number; readonly total: number | undefined },
): Promise<void> {
  let layout: Layout | undefined;
  let count = 0;
  let hasMore = false;
  for await (const { columns, rows: all } of pages) {
    const rows = all.slice(0, most - count);
    hasMore = rows.length < all.length;
    if (hasMore && rows.length === 0 && layout) break;
    const texts = rows.map((cells) => cells.map(cellText));
    const titles = columns.map(cellText);
    const measure = await measureFor([titles, ...texts]);
    const next = layOut({ columns, rows }, [titles, ...texts], measure, screen.width);
    const lines: string[] = [];
    if (!layout || outgrows(next, layout, screen.width)) {
      if (layout) lines.push("");
      layout = next;
      if (columns.length > 0) lines.push(...heading(titles, layout, measure, screen));
    }
    for (const cells of texts) lines.push(line(cells, layout, measure, screen.width));
    await screen.write(lines.map((text) => `${text}\n`).join(""));
    count += rows.length;
    if (hasMore) break;
  }
  const note = footnote(count, hasMore ? (total ?? Number.NaN) : count, layout, screen);
  if (note) await screen.write(`${styled(screen, "2", note)}\n`);
}

function layOut(
  { columns, rows }: Page,
  texts: readonly (readonly string[])[],
  measure: Measure,
  room: number,
): Layout {
  const isNumber = (cell: Json | undefined): boolean =>
    typeof cell === "number" || (typeof cell === "string" && NUMBER_AS_TEXT.test(cell));
  const isNumeric = columns.map(
    (_, i) => rows.some((cells) => isNumber(cells[i])) && rows.every((cells) => isNumber(cells[i] ?? 0)),
  );
  const cap = Number.isFinite(room) ? room : WIDEST_PADDING;
  const widthOf = (text = ""): number => (text.length > cap * 8 ? cap : Math.min(measure(text), cap));
  const wanted = columns.map((_, i) => texts.reduce((widest, cells) => Math.max(widest, widthOf(cells[i])), 1));
  return { columns, isNumeric, widths: Number.isFinite(room) ? fitColumns(wanted, isNumeric, room) : wanted };
}

/** A number that is cut would mislead, so it gets room. Where there is no width to fit, a cell just runs over. */
function outgrows(next: Layout, layout: Layout, room: number): boolean {
  if (next.columns.length !== layout.columns.length) return true;
  return Number.isFinite(room) && layout.widths.some((width, i) => next.isNumeric[i] && next.widths[i]! > width);
}

function heading(titles: readonly string[], layout: Layout, measure: Measure, screen: Screen): string[] {
  const rule = layout.widths.map((width) => "─".repeat(width)).join(GAP);
  return [styled(screen, "1", line(titles, layout, measure, screen.width)), styled(screen, "2", rule)];
}

function line(cells: readonly string[], { widths, isNumeric }: Layout, measure: Measure, room: number): string {
  const padded = widths.map((width, i) => {
    const text = Number.isFinite(room) ? clip(cells[i] ?? "", width, measure) : (cells[i] ?? "");
    const padding = " ".repeat(Math.max(width - measure(text), 0));
    return isNumeric[i] ? padding + text : text + padding;
  });
  if (widths.length < cells.length) padded.push(CUT);
  return padded.join(GAP).trimEnd();
}

/** Says what was left out. A terminal is always told the count. `total` is NaN if it is not known. */
function footnote(count: number, total: number, layout: Layout | undefined, screen: Screen): string | undefined {
  const [shown, all] = [layout?.widths.length ?? 0, layout?.columns.length ?? 0];
  const rows = `${withCommas(count)} ${count === 1 ? "row" : "rows"}`;
  if (count === total && shown === all) return screen.isTerminal || count === 0 ? `(${rows})` : undefined;
  const some = Number.isNaN(total) ? `the first ${rows}` : `${withCommas(count)} of ${withCommas(total)} rows`;
  const parts = [count === total ? rows : some, ...(shown < all ? [`${shown} of ${withCommas(all)} columns`] : [])];
  const note = `(${parts.join(", ")}; --format csv gives all)`;
  return note.length <= screen.width ? note : `(${parts.join(", ")})`;
}

function styled(screen: Screen, code: string, text: string): string {
  return screen.hasColour ? `\x1b[${code}m${text}\x1b[0m` : text;
}
