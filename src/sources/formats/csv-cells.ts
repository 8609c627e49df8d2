import type { Json } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import { lineError } from "./options.js";

export type DecimalMark = "." | ",";

/** The cells of one column. */
export interface Column {
  readonly name: string;
  readonly cells: readonly string[];
}

/** What is known of the file that a column is in. */
export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  /** The line of each row. */
  readonly lines: readonly number[];
  readonly decimal: DecimalMark | undefined;
  readonly textColumns: readonly string[];
}

/** A leading zero or plus marks a code or a telephone number, and so does an exponent with no sign (`12E3`). */
const NUMBER: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[-−]?(?:(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’\xa0\u202f]\d{3})+)(?:\.\d+)?|\.\d+)(?:[eE][+-]\d+)?$/,
  ",": /^[-−]?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’\xa0\u202f]\d{3})+)(?:,\d+)?(?:[eE][+-]\d+)?$/,
};
const BOOLEAN = /^(?:true|false)$/i;
/** How spreadsheets, R and databases write a gap. In a column of text these are text. */
const GAP = /^(?:|-|NA|#?N\/A|NaN|NULL|#(?:DIV\/0|VALUE|REF|NUM|NULL)!|#NAME\?)$/i;
/** How accounts write a negative number: `(3.5)` or `3.5-`. */
const DEBIT = /^\((\d[^()]*)\)$|^(\d.*)-$/;

/** The values of each column. A column is of numbers or of booleans only if all its cells are; an empty cell is null. */
export function typeColumns(columns: readonly Column[], sheet: Sheet): Json[][] {
  const filled = columns.map(({ name, cells }) => (sheet.textColumns.includes(name) ? [] : filledCells(cells)));
  const marks = filled.map((cells) => fittingMarks(cells, sheet.decimal));
  const shown = new Set(marks.filter((fitting) => fitting.length === 1).flat());
  return columns.map((column, i) => {
    const [cells, fitting] = [filled[i]!, marks[i]!];
    if (fitting.length > 0) return numbers(column, fitting.length > 1 ? settleMark(column, shown, sheet) : fitting[0]!);
    if (cells.length === 0 || !cells.every((cell) => BOOLEAN.test(cell))) return texts(column);
    return column.cells.map((cell) => (GAP.test(cell.trim()) ? null : cell.trim().toLowerCase() === "true"));
  });
}

/** Cells in brackets are numbers only beside plain ones: alone they may as well be labels. */
function filledCells(cells: readonly string[]): string[] {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => !GAP.test(cell));
  return filled.every((cell) => DEBIT.test(cell)) ? filled : filled.map(withSignFirst);
}

const withSignFirst = (cell: string): string => cell.replace(DEBIT, "-$1$2");

/** Whether the cells hold a number, and otherwise only gaps. */
export function areNumbers(cells: readonly string[]): boolean {
  return fittingMarks(filledCells(cells), undefined).length > 0;
}

/** Whether the cell is neither a number nor a gap. */
export const isWording = (cell: string): boolean => !areNumbers([cell, "0"]);

/** The decimal marks under which every cell is a number. */
function fittingMarks(cells: readonly string[], given: DecimalMark | undefined): DecimalMark[] {
  const candidates: DecimalMark[] = given ? [given] : [".", ","];
  return candidates.filter((mark) => cells.length > 0 && cells.every((cell) => NUMBER[mark].test(cell)));
}

/** `1,234` and `1.234` read both ways. The other columns decide, or else the delimiter's usual company. */
function settleMark({ name, cells }: Column, shown: ReadonlySet<DecimalMark>, sheet: Sheet): DecimalMark {
  if (shown.size === 1) return [...shown][0]!;
  const usual = sheet.delimiter === ";" ? "," : ".";
  const row = cells.findIndex((cell) => cell.includes(usual === "," ? "." : ","));
  if (row < 0) return usual;
  throw lineError(
    sheet.file,
    sheet.lines[row]!,
    `${quoted(cells[row]!)} in the column ${quoted(name)} could hold a decimal mark or a thousands separator`,
    'give the decimal mark, "." or ",", in the option decimal (--decimal)',
  );
}

function numbers(column: Column, mark: DecimalMark): Json[] {
  const separators = mark === "." ? /[,'’\xa0\u202f]/g : /[.'’\xa0\u202f]/g;
  const values: Json[] = [];
  for (const cell of column.cells) {
    const plain = withSignFirst(cell.trim()).replace(separators, "").replace(",", ".").replace("−", "-");
    const value = GAP.test(plain) ? null : Number(plain) + 0;
    // A long identifier would lose its last digits.
    const isExact = value === null || (/[.eE]/.test(plain) ? Number.isFinite(value) : Number.isSafeInteger(value));
    if (!isExact) return texts(column);
    values.push(value);
  }
  return values;
}

function texts({ cells }: Column): Json[] {
  return cells.map((cell) => (cell === "" ? null : cell));
}
