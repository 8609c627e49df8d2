import { encodeStrings, sliceElements } from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import { decodeText } from "../../formats/decode.js";
import { lineError } from "../../formats/options.js";
import { damaged, readWhole, type StoreFile } from "../bytes/tree.js";
import { bytesOfElements } from "../cache.js";
import type { Context } from "../options.js";
import type { Shape, StoredArray } from "./array.js";

export const isBlank = (line: string): boolean => line.trim() === "";

/** The lines of a file. Each must be ended, as nothing else tells a whole last value from one that was cut short. */
export async function readLines(file: StoreFile, { options }: Context, run: Run): Promise<string[]> {
  const lines = decodeText(await readWhole(file, run), file.name, options).split("\n");
  run.tick(lines.length);
  if (isBlank(lines.pop()!)) return lines;
  const hint = "if the line is whole, end it with a line break";
  throw lineError(file.name, lines.length + 1, "the last line has no end, so the file may be truncated", hint);
}

/** A text file with a value on each line. */
export function textArray(file: StoreFile, shape: Shape, context: Context): StoredArray {
  const held = context.cache.shelf(bytesOfElements);
  const { rows, columns } = shape;
  return {
    ...shape,
    name: file.name,
    dtype: "String",
    step: 1,
    async read(start, end, run) {
      const readAll = async () => encodeStrings(valuesOf(await readLines(file, context, run), rows * columns, file));
      if (end - start === columns) return readAll();
      return sliceElements(await held.load("", run, readAll), start * rows, end * rows);
    },
  };
}

/** A blank line is the value `""`, unless the count shows that it is none: all are spare, or those at the end. */
function valuesOf(lines: readonly string[], count: number, file: StoreFile): readonly string[] {
  if (lines.length === count) return lines;
  if (lines.length < count) throw damaged(file, `is truncated: it has ${lines.length} lines for ${count} values`);
  const filled = lines.filter((line) => !isBlank(line));
  if (filled.length === count) return filled;
  const extra = lines.findIndex((line, i) => i >= count && !isBlank(line));
  if (extra < 0) return lines.slice(0, count);
  const hint = filled.length < count ? "an empty line is an empty value; delete those that are not" : undefined;
  throw lineError(file.name, extra + 1, `there are ${lines.length} lines for ${count} values`, hint);
}
