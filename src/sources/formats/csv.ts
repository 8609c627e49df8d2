import { QueryError } from "../../core/error.js";
import { type Json, type JsonObject, setOwn } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import { decodeSheet } from "./code-page.js";
import { areNumbers, type Column, isWording, typeColumns } from "./csv-cells.js";
import { type CsvRecord, splitRecords } from "./csv-records.js";
import { type FileOptions, lineError } from "./options.js";

/** The header is sought among this many records. */
const TOP = 20;
const HEADER_HINT = "if the header is on another line, give that in the option headerLine (--header-line)";

/** The rows of a CSV or TSV file as spreadsheets save it, as objects keyed by its header. */
export function readCsv(bytes: Uint8Array, file: string, options: FileOptions = {}): JsonObject[] {
  const { decimal, headerLine, textColumns = [] } = options;
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new QueryError("usage", 'decimal must be "." or ","');
  }
  const { records, delimiter } = splitRecords(decodeSheet(bytes, file, options), file, options);
  const filled = records.filter((record) => width(record) > 0);
  if (filled.length === 0) return [];
  const header = headerLine === undefined ? findHeader(filled, file) : headerAt(filled, headerLine, file);
  const body = filled.filter(({ line }) => line > header.line);
  const columns = readColumns(header, body, file);
  if (headerLine === undefined) refuseSecondHeader(columns, header, body, file);
  const values = typeColumns(columns, { file, delimiter, decimal, textColumns, lines: body.map(({ line }) => line) });
  return body.map((_, row) => {
    const object: Record<string, Json> = {};
    for (let i = 0; i < columns.length; i++) setOwn(object, columns[i]!.name, values[i]![row]!);
    return object;
  });
}

/** The number of cells, up to the last that holds something. */
function width({ cells }: CsvRecord): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

function headerAt(records: readonly CsvRecord[], line: number, file: string): CsvRecord {
  const header = records.find((record) => record.line === line);
  if (!header) throw lineError(file, line, "there is no header here", HEADER_HINT);
  return header;
}

/** Passes over titles: lines of one cell or a `#` comment, and narrow lines that a blank one parts from the table. */
function findHeader(records: readonly CsvRecord[], file: string): CsvRecord {
  const top = records.slice(0, TOP);
  const widest = Math.max(...top.map(width));
  const firstWide = top.findIndex((record) => width(record) === widest);
  const isSetApart = firstWide > 0 && top[firstWide]!.line > top[firstWide - 1]!.line + 1;
  const isTitle = (record: CsvRecord): boolean =>
    width(record) < widest && (width(record) === 1 || record.cells[0]!.startsWith("#"));
  const at = isSetApart && firstWide < top.length / 2 ? firstWide : top.findIndex((record) => !isTitle(record));
  const header = top[at]!;
  const looksLikeData = header.cells.some((cell) => /^-?\d+$/.test(cell.trim()) && !/^\d{4,6}$/.test(cell.trim()));
  if (at > 0 && (looksLikeData || at > records.length - at + 1)) {
    throw lineError(file, header.line, `this has more cells than line ${top[0]!.line}, yet is no header`, HEADER_HINT);
  }
  return header;
}

/** A row of units, or the lower half of a header, would silently make text of every column of numbers. */
function refuseSecondHeader(
  columns: readonly Column[],
  header: CsvRecord,
  body: readonly CsvRecord[],
  file: string,
): void {
  const numeric = columns.filter(({ cells }) => areNumbers(cells.slice(1, TOP)));
  const tops = numeric.map(({ cells }) => cells[0]!);
  const hasMergedCells = header.cells.slice(1, width(header)).some((cell) => cell.trim() === "");
  if (body.length < 3 || tops.some((cell) => areNumbers([cell]))) return;
  if (tops.filter(isWording).length < (hasMergedCells ? 1 : 2)) return;
  const hint = "delete it if it holds units, or give the header's line in the option headerLine (--header-line)";
  throw lineError(file, body[0]!.line, "this has words above the numbers, like a second header", hint);
}

/** A column with no name is left out if it is empty, and is otherwise named for its place: `column1`. */
function readColumns(header: CsvRecord, body: readonly CsvRecord[], file: string): Column[] {
  const overfull = body.find((record) => record.cells.length > header.cells.length && width(record) > width(header));
  if (overfull) {
    const fault = `${width(overfull)} cells, but the header on line ${header.line} has ${width(header)}`;
    throw lineError(file, overfull.line, fault, `quote a cell that holds the delimiter; ${HEADER_HINT}`);
  }
  const names = new Set<string>();
  return header.cells.flatMap((title, i) => {
    const cells = body.map((record) => record.cells[i] ?? "");
    if (title.trim() === "" && cells.every((cell) => cell.trim() === "")) return [];
    const name = title.trim() || `column${i + 1}`;
    if (names.has(name)) throw lineError(file, header.line, `two columns are named ${quoted(name)}`, HEADER_HINT);
    names.add(name);
    return [{ name, cells }];
  });
}
