import type { Json } from "../../core/json.js";
import { resolveLimits } from "../../core/limits.js";
import { ChunkDecoder } from "./decode.js";
import { parseJson } from "./json.js";
import type { FileOptions } from "./options.js";

/** The values in an NDJSON file: one for each line that is not blank. */
export function readNdjson(bytes: Uint8Array, file: string, options: FileOptions = {}): Json[] {
  return new LineReader(file, options).read(bytes, true);
}

/** The values in an NDJSON stream, a batch for each chunk. Only one batch is held at a time. */
export async function* streamNdjson(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  options: FileOptions = {},
): AsyncGenerator<Json[]> {
  const reader = new LineReader(file, options);
  for await (const chunk of chunks) yield reader.read(chunk, false);
  yield reader.read(new Uint8Array(), true);
}

class LineReader {
  private readonly file: string;
  private readonly decoder: ChunkDecoder;
  private readonly maxDepth: number;
  private line = 1;
  private unfinished = "";
  private ending: "\n" | "\r" | undefined;

  constructor(file: string, options: FileOptions) {
    this.file = file;
    this.decoder = new ChunkDecoder(file, options.encoding);
    this.maxDepth = resolveLimits(options.limits).maxDepth;
  }

  read(chunk: Uint8Array, isLast: boolean): Json[] {
    const text = this.decoder.decode(chunk, this.line, isLast);
    const lines = text.split(this.lineEnd(text));
    lines[0] = this.unfinished + lines[0];
    this.unfinished = isLast ? "" : lines.pop()!;
    const values: Json[] = [];
    for (const line of lines) {
      const record = line.trim();
      if (record !== "") values.push(parseJson(record, this.file, this.maxDepth, this.line));
      this.line++;
    }
    return values;
  }

  /** LF, which covers CRLF; or CR, if the first line ends in that alone. */
  private lineEnd(text: string): string {
    if (text.includes("\n")) this.ending ??= "\n";
    else if (/\r./.test(text)) this.ending ??= "\r";
    return this.ending ?? "\n";
  }
}
