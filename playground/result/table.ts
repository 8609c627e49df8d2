/** A table of any size: only the rows and columns in view are in the document. */
import { element, styled } from "../dom.js";
import type { Cell } from "./answer.js";
import { cellText, type Sheet } from "./sheet.js";

const ROW = 28;
const CHARACTER = 7.6;
const PADDING = 26;
/** Browsers lay out nothing much taller. Past it, a pixel of scrolling moves more than a pixel of rows. */
const TALLEST = 8_000_000;
/** Widths and alignment are judged from this many rows. */
const SAMPLE = 200;
const MARGIN_ROWS = 4;

interface Column {
  readonly index: number;
  readonly left: number;
  readonly width: number;
  readonly isNumeric: boolean;
}

const isNumber = (cell: Cell): cell is number | bigint => typeof cell === "number" || typeof cell === "bigint";

export function table(sheet: Sheet): HTMLElement {
  return new Table(sheet).scroller;
}

class Table {
  readonly scroller: HTMLElement;
  private readonly sheet: Sheet;
  private readonly gutter: number;
  private readonly columns: readonly Column[];
  private readonly head = element("div", { role: "row", class: "head", "aria-rowindex": 1 });
  private readonly body = element("div", { role: "rowgroup" });
  private inView: readonly Column[] = [];
  private sort: { readonly by: number; readonly isDescending: boolean; readonly rows: Uint32Array } | undefined;

  constructor(sheet: Sheet) {
    this.sheet = sheet;
    this.gutter = String(sheet.count).length * CHARACTER + PADDING;
    this.columns = measure(sheet, this.gutter);
    const last = this.columns.at(-1);
    const size = {
      width: `${last ? last.left + last.width : 0}px`,
      height: `${Math.min((sheet.count + 1) * ROW, TALLEST)}px`,
    };
    const counts = { "aria-rowcount": sheet.count + 1, "aria-colcount": sheet.columns.length };
    const canvas = styled(
      element("div", { role: "table", "aria-label": "Result", ...counts }, [this.head, this.body]),
      { ...size, overflow: "clip" },
    );
    this.scroller = element("div", { class: "table", tabindex: 0 }, [canvas]);
    this.scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.scroller);
  }

  private draw(): void {
    const { scrollTop, scrollLeft, scrollHeight, clientHeight, clientWidth } = this.scroller;
    const { count } = this.sheet;
    const inView = this.columns.filter(
      ({ left, width }) => left + width > scrollLeft - 200 && left < scrollLeft + clientWidth + 200,
    );
    if (inView[0] !== this.inView[0] || inView.length !== this.inView.length)
      this.head.replaceChildren(...inView.map((column) => this.title(column)));
    this.inView = inView;
    const skipped = scrollTop && (scrollTop / (scrollHeight - clientHeight)) * Math.max((count + 1) * ROW - TALLEST, 0);
    const first = Math.max(Math.floor((scrollTop + skipped) / ROW) - MARGIN_ROWS, 0);
    const length = Math.min(Math.ceil(clientHeight / ROW) + 2 * MARGIN_ROWS, count - first);
    this.body.replaceChildren(
      ...Array.from({ length }, (_, i) => styled(this.row(first + i), { top: `${(first + i + 1) * ROW - skipped}px` })),
    );
  }

  private title(column: Column): HTMLElement {
    const name = this.sheet.columns[column.index]!;
    const button = element("button", { type: "button", title: `Sort by ${name}` }, [name]);
    const title = placed(element("div", { role: "columnheader" }, [button]), column);
    const mark = (): void => {
      if (this.sort?.by === column.index) title.ariaSort = this.sort.isDescending ? "descending" : "ascending";
    };
    button.addEventListener("click", () => {
      const isSorted = this.sort?.by === column.index;
      this.sort = isSorted && this.sort?.isDescending ? undefined : sorted(this.sheet, column.index, isSorted);
      for (const other of this.head.children) other.ariaSort = null;
      mark();
      this.draw();
    });
    mark();
    return title;
  }

  private row(position: number): HTMLElement {
    const row = this.sort?.rows[position] ?? position;
    const ordinal = styled(element("div", { class: "ordinal", "aria-hidden": "true" }, [String(row + 1)]), {
      width: `${this.gutter}px`,
    });
    const cells = this.inView.map((column) => {
      const cell = this.sheet.cell(row, column.index);
      const text = cellText(cell).slice(0, 1000);
      return placed(
        element("div", { role: "cell", title: text, class: cell === null ? "absent" : "" }, [
          text.replaceAll("\n", "↵"),
        ]),
        column,
      );
    });
    return element("div", { role: "row", "aria-rowindex": position + 2 }, [ordinal, ...cells]);
  }
}

function placed(cell: HTMLElement, { index, left, width, isNumeric }: Column): HTMLElement {
  cell.classList.toggle("numeric", isNumeric);
  cell.ariaColIndex = String(index + 1);
  return styled(cell, { left: `${left}px`, width: `${width}px` });
}

function measure(sheet: Sheet, gutter: number): Column[] {
  const length = Math.min(sheet.count, sheet.columns.length > 100 ? 10 : SAMPLE);
  const rows = Array.from({ length }, (_, i) => Math.round((i * (sheet.count - 1)) / (length - 1 || 1)));
  let right = gutter;
  return sheet.columns.map((name, index) => {
    const cells = rows.map((row) => sheet.cell(row, index));
    const longest = Math.max(name.length + 2, ...cells.map((cell) => cellText(cell).length));
    const width = Math.ceil(Math.min(longest, 48) * CHARACTER) + PADDING;
    right += width;
    return {
      index,
      left: right - width,
      width,
      isNumeric: cells.some(isNumber) && cells.every((cell) => isNumber(cell ?? 0)),
    };
  });
}

/** Numbers come before text, and gaps last in either direction. */
function sorted(sheet: Sheet, by: number, isDescending: boolean): NonNullable<Table["sort"]> {
  const cells = Array.from({ length: sheet.count }, (_, row) => sheet.cell(row, by));
  const ranks = cells.map((cell) =>
    cell === null || cell === undefined || Number.isNaN(cell) ? 2 : isNumber(cell) ? 0 : 1,
  );
  const keys = cells.map((cell) => (isNumber(cell) ? cell : cellText(cell)));
  const sign = isDescending ? -1 : 1;
  const rows = Uint32Array.from(cells.keys()).sort(
    (a, b) => ranks[a]! - ranks[b]! || (keys[a]! < keys[b]! ? -sign : keys[a]! > keys[b]! ? sign : a - b),
  );
  return { by, isDescending, rows };
}
