/** The records of a ZIP file, read in place so that an archive of any size opens at once. */
import { QueryError } from "../../../core/error.js";
import type { Run } from "../../../eval/run.js";
import { damaged, readRange, type StoreFile, sizeOf, uint64At, viewOf } from "./tree.js";

/** How an entry is stored. `crc` is that of its content once the method is undone. */
export interface Packing {
  readonly method: number;
  readonly crc: number;
}

export interface ZipEntry extends Packing {
  readonly path: string;
  readonly size: number;
  readonly packedSize: number;
  /** Where its local header is. */
  readonly offset: number;
}

const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 };
const END = { signature: 0x06054b50, size: 22 };
const END_64 = { signature: 0x06064b50, size: 56 };
const LOCATOR_64 = { signature: 0x07064b50, size: 20 };
const LONGEST_COMMENT = 65_535;
const ENCRYPTED = 1;
const SIZES_FOLLOW = 8;
/** A field that holds this has its value in a ZIP64 record. */
const IN_ZIP64 = 0xffffffff;

const isAt = (view: DataView, at: number, { signature, size }: typeof END): boolean =>
  at >= 0 && at + size <= view.byteLength && view.getUint32(at, true) === signature;

/** The entries in the order of the central directory. */
export async function readEntries(file: StoreFile, run: Run): Promise<ZipEntry[]> {
  const bytes = await readDirectory(file, run);
  const view = viewOf(bytes);
  const decoder = new TextDecoder();
  const entries: ZipEntry[] = [];
  for (let at = 0; at < bytes.length; run.tick()) {
    if (!isAt(view, at, CENTRAL_HEADER)) throw damaged(file, "has a damaged ZIP directory");
    if (view.getUint16(at + 8, true) & ENCRYPTED) throw new QueryError("unsupported", `${file.name} is encrypted`);
    const extraStart = at + CENTRAL_HEADER.size + view.getUint16(at + 28, true);
    const extraEnd = extraStart + view.getUint16(at + 30, true);
    const wide = zip64Values(viewOf(bytes.subarray(extraStart, extraEnd)));
    const field = (offset: number): number => {
      const value = view.getUint32(at + offset, true);
      return value === IN_ZIP64 ? (wide.shift() ?? value) : value;
    };
    entries.push({
      path: decoder.decode(bytes.subarray(at + CENTRAL_HEADER.size, extraStart)),
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      size: field(24),
      packedSize: field(20),
      offset: field(42),
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** Where the data of an entry starts. */
export async function dataStart(file: StoreFile, { offset }: ZipEntry, run: Run): Promise<number> {
  const view = viewOf(await readRange(file, offset, offset + LOCAL_HEADER.size, run));
  if (!isAt(view, 0, LOCAL_HEADER)) throw damaged(file, `has no ZIP entry at byte ${offset}, where one is listed`);
  return offset + localHeaderSize(view);
}

/** What the bytes say, if they are just a local header that has a checksum. */
export function packingIn(header: Uint8Array): Packing | undefined {
  const view = viewOf(header);
  if (!isAt(view, 0, LOCAL_HEADER) || localHeaderSize(view) !== header.length) return undefined;
  if (view.getUint16(6, true) & SIZES_FOLLOW) return undefined;
  return { method: view.getUint16(8, true), crc: view.getUint32(14, true) };
}

const localHeaderSize = (view: DataView): number =>
  LOCAL_HEADER.size + view.getUint16(26, true) + view.getUint16(28, true);

/** The end record is nearly always the last thing, so the room for a comment is read only if it is not. */
async function readDirectory(file: StoreFile, run: Run): Promise<Uint8Array> {
  const size = await sizeOf(file, run);
  for (const comment of [0, LONGEST_COMMENT]) {
    const tail = viewOf(await readRange(file, Math.max(size - LOCATOR_64.size - END.size - comment, 0), size, run));
    let end = tail.byteLength - END.size;
    while (end >= 0 && !isAt(tail, end, END)) end--;
    if (end < 0) continue;
    let [length, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
    if (isAt(tail, end - LOCATOR_64.size, LOCATOR_64)) {
      const at = uint64At(tail, end - LOCATOR_64.size + 8);
      const record = viewOf(await readRange(file, at, at + END_64.size, run));
      if (!isAt(record, 0, END_64)) throw damaged(file, "has a damaged ZIP directory");
      [length, start] = [uint64At(record, 40), uint64At(record, 48)];
    }
    return readRange(file, start, start + length, run);
  }
  throw damaged(file, "is truncated, or is no ZIP archive: it does not end in a directory");
}

function zip64Values(extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    const length = Math.min(extra.getUint16(at + 2, true), extra.byteLength - at - 4) >> 3;
    return Array.from({ length }, (_, i) => uint64At(extra, at + 4 + 8 * i));
  }
  return [];
}
