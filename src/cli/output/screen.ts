import { printable } from "../../files.js";
import { QueryError } from "../../shared.js";

/** Where results go. */
export interface Screen {
  readonly isTerminal: boolean;
  readonly hasColour: boolean;
  /** The columns that a table must fit in. */
  readonly width: number;
  /** Settles once the text is taken, so that a slow reader holds the query back. */
  write(text: string): Promise<void>;
}

/** The reader has gone, as `head` does. That ends the run, and is no error. */
export class ClosedPipe extends Error {}

// A write's callback is told of its failure. With no listener, the same failure would also crash the process.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

export const stdout: Screen = {
  isTerminal: process.stdout.isTTY === true,
  hasColour: process.stdout.isTTY === true && process.stdout.hasColors(),
  get width() {
    return process.stdout.columns || Number(process.env.COLUMNS) || Number.POSITIVE_INFINITY;
  },
  write: (text) =>
    new Promise((resolve, reject) => {
      if (stdout.isTerminal) showStatus("");
      process.stdout.write(text, (cause?: NodeJS.ErrnoException | null) => {
        if (!cause) resolve();
        else if (cause.code === "EPIPE" || cause.code === "ECONNRESET") reject(new ClosedPipe());
        else reject(new QueryError("io", `cannot write the output: ${cause.message}`, { cause }));
      });
    }),
};

let hasStatus = false;

/** Shows a line on stderr that the next output replaces. Empty text clears it. */
export function showStatus(text: string): void {
  if (hasStatus || text !== "") process.stderr.write(`\r${text}\x1b[K`);
  hasStatus = text !== "";
}

/** Writes a message to stderr. */
export function tell(message: string): void {
  showStatus("");
  process.stderr.write(`${message}\n`);
}

/** Text that a file or a pipe gets exactly, and a terminal with its control characters spelt out. */
export function shownOn({ isTerminal }: Screen, text: string): string {
  return isTerminal ? text.replace(/(?:(?!\r\n)[^\n\t])+/g, printable) : text;
}

/** Writes lines of text, such as a query or a program. */
export function writeText(text: string, screen: Screen): Promise<void> {
  return screen.write(shownOn(screen, text.endsWith("\n") ? text : `${text}\n`));
}
