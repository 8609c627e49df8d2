import { QueryError } from "../../core/error.js";
import type { Limits } from "../../core/limits.js";
import { printable } from "../../core/text.js";

/** How to read a file. Each option settles something that is otherwise worked out from the file itself. */
export interface FileOptions {
  /** The encoding of a file with no byte-order mark, as a WHATWG label such as `"windows-1251"` or `"shift_jis"`. */
  readonly encoding?: string | undefined;
  /** CSV: the character between cells. */
  readonly delimiter?: string | undefined;
  /** CSV: the decimal mark. */
  readonly decimal?: "." | "," | undefined;
  /** CSV: the line that names the columns, counted from 1. */
  readonly headerLine?: number | undefined;
  /** CSV: columns that stay text even if they hold only numbers, such as periods or postal codes. */
  readonly textColumns?: readonly string[] | undefined;
  /** Bounds on what is read: `maxDepth` applies to JSON. */
  readonly limits?: Limits | undefined;
}

/** The error for a fault on one line of a file. */
export function lineError(file: string, line: number, fault: string, hint?: string): QueryError {
  return new QueryError("data", `${printable(file)}, line ${line}: ${fault}`, { hint });
}

/** The number of line feeds in the text. */
export function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
