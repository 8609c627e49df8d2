import { messageOf } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import { getOwn } from "../../../core/json.js";
import { quoted } from "../../../core/text.js";
import type { Run } from "../../../eval/run.js";
import { keyed } from "../cache.js";
import { crc32, crc32c } from "./checksum.js";
import { damaged, uint64At, viewOf } from "./tree.js";

/** Bytes that are being decoded. */
export interface Decoding {
  /** The file, for messages. */
  readonly name: string;
  /** The size that they must come to, if that is known. */
  readonly size: number | undefined;
  readonly run: Run;
}

/** Undoes one step of encoding. It checks the size that a stream claims before any memory is taken for it. */
export type Codec = (bytes: Uint8Array, decoding: Decoding) => Promise<Uint8Array>;

/** DEFLATE makes nothing smaller than this. */
const BEST_DEFLATE_RATIO = 1032;
const ZSTD_MAGIC = 0xfd2fb528;

const fflate = /* @__PURE__ */ keyed(() => import("fflate"));
const zarrita = /* @__PURE__ */ keyed(async (name) => {
  const { registry } = await import("zarrita");
  return (await registry.get(name)!()).fromConfig({}, { dataType: "uint8", shape: [], codecs: [], fillValue: null });
});

const CODECS: Readonly<Record<string, Codec>> = {
  async blosc(bytes, decoding) {
    const view = viewOf(bytes);
    if (view.getUint32(12, true) !== bytes.length) throw new Error("its length is not what its header says");
    claim(view.getUint32(4, true), decoding);
    return (await zarrita("blosc")).decode(bytes);
  },
  async zstd(bytes, decoding) {
    const size = zstdContentSize(viewOf(bytes));
    if (size !== undefined) claim(size, decoding);
    return (await zarrita("zstd")).decode(bytes);
  },
  async gzip(bytes, decoding) {
    const view = viewOf(bytes);
    const out = inflated(bytes, view.getUint32(bytes.length - 4, true), decoding);
    return verified((await fflate("")).gunzipSync(bytes, { out }), view.getUint32(bytes.length - 8, true), decoding);
  },
  async deflate(bytes, decoding) {
    const out = decoding.size === undefined ? undefined : inflated(bytes, decoding.size, decoding);
    return (await fflate("")).inflateSync(bytes, { out });
  },
  async crc32c(bytes, decoding) {
    const content = bytes.subarray(0, -4);
    if (crc32c(content) !== viewOf(bytes).getUint32(content.length, true)) throw failedChecksum(decoding);
    return content;
  },
};

/** The codec of that name, which loads its library when it is first used. */
export function codecNamed(name: string, file: { readonly name: string }): Codec {
  const codec = getOwn(CODECS, name);
  if (!codec)
    throw new QueryError("unsupported", `${file.name} needs the codec ${quoted(name)}, which is not supported`);
  return async (bytes, decoding) => {
    try {
      return await codec(bytes, decoding);
    } catch (cause) {
      if (cause instanceof QueryError) throw cause;
      throw new QueryError("data", `${decoding.name} cannot be decoded as ${name}: ${messageOf(cause)}`, { cause });
    }
  };
}

/** The codec of a ZIP method, or nothing for an entry that is stored as it is. */
export function codecOfMethod(method: number, file: { readonly name: string }): Codec | undefined {
  if (method === 0) return undefined;
  return codecNamed(method === 8 ? "deflate" : method === 93 ? "zstd" : `ZIP method ${method}`, file);
}

/** The bytes, if they have that CRC-32. */
export function verified(bytes: Uint8Array, crc: number, file: { readonly name: string }): Uint8Array {
  if (crc32(bytes) !== crc) throw failedChecksum(file);
  return bytes;
}

export function failedChecksum(file: { readonly name: string }): QueryError {
  return damaged(file, "is damaged: it fails its checksum");
}

function claim(size: number, decoding: Decoding): void {
  if (size !== (decoding.size ?? size)) {
    throw damaged(decoding, `has a chunk that claims ${size} bytes, where ${decoding.size} are expected`);
  }
  decoding.run.fitBytes(size, `unpacking ${decoding.name}`);
}

function inflated(bytes: Uint8Array, size: number, decoding: Decoding): Uint8Array<ArrayBuffer> {
  if (size > bytes.length * BEST_DEFLATE_RATIO) throw new Error(`${bytes.length} bytes cannot hold ${size}`);
  claim(size, decoding);
  return new Uint8Array(size);
}

/** The size that a frame's header declares, if it does (RFC 8878, 3.1.1.1). */
function zstdContentSize(view: DataView): number | undefined {
  if (view.getUint32(0, true) !== ZSTD_MAGIC) throw new Error("it is no zstd frame");
  const flags = view.getUint8(4);
  const isSingleSegment = (flags & 32) !== 0;
  const at = (isSingleSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3]!;
  if (flags >> 6 === 0) return isSingleSegment ? view.getUint8(at) : undefined;
  if (flags >> 6 === 1) return view.getUint16(at, true) + 256;
  return flags >> 6 === 2 ? view.getUint32(at, true) : uint64At(view, at);
}
