/** Writers of small stores in each format, for the tests to read. */
import { gzipSync } from "node:zlib";

export type Files = Record<string, string | Uint8Array>;

export const bytes = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
const json = JSON.stringify;
const list = (eltype: string, n_elements: number) => ({ format: "dense", eltype, n_elements });

/** Three cells by two genes: `UMIs` is [[1, 0], [0, 5], [2, 0]], and `level` is [[1, 4], [2, 5], [3, 6]]. */
export const FILES_DAF: Files = {
  "daf.json": json({ version: [1, 1] }),
  "scalars/seed.json": '{"type":"Int64","value":9007199254740993}',
  "axes/cell.txt": "c1\nc2\nc3\n",
  "axes/gene.txt": "A\nB\n",
  "vectors/cell/kind.json": json({ format: "dense", eltype: "String" }),
  "vectors/cell/kind.txt": "x\ny\nx\n",
  "vectors/cell/note.json": json({ format: "sparse", eltype: "String", indtype: "UInt8" }),
  "vectors/cell/note.nzind": Uint8Array.of(2),
  "vectors/cell/note.nztxt": "odd\n",
  "matrices/cell/gene/UMIs.json": json({
    format: "sparse",
    colptr: list("Int32", 3),
    rowval: list("Int32", 3),
    nzval: list("UInt16", 3),
  }),
  "matrices/cell/gene/UMIs.colptr": bytes(Int32Array.of(1, 3, 4)),
  "matrices/cell/gene/UMIs.rowval": bytes(Int32Array.of(1, 3, 2)),
  "matrices/cell/gene/UMIs.nzval": bytes(Uint16Array.of(1, 2, 5)),
  "matrices/cell/gene/level.json": json({ format: "dense", eltype: "Float32" }),
  "matrices/cell/gene/level.data": bytes(Float32Array.of(1, 2, 3, 4, 5, 6)),
};

/** The descriptors of a FilesDaf, as `metadata.json` holds them. */
export function indexOf(files: Files): string {
  const entries = Object.entries(files).flatMap(([path, content]) => {
    if (path.startsWith("axes/")) return [[path.slice(0, -4), { format: "axis" }]];
    return /\/.*\.json$/.test(path) ? [[path.slice(0, -5), JSON.parse(content as string)]] : [];
  });
  return json(Object.fromEntries(entries));
}

function crc32c(data: Uint8Array): number {
  let crc = ~0;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  }
  return ~crc >>> 0;
}

/** Chunks in gzip, after an index with its checksum. */
export function shard(chunks: readonly Uint8Array[]): Uint8Array {
  const packed = chunks.map((chunk) => gzipSync(chunk));
  let offset = packed.length * 16 + 4;
  const pairs = packed.flatMap(({ length }) => {
    offset += length;
    return [BigInt(offset - length), BigInt(length)];
  });
  const index = bytes(BigUint64Array.from(pairs));
  return Buffer.concat([index, bytes(Uint32Array.of(crc32c(index))), ...packed]);
}

function zarrArray(path: string, type: string, shape: number[], content: Uint8Array, codecs?: object[]): Files {
  const document = {
    zarr_format: 3,
    node_type: "array",
    shape,
    data_type: type,
    chunk_grid: { name: "regular", configuration: { chunk_shape: shape } },
    chunk_key_encoding: { name: "default" },
    codecs: codecs ?? [{ name: type === "string" ? "vlen-utf8" : "bytes" }],
  };
  return { [`${path}/zarr.json`]: json(document), [`${path}/c/${shape.map(() => 0).join("/")}`]: content };
}

function zarrStrings(path: string, texts: readonly string[]): Files {
  const parts = texts.flatMap((text) => [bytes(Uint32Array.of(text.length)), Buffer.from(text)]);
  return zarrArray(path, "string", [texts.length], Buffer.concat([bytes(Uint32Array.of(texts.length)), ...parts]));
}

export const LEVEL_SHARD = shard([bytes(Float32Array.of(1, 2, 3)), bytes(Float32Array.of(4, 5, 6))]);
const GROUP = json({ zarr_format: 3, node_type: "group" });
const SHARDING = {
  chunk_shape: [1, 3],
  codecs: [{ name: "bytes" }, { name: "gzip" }],
  index_codecs: [{ name: "bytes" }, { name: "crc32c" }],
  index_location: "start",
};
const ZARR_NODES: Files = {
  "axes/zarr.json": GROUP,
  ...zarrStrings("axes/cell", ["c1", "c2", "c3"]),
  ...zarrStrings("axes/gene", ["A", "B"]),
  "vectors/cell/flag/zarr.json": GROUP,
  ...zarrArray("vectors/cell/flag/nzind", "int32", [1], bytes(Int32Array.of(3))),
  ...zarrArray("matrices/cell/gene/level", "float32", [2, 3], LEVEL_SHARD, [
    { name: "sharding_indexed", configuration: SHARDING },
  ]),
};

const documents = Object.entries(ZARR_NODES).flatMap(([path, content]) =>
  path.endsWith("/zarr.json") ? [[path.slice(0, -"/zarr.json".length), JSON.parse(content as string)]] : [],
);

/** The same `level`, sharded, and a sparse `flag` that is true for the last cell. */
export const ZARR_DAF: Files = {
  ...ZARR_NODES,
  "zarr.json": json({
    zarr_format: 3,
    node_type: "group",
    attributes: { daf: [1, 0] },
    consolidated_metadata: { metadata: Object.fromEntries(documents) },
  }),
};
