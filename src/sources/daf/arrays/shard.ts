import type { Run } from "../../../eval/run.js";
import { type Codec, codecNamed } from "../bytes/codecs.js";
import { damaged, readRange, type StoreFile, sizeOf, uint64At, viewOf } from "../bytes/tree.js";
import type { DataCache } from "../cache.js";
import type { Extent } from "./chunked.js";

/** How the files of an array hold their chunks. */
export interface Sharding {
  /** The chunks in each file. */
  readonly count: number;
  readonly indexAt: "start" | "end";
  /** Whether a CRC-32C follows the index. */
  readonly isChecked: boolean;
  readonly codecs: readonly Codec[];
  /** Whether the chunks are compressed, so that bytes from a wrong place would fail to decode. */
  readonly isCompressed: boolean;
}

/** Finds a chunk by its number, unless it is absent. */
export type Shard = (chunk: number, run: Run) => Promise<Extent | undefined>;

const PAIR_BYTES = 16;
/** The chunks in one page of an index. */
const PAGE = 4096;
/** The offset and length of an absent chunk, all ones, as {@link uint64At} rounds them. */
const ABSENT = 2 ** 64;
const LONGEST_LEAD = 256;

/**
 * A file of chunks with an index of their offsets and lengths. The index of a large matrix outweighs a column, so it is
 * read by the page, and whole only where nothing but its checksum could show a fault.
 */
export async function openShard(file: StoreFile, sharding: Sharding, cache: DataCache, run: Run): Promise<Shard> {
  const { count, indexAt, isChecked, codecs, isCompressed } = sharding;
  const size = await sizeOf(file, run);
  const indexBytes = count * PAIR_BYTES + (isChecked ? 4 : 0);
  if (indexBytes > size) {
    throw damaged(file, `is truncated: it has ${size} bytes, and the index of ${count} chunks takes ${indexBytes}`);
  }
  const [origin, dataStart] = indexAt === "start" ? [0, indexBytes] : [size - indexBytes, 0];
  const pages = cache.shelf<DataView>((view) => view.buffer.byteLength);
  const readAll = async (run: Run): Promise<DataView> => {
    const bytes = await readRange(file, origin, origin + indexBytes, run);
    const decoding = { name: `the index of ${file.name}`, size: undefined, run };
    return viewOf(isChecked ? await codecNamed("crc32c", file)(bytes, decoding) : bytes);
  };
  const extentIn = (pairs: DataView, at: number): Extent | undefined => {
    const [start, length] = [uint64At(pairs, at), uint64At(pairs, at + 8)];
    if (start === ABSENT && length === ABSENT) return undefined;
    if (start + length > size) throw damaged(file, `is truncated or damaged: a chunk lies past its ${size} bytes`);
    const gap = start - (at === 0 ? dataStart : uint64At(pairs, at - PAIR_BYTES) + uint64At(pairs, at - 8));
    return { file, start, end: start + length, lead: gap > 0 && gap <= LONGEST_LEAD ? gap : 0, codecs };
  };
  return async (chunk, run) => {
    if (isCompressed && count > PAGE) {
      // A page starts a pair early, since a chunk's ZIP header lies where the chunk before it ends.
      const page = Math.floor(chunk / PAGE);
      const [from, to] = [Math.max(page * PAGE - 1, 0), Math.min((page + 1) * PAGE, count)];
      const readPage = async () =>
        viewOf(await readRange(file, origin + from * PAIR_BYTES, origin + to * PAIR_BYTES, run));
      const extent = extentIn(await pages.load(page, run, readPage), (chunk - from) * PAIR_BYTES);
      if (extent) return extent;
    }
    return extentIn(await pages.load("all", run, () => readAll(run)), chunk * PAIR_BYTES);
  };
}
