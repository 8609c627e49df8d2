import { printable } from "../files.js";
import { QueryError } from "../shared.js";
import { ClosedPipe, tell } from "./output/screen.js";

export const STATUS = { failed: 1, misused: 2, interrupted: 130 } as const;

/** A failure in one of several inputs, or in a command whose status 1 is an answer. */
export class Failure extends Error {
  readonly status: number | undefined;

  constructor(cause: unknown, place: string | undefined, status?: number) {
    super(place, { cause });
    this.status = status;
  }
}

/** Writes a failure to stderr, and gives the exit status for it. */
export function report(thrown: unknown, prefix = "error: "): number {
  if (thrown instanceof ClosedPipe) return 0;
  if (thrown instanceof Failure) {
    const status = report(thrown.cause, thrown.message ? `${prefix}${printable(thrown.message)}: ` : prefix);
    return status && (thrown.status ?? status);
  }
  if (!(thrown instanceof QueryError)) {
    const text = thrown instanceof Error ? (thrown.stack ?? thrown.message) : String(thrown);
    tell(`${prefix}a bug in querent: ${text.split("\n").map(printable).join("\n")}`);
    return STATUS.failed;
  }
  tell(`${prefix}${thrown.render()}${limitHint(thrown)}`);
  if (thrown.code === "aborted") return STATUS.interrupted;
  return thrown.code === "usage" ? STATUS.misused : STATUS.failed;
}

/** A limit's error names the option of the API. Here it is a flag. */
function limitHint({ code, message }: QueryError): string {
  const name = code === "limit" && /\(limits\.(\w+) is /.exec(message)?.[1];
  return name ? `\nraise it with --${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}` : "";
}
