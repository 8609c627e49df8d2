import { QueryError } from "../../core/error.js";
import { getOwn, isObject, type Json } from "../../core/json.js";

/** How to write CSV. */
export interface CsvOptions {
  /** Writes text that a spreadsheet would run as a formula as it is. By default a `'` before it keeps it text. */
  readonly allowFormulas?: boolean | undefined;
}

export interface CsvWriteOptions extends CsvOptions {
  /** The text of a cell that is neither a string nor null. Default: its JSON. */
  readonly cellText?: ((value: Json) => string) | undefined;
}

/** Text is handed on in pieces of about this length, since a whole result may be more than a string can hold. */
const PIECE = 65_536;
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[+-](?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** JSON indented by two, with a last line feed. */
export function* writeJson(value: Json): Generator<string> {
  if (!Array.isArray(value) || value.length === 0) {
    yield `${JSON.stringify(value, null, 2)}\n`;
    return;
  }
  const item = (row: Json, i: number): string => (i === 0 ? "[" : ",") + JSON.stringify([row], null, 2).slice(1, -2);
  yield* inPieces(value, item);
  yield "\n]\n";
}

/** A row a line. */
export function writeNdjson(rows: Iterable<Json>): Generator<string> {
  return inPieces(rows, (row) => `${JSON.stringify(row)}\n`);
}

/** Objects as CSV, under a header of all their keys. Any other row is refused before the first piece. */
export function writeCsv(rows: readonly Json[], options: CsvWriteOptions = {}): Generator<string> {
  const keys = new Set<string>();
  const objects = rows.map((row, i) => {
    if (!isObject(row)) throw new QueryError("type", `CSV needs rows that are objects, and row ${i + 1} is not one`);
    for (const key of Object.keys(row)) keys.add(key);
    return row as Readonly<Record<string, Json>>;
  });
  const columns = [...keys];
  function* records(): Generator<readonly Json[]> {
    if (objects.length > 0) yield columns;
    for (const object of objects) yield columns.map((key) => getOwn(object, key) ?? null);
  }
  return writeCsvRecords(records(), options);
}

/** Lists of cells as CSV, a line each, ending in CRLF. */
export function writeCsvRecords(records: Iterable<readonly Json[]>, options: CsvWriteOptions = {}): Generator<string> {
  const { allowFormulas = false, cellText = JSON.stringify } = options;
  const field = (value: Json): string => {
    const text = typeof value === "string" ? value : value === null ? "" : cellText(value);
    const safe = !allowFormulas && FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text;
    return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  // A lone empty cell is quoted, as it would otherwise read as a blank line.
  return inPieces(records, (cells) => `${cells.map(field).join() || (cells.length > 0 ? '""' : "")}\r\n`);
}

function* inPieces<Item>(items: Iterable<Item>, text: (item: Item, index: number) => string): Generator<string> {
  let piece = "";
  let index = 0;
  for (const item of items) {
    piece += text(item, index++);
    if (piece.length < PIECE) continue;
    yield piece;
    piece = "";
  }
  if (piece !== "") yield piece;
}
