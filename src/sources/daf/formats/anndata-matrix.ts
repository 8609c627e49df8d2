import { ARRAY_CLASSES, type Elements, sliceElements } from "../../../eval/daf/elements.js";
import type { Block } from "../../../eval/daf/source.js";
import type { Run } from "../../../eval/run.js";
import { listOf, type StoredArray } from "../arrays/array.js";
import { readSparse, readStarts, type SparseArrays } from "../arrays/sparse.js";
import { damaged } from "../bytes/tree.js";
import { bytesOfElements, type DataCache } from "../cache.js";
import type { Opener } from "./anndata-column.js";
import type { Property } from "./format.js";
import type { Hdf5File, Hdf5Node } from "./hdf5.js";

/** A matrix of an AnnData file. */
export interface FoundMatrix {
  readonly name: string;
  /** AnnData's rows and columns. */
  readonly shape: readonly number[];
  /** Whether it is stored column by column, as only CSC is. */
  readonly isByColumn: boolean;
  readonly open: Opener<Property>;
}

/** A dense, CSR or CSC matrix, if the node is one. */
export function findMatrix(file: Hdf5File, node: Hdf5Node | undefined): FoundMatrix | undefined {
  if (!node) return undefined;
  const { name, shape, attributes } = node;
  if (!node.members) {
    return node.dtype && shape.length === 2
      ? { name, shape, isByColumn: false, open: () => file.array(node) }
      : undefined;
  }
  const encoding = /^cs[rc]/.exec(String(attributes["encoding-type"] ?? attributes.h5sparse_format))?.[0];
  if (!encoding) return undefined;
  const list = (member: string): StoredArray => {
    const found = file.node(...node.path, member);
    if (found?.shape.length !== 1) throw damaged(node, `lacks the list ${member}`);
    return file.array(found);
  };
  return {
    name,
    shape: [attributes.shape ?? attributes.h5sparse_shape ?? []].flat().map(Number),
    isByColumn: encoding === "csc",
    open: () => ({ values: list("data"), indices: list("indices"), starts: list("indptr"), base: 0 }),
  };
}

/** A square matrix has one layout, so one that is stored the other way is turned in memory when it is first read. */
export function turned(sparse: SparseArrays, size: number, cache: DataCache): SparseArrays {
  type Lists = Record<"values" | "indices" | "starts", Elements>;
  const held = cache.shelf<Lists>((lists) =>
    Object.values(lists).reduce((sum, list) => sum + bytesOfElements(list), 0),
  );
  const turn = async (run: Run): Promise<Lists> => {
    const offsets = await readStarts(sparse, { rows: size, columns: size }, run);
    const { elements, pattern } = transposed(await readSparse(sparse, offsets, size, run), size);
    const [indices, starts] = [pattern!.indices, pattern!.starts];
    return {
      values: elements,
      indices: { dtype: "UInt32", values: indices },
      starts: { dtype: "UInt32", values: starts },
    };
  };
  const list = (part: keyof Lists, { name, dtype, columns }: StoredArray): StoredArray => ({
    ...listOf(columns),
    name,
    dtype,
    step: 1,
    read: async (start, end, run) => sliceElements((await held.load("", run, () => turn(run)))[part], start, end),
  });
  const { values, indices, starts } = sparse;
  return {
    values: list("values", values),
    indices: list("indices", indices),
    starts: list("starts", starts!),
    base: 0,
  };
}

function transposed({ elements, pattern }: Block, size: number): Block {
  const from = pattern!;
  const starts = new Uint32Array(size + 1);
  for (const row of from.indices) starts[row + 1]!++;
  for (let row = 0; row < size; row++) starts[row + 1]! += starts[row]!;
  const next = starts.slice();
  const indices = new Uint32Array(from.indices.length);
  const values = new ARRAY_CLASSES[elements.dtype](indices.length);
  for (let column = 0; column < size; column++) {
    for (let i = from.starts[column]!; i < from.starts[column + 1]!; i++) {
      const at = next[from.indices[i]!]!++;
      indices[at] = column;
      values[at] = elements.values[i]!;
    }
  }
  return { elements: { ...elements, values } as Elements, pattern: { starts, indices } };
}
