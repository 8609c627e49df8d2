import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import type { Dtype } from "../../../eval/daf/elements.js";
import type { Run } from "../../../eval/run.js";
import type { Shape, StoredArray } from "../arrays/array.js";
import { chunkedArray } from "../arrays/chunked.js";
import { openShard, type Shard } from "../arrays/shard.js";
import { type Codec, codecNamed, codecOfMethod, verified } from "../bytes/codecs.js";
import { damaged, type StoreFile } from "../bytes/tree.js";
import { dataStart, readEntries } from "../bytes/zip.js";
import type { Context } from "../options.js";
import type { ArrayDescriptor } from "./files-descriptor.js";

/** A packed array of a FilesDaf. */
export interface Packed {
  readonly file: StoreFile;
  /** The file that the descriptor is from. */
  readonly describer: StoreFile;
  readonly descriptor: ArrayDescriptor;
  readonly dtype: Dtype;
  readonly shape: Shape;
}

export async function packedArray(packed: Packed, { cache }: Context, run: Run): Promise<StoredArray> {
  const { file, describer, descriptor, dtype, shape } = packed;
  const { packed_format: format = "", chunk_shape: sizes = [], compression, index_location = "start" } = descriptor;
  if (format !== "indexed+zipped" && format !== "zipped") {
    throw new QueryError("unsupported", `${describer.name} has the unknown packed_format ${quoted(format)}`);
  }
  if (compression === undefined) throw damaged(describer, "is packed, but names no compression");
  if (sizes.length !== 2 && !(sizes.length === 1 && shape.rows === 1)) {
    throw damaged(describer, `has the chunk_shape [${sizes}], which does not fit the property`);
  }
  const chunk = { rows: sizes.at(-2) ?? 1, columns: sizes.at(-1)! };
  const down = Math.ceil(shape.rows / chunk.rows);
  const count = down * Math.ceil(shape.columns / chunk.columns);
  const codec = codecNamed(compression.replace(/^blosc_.*/, "blosc"), describer);
  const sharding = { count, indexAt: index_location, isChecked: true, codecs: [codec], isCompressed: true };
  const shard = await (format === "zipped"
    ? openZipped(file, count, codec, run)
    : openShard(file, sharding, cache, run));
  const locate = (row: number, column: number, run: Run) => shard(row + column * down, run);
  return chunkedArray({ ...shape, name: file.name, dtype, chunk, locate }, cache);
}

/** A shard with no index but its ZIP directory. The chunks go by position, as their names may be binary. */
async function openZipped(file: StoreFile, count: number, codec: Codec, run: Run): Promise<Shard> {
  const entries = await readEntries(file, run);
  if (entries.at(-1)?.path === "codec.json") entries.pop();
  if (entries.length !== count) throw damaged(file, `has ${entries.length} chunks, where ${count} are expected`);
  return async (chunk, run) => {
    const entry = entries[chunk]!;
    const start = await dataStart(file, entry, run);
    const method = codecOfMethod(entry.method, file);
    const check: Codec = async (bytes) => verified(bytes, entry.crc, file);
    const unzip: Codec = async (bytes, decoding) =>
      check(await method!(bytes, { ...decoding, size: decoding.size ?? entry.size }), decoding);
    return { file, start, end: start + entry.packedSize, lead: 0, codecs: method ? [unzip] : [check, codec] };
  };
}
