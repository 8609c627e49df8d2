import { quoted } from "../../core/text.js";
import type { Elements } from "../../eval/daf/elements.js";
import {
  type Block,
  cutIntoBlocks,
  type Description,
  type Store,
  type StoredMatrix,
  sliceBlock,
} from "../../eval/daf/source.js";
import { once } from "../../eval/once.js";
import type { Run } from "../../eval/run.js";
import { listOf, type Shape, widthOf } from "./arrays/array.js";
import { readSparse, readStarts, spread } from "./arrays/sparse.js";
import { bytesOfElements, type DataCache, keyed } from "./cache.js";
import type { Format, Key, Property } from "./formats/format.js";

/** The store that the evaluator sees of any format. It loads a property when a query first needs it. */
export function storeOf(format: Format, cache: DataCache): Store {
  const names = keyed((): string[] => []);
  for (const key of format.keys) names(JSON.stringify(key.slice(0, -1))).push(key.at(-1)!);
  const namesIn = (...folder: Key): readonly string[] => names(JSON.stringify(folder));

  const scalar = keyed((name) => once((run) => format.scalar(name, run)));
  const axis = keyed((name) => once((run) => format.axis(name, run)));
  const lengthOf = async (name: string, run: Run): Promise<number> => (await axis(name)(run)).length;
  const vector = byKey(async (key, run) => format.property(key, listOf(await lengthOf(key[1]!, run)), run));
  const matrix = byKey(async (key, run) => {
    const shape = { rows: await lengthOf(key[1]!, run), columns: await lengthOf(key[2]!, run) };
    return matrixOf(await format.property(key, shape, run), shape, cache, run);
  });
  const vectors = cache.shelf(bytesOfElements);

  return {
    inMemory: false,
    scalarNames: () => namesIn("scalars"),
    axisNames: () => namesIn("axes"),
    vectorNames: (on) => namesIn("vectors", on),
    matrixNames: (rows, columns) => namesIn("matrices", rows, columns),
    scalar: (name, run) => scalar(name)(run),
    axis: (name, run) => axis(name)(run),
    describeVector: async (on, name, run) => describe(await vector(["vectors", on, name], run)),
    async vector(on, name, run) {
      const [property, length] = [await vector(["vectors", on, name], run), await lengthOf(on, run)];
      run.fitBytes(length * widthOf(describe(property).dtype), `the vector ${quoted(name)}`);
      return vectors.load(JSON.stringify([on, name]), run, () => readVector(property, length, run));
    },
    matrix: (rows, columns, name, run) => matrix(["matrices", rows, columns, name], run),
  };
}

function byKey<Value>(open: (key: Key, run: Run) => Promise<Value>): (key: Key, run: Run) => Promise<Value> {
  const opened = keyed((text) => once((run) => open(JSON.parse(text), run)));
  return (key, run) => opened(JSON.stringify(key))(run);
}

function describe(property: Property): Description {
  return "indices" in property
    ? { dtype: property.values.dtype, format: "sparse", stored: property.values.columns }
    : { dtype: property.dtype, format: "dense", stored: property.rows * property.columns };
}

async function readVector(property: Property, length: number, run: Run): Promise<Elements> {
  if (!("indices" in property)) return property.read(0, length, run);
  const offsets = await readStarts(property, { rows: length, columns: 1 }, run);
  return spread(await readSparse(property, offsets, length, run), length);
}

async function matrixOf(property: Property, shape: Shape, cache: DataCache, run: Run): Promise<StoredMatrix> {
  const { rows, columns } = shape;
  const matrix = { ...describe(property), ...shape };
  if ("indices" in property) {
    const offsets = await readStarts(property, shape, run);
    const read: Reader = (start, end, run) => readSparse(property, offsets.subarray(start, end + 1), rows, run);
    return cached({ ...matrix, cuts: cutIntoBlocks(columns, (column) => offsets[column]!) }, read, cache);
  }
  const read: Reader = async (start, end, run) => {
    run.fitBytes((end - start) * rows * widthOf(property.dtype), `reading ${property.name}`);
    return { elements: await property.read(start, end, run) };
  };
  return cached({ ...matrix, cuts: cutIntoBlocks(columns, (column) => column * rows, property.step) }, read, cache);
}

type Reader = (start: number, end: number, run: Run) => Promise<Block>;

/** A scan of a matrix that is larger than the cache goes past it: it would drop all else, and then its own start. */
function cached(matrix: Omit<StoredMatrix, "read" | "isAtHand">, read: Reader, cache: DataCache): StoredMatrix {
  const { cuts, rows, stored, dtype, format } = matrix;
  const fits = stored * (widthOf(dtype) + (format === "sparse" ? 4 : 0)) <= cache.limit;
  const blocks = cache.shelf<Block>(
    ({ elements, pattern }) =>
      bytesOfElements(elements) + (pattern ? pattern.starts.byteLength + pattern.indices.byteLength : 0),
  );
  return {
    ...matrix,
    isAtHand: fits,
    read(start, end, run) {
      const next = cuts.findIndex((cut) => cut > start);
      const [from, to] = [cuts[next - 1] ?? start, cuts[next] ?? end];
      const around = end <= to ? blocks.get(`${from}-${to}`, run) : undefined;
      if (around) return sliceBlock(around, rows, start - from, end - from);
      if (!fits && end - start > 1) return read(start, end, run);
      return blocks.load(`${start}-${end}`, run, () => read(start, end, run));
    },
  };
}
