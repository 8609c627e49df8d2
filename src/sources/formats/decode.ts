import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { countLineFeeds, type FileOptions, lineError } from "./options.js";

const NO_BYTES: Uint8Array = new Uint8Array();
/** How many bytes are looked at to tell the encoding. */
const SAMPLE = 512;
const ENCODING_HINT = "save it as UTF-8, or name its encoding in the option encoding (--encoding)";

/** What a file that is not text starts with, and what to say of it. */
const SIGNATURES: readonly (readonly [start: readonly number[], what: string, hint: string])[] = [
  [[0x50, 0x4b, 0x03, 0x04], "a workbook or zip archive", "save the sheet as CSV, or unpack the archive"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook", "save the sheet as CSV"],
  [[0x1f, 0x8b], "compressed with gzip", "unpack it first"],
  [[0xff, 0xfe, 0x00, 0x00], "in UTF-32", "save it as UTF-8"],
  [[0x00, 0x00, 0xfe, 0xff], "in UTF-32", "save it as UTF-8"],
];

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark. Lines end in LF. */
export function decodeText(bytes: Uint8Array, file: string, { encoding }: FileOptions = {}): string {
  return withLineFeeds(new ChunkDecoder(file, encoding).decode(bytes, 1, true));
}

/** Turns CRLF into LF. A lone CR ends a line only in a text that has no LF. */
export function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  return text.replaceAll(text.includes("\n") ? "\r\n" : "\r", "\n");
}

/** Decodes a file that arrives in chunks, which may be cut inside a character. */
export class ChunkDecoder {
  private readonly file: string;
  private readonly given: string | undefined;
  private decoder: TextDecoder | undefined;
  private held = NO_BYTES;
  private hasText = false;

  constructor(file: string, encoding: string | undefined) {
    this.file = file;
    this.given = encoding;
  }

  /** The text that the chunk completes. `line` is where that text starts, for errors. The chunk is not kept. */
  decode(chunk: Uint8Array, line: number, isLast: boolean): string {
    const bytes = this.held.length === 0 ? chunk : concat(this.held, chunk);
    if (isLast || bytes.length >= SAMPLE) this.decoder ??= this.choose(bytes);
    const ready = !this.decoder ? 0 : isLast ? bytes.length : wholeCharacters(bytes, this.decoder.encoding);
    this.held = Uint8Array.from(bytes.subarray(ready));
    const text = this.decoder ? this.convert(this.decoder, bytes.subarray(0, ready), line, isLast) : "";
    const isFirst = !this.hasText;
    this.hasText ||= text !== "";
    return isFirst ? text.replace(/^\ufeff+/, "") : text;
  }

  private choose(bytes: Uint8Array): TextDecoder {
    const binary = SIGNATURES.find(([start]) => startsWith(bytes, start));
    if (binary) throw new QueryError("data", `${this.file} is ${binary[1]}`, { hint: binary[2] });
    const label = markedEncoding(bytes) ?? this.given ?? unmarkedEncoding(bytes.subarray(0, SAMPLE));
    try {
      return new TextDecoder(label, { fatal: true, ignoreBOM: true });
    } catch (cause) {
      const hint = "use a label such as utf-8, windows-1250, macintosh or shift_jis";
      throw new QueryError("usage", `unknown encoding ${quoted(String(label))}`, { hint, cause });
    }
  }

  private convert(decoder: TextDecoder, bytes: Uint8Array, line: number, isLast: boolean): string {
    try {
      if (decoder.encoding === "utf-8") return decoder.decode(bytes);
      // Outside a stream, some releases of Node.js take windows-1252 for Latin-1, which has no € or curly quotes.
      return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : "");
    } catch (cause) {
      if (!(cause instanceof TypeError)) throw cause;
      const fault = `the text is not valid ${decoder.encoding.toUpperCase()}`;
      throw lineError(this.file, line + linesBeforeFault(bytes, decoder.encoding), fault, ENCODING_HINT);
    }
  }
}

/** The encoding that a byte-order mark declares. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xef, 0xbb, 0xbf])) return "utf-8";
  if (startsWith(bytes, [0xff, 0xfe])) return "utf-16le";
  return startsWith(bytes, [0xfe, 0xff]) ? "utf-16be" : undefined;
}

/** UTF-16 gives each ASCII character a zero byte, always on the same side. Text in other encodings has none. */
function unmarkedEncoding(sample: Uint8Array): string {
  const zeros = (side: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) * 16 <= sample.length) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

/** How many bytes to decode now. UTF-8 is cut between characters, since it decodes far faster outside a stream. */
function wholeCharacters(bytes: Uint8Array, encoding: string): number {
  if (encoding !== "utf-8") return bytes.length;
  for (let at = bytes.length - 1; at >= Math.max(bytes.length - 3, 0) && bytes[at]! >= 0x80; at--) {
    if (bytes[at]! >= 0xc0) return at;
  }
  return bytes.length;
}

/** Bisects for the longest start that decodes. Seeking U+FFFD would be misled by a file that really holds one. */
function linesBeforeFault(bytes: Uint8Array, encoding: string): number {
  let [good, bad, lines] = [0, bytes.length + 1, 0];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    try {
      const start = new TextDecoder(encoding, { fatal: true }).decode(bytes.subarray(0, middle), { stream: true });
      [good, lines] = [middle, countLineFeeds(start)];
    } catch {
      bad = middle;
    }
  }
  return lines;
}

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
