import { ARRAY_CLASSES, type Dtype, type Elements, encodeStrings } from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import { type Codec, verified } from "../bytes/codecs.js";
import { damaged, readRange, type StoreFile, viewOf } from "../bytes/tree.js";
import { packingIn } from "../bytes/zip.js";
import { bytesOfElements, type DataCache } from "../cache.js";
import { numbersOf, type Shape, type StoredArray, widthOf } from "./array.js";

/** Where a chunk is, and how to decode it. */
export interface Extent {
  readonly file: StoreFile;
  readonly start: number;
  readonly end: number;
  /** How many bytes before `start` may be a ZIP header with the chunk's checksum. */
  readonly lead: number;
  /** In the order in which they are undone. */
  readonly codecs: readonly Codec[];
}

/** An array that is cut into chunks of one shape. Those at its edges are padded. */
export interface Chunking extends Shape {
  readonly name: string;
  readonly dtype: Dtype;
  readonly chunk: Shape;
  /** The one element that fills an absent chunk. Default: 0 or `""`. */
  readonly fill?: Elements | undefined;
  /** Finds a chunk by its place among the chunks, unless it is absent. */
  locate(row: number, column: number, run: Run): Promise<Extent | undefined>;
}

/** A chunk that a read needs, with its first row and column in the array. */
interface Wanted {
  readonly row: number;
  readonly column: number;
  readonly extent: Extent;
}

type Filled = { fill(value: number | bigint): unknown; set(values: unknown, offset: number): void };

/** Chunks this near are fetched as one range, up to a size. */
const MERGE = { gap: 256, bytes: 16 << 20 };

export function chunkedArray(chunking: Chunking, cache: DataCache): StoredArray {
  const { name, dtype, rows, columns, chunk } = chunking;
  const straddling = cache.shelf(bytesOfElements);
  const read: StoredArray["read"] = async (start, end, run) => {
    run.fitBytes((end - start) * rows * widthOf(dtype), `reading ${name}`);
    const target = new Target(chunking, start, end);
    const wanted: Wanted[] = [];
    for (let column = start - (start % chunk.columns); column < end && start < end; column += chunk.columns) {
      for (let row = 0; row < rows; row += chunk.rows) {
        const held = straddling.get(`${row},${column}`, run);
        const extent = held ? undefined : await chunking.locate(row / chunk.rows, column / chunk.columns, run);
        if (held) target.place(held, row, column);
        if (extent) wanted.push({ row, column, extent });
        run.tick();
      }
    }
    for (const batch of neighbours(wanted)) {
      const { file, start: first, lead } = batch[0]!.extent;
      const origin = first - lead;
      const bytes = await readRange(file, origin, batch.at(-1)!.extent.end, run);
      for (const { row, column, extent } of batch) {
        const stored = bytes.subarray(extent.start - extent.lead - origin, extent.end - origin);
        const elements = await decodeChunk(stored, extent, chunking, run);
        target.place(elements, row, column);
        const isPartlyUsed = column < start || Math.min(column + chunk.columns, columns) > end;
        if (isPartlyUsed) straddling.set(`${row},${column}`, elements, run);
        await run.breathe();
      }
    }
    return target.elements();
  };
  return { name, dtype, rows, columns, step: chunk.columns, read };
}

/** The columns that a read gives, filled in chunk by chunk. */
class Target {
  private readonly chunking: Chunking;
  private readonly start: number;
  private readonly end: number;
  private readonly values: Elements["values"];
  private readonly codes = new Map([["", 0]]);

  constructor(chunking: Chunking, start: number, end: number) {
    this.chunking = chunking;
    this.start = start;
    this.end = end;
    this.values = new ARRAY_CLASSES[chunking.dtype]((end - start) * chunking.rows);
    const fill = chunking.fill && this.recoded(chunking.fill)[0]!;
    if (fill !== undefined && !Object.is(Number(fill), 0)) (this.values as Filled).fill(fill);
  }

  place(elements: Elements, row: number, column: number): void {
    const { rows, chunk } = this.chunking;
    const source = this.recoded(elements);
    const [from, to] = [Math.max(column, this.start), Math.min(column + chunk.columns, this.end)];
    const together = chunk.rows === rows ? to - from : 1;
    const length = together * Math.min(chunk.rows, rows - row);
    for (let at = from; at < to; at += together) {
      const offset = (at - column) * chunk.rows;
      (this.values as Filled).set(source.subarray(offset, offset + length), (at - this.start) * rows + row);
    }
  }

  elements(): Elements {
    const { dtype } = this.chunking;
    const { values, codes } = this;
    return (
      dtype === "String" ? { dtype, values, dictionary: Array.from(codes.keys()) } : { dtype, values }
    ) as Elements;
  }

  /** Strings get the codes of the one dictionary that the result has. */
  private recoded(elements: Elements): Elements["values"] {
    if (elements.dtype !== "String") return elements.values;
    const { codes } = this;
    const own = elements.dictionary.map((text) => codes.get(text) ?? codes.set(text, codes.size).size - 1);
    return elements.values.map((code) => own[code]!);
  }
}

function neighbours(wanted: readonly Wanted[]): Wanted[][] {
  const batches: Wanted[][] = [];
  for (const next of wanted) {
    const batch = batches.at(-1);
    const { file, start, end, lead } = next.extent;
    const last = batch?.at(-1)?.extent;
    const gap = last?.file === file ? start - lead - last.end : -1;
    if (batch && gap >= 0 && gap <= MERGE.gap && end - batch[0]!.extent.start <= MERGE.bytes) batch.push(next);
    else batches.push([next]);
  }
  return batches;
}

/** zstd and Blosc streams carry no checksum, but the ZIP header that Daf writes before each one does. */
async function decodeChunk(
  stored: Uint8Array,
  extent: Extent,
  { dtype, chunk }: Chunking,
  run: Run,
): Promise<Elements> {
  const { file, lead, codecs } = extent;
  const count = chunk.rows * chunk.columns;
  const size = dtype === "String" ? undefined : count * widthOf(dtype);
  const packing = packingIn(stored.subarray(0, lead));
  let bytes = stored.subarray(lead);
  if (packing?.method === 0) verified(bytes, packing.crc, file);
  for (const codec of codecs) {
    bytes = await codec(bytes, { name: file.name, size: codec === codecs.at(-1) ? size : undefined, run });
  }
  if (packing && packing.method !== 0) verified(bytes, packing.crc, file);
  if (dtype === "String") return encodeStrings(stringsOf(bytes, count, file));
  if (bytes.length !== size) throw damaged(file, `has a chunk of ${bytes.length} bytes, where ${size} are expected`);
  // A view would keep the whole of its batch alive.
  return numbersOf(bytes.buffer === stored.buffer ? new Uint8Array(bytes) : bytes, dtype, file);
}

/** vlen-utf8: a count, and then each string's length and bytes. */
function stringsOf(bytes: Uint8Array, count: number, file: StoreFile): string[] {
  const view = viewOf(bytes);
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const texts: string[] = [];
  let at = 4;
  try {
    for (let left = view.getUint32(0, true); left > 0; left--) {
      const start = at + 4;
      at = start + view.getUint32(at, true);
      texts.push(decoder.decode(bytes.subarray(start, at)));
    }
  } catch {
    // A read past the end, or bytes that are not UTF-8.
    at = -1;
  }
  if (at === bytes.length && texts.length === count) return texts;
  throw damaged(file, `is truncated or damaged: it does not hold ${count} strings in UTF-8`);
}
