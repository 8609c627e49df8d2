import { QueryError } from "../../core/error.js";
import type { Run } from "../run.js";
import { type Dtype, type Elements, sliceElements } from "./elements.js";

/** A store gives at once what it has at hand, and a promise only when it has to wait. */
export type Pending<Value> = Value | Promise<Value>;

/** What a property is, known without reading its values. */
export interface Description {
  readonly dtype: Dtype;
  readonly format: "dense" | "sparse";
  /** How many elements are stored: all of them, unless it is sparse. */
  readonly stored: number;
}

/** Where the stored elements of a sparse block are. Both arrays count from 0. */
export interface Pattern {
  /** Column `c` owns the elements from `starts[c]` up to `starts[c + 1]`. The first is 0. */
  readonly starts: Uint32Array;
  /** The row of each element: in range, and strictly ascending within a column. Kernels rely on both. */
  readonly indices: Uint32Array;
}

/** Whole columns of a matrix, one after another. */
export interface Block {
  readonly elements: Elements;
  /** Absent in a dense block. What a pattern leaves out is 0; for strings that is code 0, which must be `""`. */
  readonly pattern?: Pattern | undefined;
}

/** A matrix in the layout in which it is stored. Opening one reads none of its values. */
export interface StoredMatrix extends Description {
  readonly rows: number;
  readonly columns: number;
  /** Where to cut it for reading: ascending columns, from 0 to `columns`. See {@link cutIntoBlocks}. */
  readonly cuts: readonly number[];
  /** Whether reading a block again costs next to nothing, as it is in memory or will be cached. */
  readonly isAtHand: boolean;
  /** All of it, if it is in memory as one block, so that a result can share it. */
  readonly whole?: Block | undefined;
  /**
   * The columns from `start` up to `end`. A scan asks for the ranges between cuts, and a slice or a narrow mask for
   * parts of them. Only a matrix of strings is asked for a range that crosses a cut.
   */
  read(start: number, end: number, run: Run): Pending<Block>;
}

/**
 * What the evaluator needs of a data set. It asks only for names that the store has listed, and trusts what it gets:
 * a store checks lengths and indices. A store never changes; a source that is written to gets a new one.
 */
export interface Store {
  /** Whether nothing ever has to be waited for, as `evaluateSync` requires. */
  readonly inMemory: boolean;
  scalarNames(): readonly string[];
  axisNames(): readonly string[];
  vectorNames(axis: string): readonly string[];
  /** The matrices stored in just this layout. */
  matrixNames(rows: string, columns: string): readonly string[];
  /** One element. */
  scalar(name: string, run: Run): Pending<Elements>;
  /** Distinct entries. Give the same array each time: its index by name is kept as long as it lives. */
  axis(name: string, run: Run): Pending<readonly string[]>;
  describeVector(axis: string, name: string, run: Run): Pending<Description>;
  /** An element for each entry, however it is stored. */
  vector(axis: string, name: string, run: Run): Pending<Elements>;
  matrix(rows: string, columns: string, name: string, run: Run): Pending<StoredMatrix>;
}

/** A Daf data set to run queries on, from `memorySource` or `openDaf`. */
export class Source {
  readonly #current: () => Store;

  /** @internal */
  constructor(current: () => Store) {
    this.#current = current;
  }

  /** @internal The data as it is now. A run takes it once, so that no write shows halfway. */
  static storeOf(source: Source): Store {
    if (source instanceof Source) return source.#current();
    throw new QueryError("usage", "expected a Daf source", {
      hint: "memorySource and openDaf give a Result, whose value is the source",
    });
  }
}

/** The stored elements in a block: 16 MB of `Float32`. */
const BLOCK_ELEMENTS = 1 << 22;

/**
 * Cuts for {@link StoredMatrix}. `storedBefore` counts the elements in the columns before one, and a cut falls only
 * on a multiple of `step`, such as the width of a chunk.
 */
export function cutIntoBlocks(columns: number, storedBefore: (column: number) => number, step = 1): number[] {
  const cuts = [0];
  for (let column = step; column < columns; column += step) {
    const next = Math.min(column + step, columns);
    if (storedBefore(next) - storedBefore(cuts.at(-1)!) > BLOCK_ELEMENTS) cuts.push(column);
  }
  if (columns > 0) cuts.push(columns);
  return cuts;
}

/** Some columns of a block, sharing its elements. */
export function sliceBlock({ elements, pattern }: Block, rows: number, start: number, end: number): Block {
  if (!pattern) return { elements: sliceElements(elements, start * rows, end * rows) };
  const from = pattern.starts[start]!;
  const to = pattern.starts[end]!;
  const starts = pattern.starts.subarray(start, end + 1);
  return {
    elements: sliceElements(elements, from, to),
    pattern: {
      starts: from === 0 ? starts : starts.map((offset) => offset - from),
      indices: pattern.indices.subarray(from, to),
    },
  };
}

/** A matrix that is all in memory. */
export function heldMatrix(block: Block, rows: number, columns: number): StoredMatrix {
  const { elements, pattern } = block;
  return {
    dtype: elements.dtype,
    format: pattern ? "sparse" : "dense",
    stored: elements.values.length,
    rows,
    columns,
    cuts: cutIntoBlocks(columns, (column) => (pattern ? pattern.starts[column]! : column * rows)),
    isAtHand: true,
    whole: block,
    read: (start, end) => sliceBlock(block, rows, start, end),
  };
}
