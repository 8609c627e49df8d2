import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { printable } from "../../files.js";

export const HISTORY_SIZE = 1000;

/** A language's past entries, in a file that only the user can read. Where it cannot be written, none are kept. */
export class History {
  private readonly path: string;
  /** The latest first. */
  readonly entries: string[] = [];

  constructor(language: string) {
    this.path = join(
      process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"),
      "querent",
      `${language}.history`,
    );
    quietly(() => {
      const lines = readFileSync(this.path, "utf8").split("\n").filter(Boolean);
      const kept = lines.slice(-HISTORY_SIZE);
      this.entries.push(...kept.toReversed());
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(this.path, `${kept.join("\n")}\n`);
    });
  }

  add(entry: string): void {
    if (entry === "" || entry === this.entries[0] || entry !== printable(entry)) return;
    this.entries.unshift(entry);
    quietly(() => {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      appendFileSync(this.path, `${entry}\n`, { mode: 0o600 });
    });
  }
}

function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The prompt works without a history.
  }
}
