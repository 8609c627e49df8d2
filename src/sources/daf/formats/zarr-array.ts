import { QueryError } from "../../../core/error.js";
import type { Json } from "../../../core/json.js";
import { validator } from "../../../core/validate.js";
import type { Dtype, Elements } from "../../../eval/daf/elements.js";
import { once } from "../../../eval/once.js";
import type { Run } from "../../../eval/run.js";
import { dtypeNamed, rawArray, type Shape, type StoredArray, widthOf } from "../arrays/array.js";
import { type Chunking, chunkedArray } from "../arrays/chunked.js";
import { openShard } from "../arrays/shard.js";
import { type Codec, codecNamed } from "../bytes/codecs.js";
import { damaged, type StoreFile, type Tree } from "../bytes/tree.js";
import { type DataCache, keyed } from "../cache.js";
import { elementOf } from "./files-scalar.js";

const SIZES = "(number.integer > 0)[]";
const CODEC = { name: "string", "configuration?": { "endian?": "'little' | 'big'" } } as const;

const checkArray = /* @__PURE__ */ validator((type) =>
  type({
    zarr_format: "3",
    node_type: "'array'",
    shape: "(number.integer >= 0)[]",
    data_type: "string",
    chunk_grid: { name: "'regular'", configuration: { chunk_shape: "(number.integer >= 0)[]" } },
    chunk_key_encoding: { name: "'default' | 'v2'", "configuration?": { "separator?": "'/' | '.'" } },
    "fill_value?": "string | number | boolean | null",
    codecs: type(CODEC).array(),
    "storage_transformers?": "unknown[] == 0",
  }),
);

const checkSharding = /* @__PURE__ */ validator((type) =>
  type({
    chunk_shape: SIZES,
    codecs: type(CODEC).array(),
    index_codecs: type({ name: "'bytes' | 'crc32c'", "configuration?": { "endian?": "'little'" } }).array(),
    "index_location?": "'start' | 'end'",
  }),
);

type Metadata = ReturnType<typeof checkArray>;

/** An array of a Zarr store: where it is, and its `zarr.json`. */
export interface ZarrNode {
  readonly tree: Tree;
  readonly path: string;
  readonly document: Json;
}

/** Zarr's order is row-major, so Daf writes `[columns, rows]`, and the bytes are those of its own order. */
const shapeOf = ([columns = 1, rows = 1]: readonly number[]): Shape => ({ rows, columns });

/** A Zarr 3 array of one or two dimensions: flat, in chunks, or in shards of chunks. */
export async function zarrArray(node: ZarrNode, rank: 1 | 2, cache: DataCache, run: Run): Promise<StoredArray> {
  const describer = node.tree.file(`${node.path}/zarr.json`);
  const metadata = checkArray(node.document, describer.name);
  const sizes = metadata.chunk_grid.configuration.chunk_shape;
  const fits = metadata.shape.length === rank && sizes.length === rank;
  if (!fits || (sizes.includes(0) && !metadata.shape.includes(0))) {
    throw damaged(
      describer,
      `has the shape [${metadata.shape}] in chunks of [${sizes}], which does not fit the property`,
    );
  }
  const dtype = dtypeNamed(metadata.data_type, describer);
  const shape = shapeOf(metadata.shape);
  const outer = shapeOf(sizes.map((size) => size || 1));
  const fileAt = (row: number, column: number): StoreFile =>
    node.tree.file(`${node.path}/${chunkKey(metadata, [column, row].slice(0, rank))}`);
  const array = { ...shape, name: describer.name, dtype, fill: fillOf(metadata, dtype, describer) };

  const [first] = metadata.codecs;
  if (first?.name === "sharding_indexed" && metadata.codecs.length === 1) {
    return chunkedArray(
      { ...array, ...sharded(first.configuration, { dtype, outer, fileAt, describer }, cache) },
      cache,
    );
  }
  const codecs = codecsOf(metadata.codecs, dtype, describer);
  const isFlat = codecs.length === 0 && outer.rows === shape.rows && outer.columns === shape.columns;
  if (isFlat && dtype !== "String" && (await fileAt(0, 0).size(run)) !== undefined) {
    return rawArray(fileAt(0, 0), dtype, shape, run);
  }
  const locate: Chunking["locate"] = async (row, column, run) => {
    const file = fileAt(row, column);
    const end = await file.size(run);
    return end === undefined ? undefined : { file, start: 0, end, lead: 0, codecs };
  };
  return chunkedArray({ ...array, chunk: outer, locate }, cache);
}

interface Grid {
  readonly dtype: Dtype;
  /** The part of the array that one file holds. */
  readonly outer: Shape;
  readonly describer: StoreFile;
  fileAt(row: number, column: number): StoreFile;
}

function sharded(configuration: unknown, grid: Grid, cache: DataCache): Pick<Chunking, "chunk" | "locate"> {
  const { dtype, outer, describer, fileAt } = grid;
  const stated = checkSharding(configuration, describer.name, ["codecs", 0, "configuration"]);
  const chunk = shapeOf(stated.chunk_shape);
  const [down, across] = [Math.ceil(outer.rows / chunk.rows), Math.ceil(outer.columns / chunk.columns)];
  const sharding = {
    count: down * across,
    indexAt: stated.index_location ?? "end",
    isChecked: stated.index_codecs.some(({ name }) => name === "crc32c"),
    codecs: codecsOf(stated.codecs, dtype, describer),
    isCompressed: stated.codecs.length > 1,
  };
  const shardAt = keyed((place) =>
    once(async (run) => {
      const file = fileAt(...(JSON.parse(place) as [number, number]));
      return (await file.size(run)) === undefined ? undefined : openShard(file, sharding, cache, run);
    }),
  );
  return {
    chunk,
    async locate(row, column, run) {
      const shard = await shardAt(`[${Math.floor(row / down)},${Math.floor(column / across)}]`)(run);
      return shard?.((row % down) + (column % across) * down, run);
    },
  };
}

function chunkKey({ chunk_key_encoding: { name, configuration } }: Metadata, place: readonly number[]): string {
  return name === "v2"
    ? place.join(configuration?.separator ?? ".")
    : ["c", ...place].join(configuration?.separator ?? "/");
}

function fillOf({ fill_value: value }: Metadata, dtype: Dtype, describer: StoreFile): Elements | undefined {
  if (value === undefined || value === null) return undefined;
  const fill = elementOf(value, dtype);
  if (!fill) throw damaged(describer, `has a fill_value that is no value of ${dtype}`);
  return fill;
}

/** What turns a stored chunk into little-endian numbers or vlen-utf8. */
function codecsOf([first, ...rest]: Metadata["codecs"], dtype: Dtype, describer: StoreFile): Codec[] {
  const expected = dtype === "String" ? "vlen-utf8" : "bytes";
  if (first?.name !== expected) {
    const message = `${describer.name} starts its codecs with ${first?.name}, and only ${expected} is supported there`;
    throw new QueryError("unsupported", message);
  }
  const codecs = rest.map(({ name }) => codecNamed(name, describer)).reverse();
  return first.configuration?.endian === "big" ? [...codecs, swapping(widthOf(dtype))] : codecs;
}

function swapping(width: number): Codec {
  return async (bytes) => bytes.map((_, i) => bytes[i ^ (width - 1)]!);
}
