import { once } from "../../../eval/once.js";
import type { Run } from "../../../eval/run.js";
import type { Shelf } from "../cache.js";
import type { Context } from "../options.js";
import { crc32 } from "./checksum.js";
import { codecOfMethod, failedChecksum, verified } from "./codecs.js";
import { type Listing, listingOf } from "./listing.js";
import { fileOfParts, readRange, type StoreFile } from "./tree.js";
import { dataStart, readEntries, type ZipEntry } from "./zip.js";

/** A stored entry up to this size is read whole, so that its checksum guards every read of it. */
const CHECKED_WHOLE = { local: 16 << 20, remote: 16 << 10 };

/** The files in a ZIP archive. */
export async function openArchive(archive: StoreFile, { cache }: Context, run: Run): Promise<Listing> {
  const nameOf = (path: string): string => `${archive.name}#/${path}`;
  const contents = cache.shelf<Uint8Array>((bytes) => bytes.buffer.byteLength);
  const files = new Map<string, StoreFile>();
  for (const entry of await readEntries(archive, run)) {
    // Some Windows tools write backslashes, and some Unix ones a leading `./`.
    const path = entry.path.replaceAll("\\", "/").replace(/^\.?\//, "");
    if (path !== "" && !path.endsWith("/")) files.set(path, entryFile(archive, entry, nameOf(path), contents));
  }
  return listingOf(archive.name, files, nameOf);
}

function entryFile(archive: StoreFile, entry: ZipEntry, name: string, contents: Shelf<Uint8Array>): StoreFile {
  const { size, packedSize, method, crc } = entry;
  const { isRemote } = archive;
  const offset = once((run) => dataStart(archive, entry, run));
  const packed: StoreFile["part"] = async (start, end, run) => {
    const at = await offset(run);
    return readRange(archive, at + start, at + end, run);
  };
  const unpack = async (run: Run): Promise<Uint8Array> => {
    const bytes = await packed(0, packedSize, run);
    return verified((await codecOfMethod(method, { name })?.(bytes, { name, size, run })) ?? bytes, crc, { name });
  };
  const isReadInParts = method === 0 && size > CHECKED_WHOLE[isRemote ? "remote" : "local"];
  return fileOfParts({
    name,
    isRemote,
    size: async () => size,
    part: isReadInParts
      ? checkedInPassing(packed, entry, name)
      : async (start, end, run) => (await contents.load(name, run, () => unpack(run))).subarray(start, end),
  });
}

/** Sums the parts that come in order, so that a scan of a damaged entry fails at its end, as does any read after. */
function checkedInPassing(read: StoreFile["part"], { size, crc }: ZipEntry, name: string): StoreFile["part"] {
  let [summed, sum] = [0, 0];
  return async (start, end, run) => {
    const bytes = await read(start, end, run);
    if (start <= summed && summed < end) [summed, sum] = [end, crc32(bytes.subarray(summed - start), sum)];
    if (summed === size && sum !== crc) throw failedChecksum({ name });
    return bytes;
  };
}
