import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { QueryError } from "../../core/error.js";
import { countLineFeeds, type FileOptions, lineError } from "./options.js";

/** One row of a sheet, which takes several lines if a cell holds a line break. */
export interface CsvRecord {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The likelier first, where two fit as well: commas are common inside cells, and tabs are not. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_RECORDS = 50;
const SAMPLE_LENGTH = 262_144;
/** The marks that stay around a table that was copied out of Markdown. */
const FENCE = /^```\w*\n([\s\S]*\n)```\s*$/;
const DIALECT = { record_delimiter: "\n", relax_column_count: true, relax_quotes: true };

/** Cuts the text into records, at the delimiter that is given, that Excel's `sep=` line declares, or that fits best. */
export function splitRecords(
  text: string,
  file: string,
  options: FileOptions,
): { readonly records: CsvRecord[]; readonly delimiter: string } {
  const declared = /^"?sep=(.)"?[\t;,|]*(?=\n|$)/i.exec(text);
  const body = text.slice(declared?.[0].length).replace(FENCE, "\n$1");
  const delimiter = options.delimiter ?? declared?.[1] ?? bestDelimiter(body.slice(0, SAMPLE_LENGTH));
  if (typeof delimiter !== "string" || !/^[^"\r\n]$/u.test(delimiter)) {
    throw new QueryError("usage", "delimiter must be one character, other than a quote or a line break");
  }
  const records: CsvRecord[] = [];
  let line = 1;
  const keep = (cells: string[]): null => {
    records.push({ line, cells });
    line += cells.reduce((lines, cell) => lines + countLineFeeds(cell), 1);
    return null;
  };
  try {
    parse(body, { ...DIALECT, delimiter, ltrim: isSpacedOut(body, delimiter), on_record: keep });
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    throw lineError(file, line, "a quoted cell is not closed", 'a quote inside a quoted cell is written twice ("")');
  }
  return { records, delimiter };
}

/** Whether the file was typed with a space after each delimiter. Otherwise spaces belong to their cells. */
function isSpacedOut(text: string, delimiter: string): boolean {
  const cells = text.trimStart().split("\n", 1)[0]!.split(delimiter).slice(1);
  return delimiter !== "\t" && cells.length > 0 && cells.every((cell) => cell.startsWith(" "));
}

/** The delimiter under which the most records have one width. A file of one column has none, and a comma serves. */
function bestDelimiter(sample: string): string {
  let [best, most] = [",", 0];
  for (const delimiter of DELIMITERS.filter((candidate) => sample.includes(candidate))) {
    const records = parse(sample, {
      ...DIALECT,
      delimiter,
      to: SAMPLE_RECORDS,
      skip_empty_lines: true,
      skip_records_with_error: true,
    });
    const wide = records.map((cells) => cells.length).filter((width) => width > 1);
    const agreeing = Math.max(0, ...wide.map((width) => wide.filter((other) => other === width).length));
    const isInHeader = (records[0]?.length ?? 0) > 1 || (wide.length > 1 && wide.length * 2 >= records.length);
    if (isInHeader && agreeing > most) [best, most] = [delimiter, agreeing];
  }
  return best;
}
