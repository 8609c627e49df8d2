import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Json, QueryError } from "../../shared.js";

const MOST_HELD = 10_000;

/** Keeps rows for a second pass: the first in memory, and the rest in a temporary file. */
export class Spool {
  private readonly held: (readonly Json[])[] = [];
  private readonly sizes: number[] = [];
  private count = 0;
  private file: number | undefined;

  add(page: readonly Json[]): void {
    this.count += page.length;
    if (this.count <= MOST_HELD) this.held.push(page);
    else this.write(Buffer.from(JSON.stringify(page)));
  }

  *pages(): Generator<readonly Json[]> {
    yield* this.held;
    let position = 0;
    for (const size of this.sizes) {
      const bytes = Buffer.allocUnsafe(size);
      position += readSync(this.file!, bytes, 0, size, position);
      yield JSON.parse(bytes.toString());
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
  }

  private write(bytes: Uint8Array): void {
    try {
      this.file ??= openNameless();
      writeFileSync(this.file, bytes);
      this.sizes.push(bytes.length);
    } catch (cause) {
      const message = `cannot keep the rows in ${tmpdir()}: ${(cause as Error).message}`;
      throw new QueryError("io", message, { cause, hint: "set TMPDIR, or use --format ndjson, which keeps none" });
    }
  }
}

/** With no name, the file goes when the process does, however that ends. */
function openNameless(): number {
  const path = join(tmpdir(), `querent-${crypto.randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return file;
}
