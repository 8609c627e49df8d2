import { Budget } from "../../../core/budget.js";
import type { Limits } from "../../../core/limits.js";
import { ARRAY_CLASSES, type Dtype, type Elements, elementAt, repeated } from "../elements.js";
import { indexOf } from "../entries.js";
import { transposed } from "../grid/collect.js";
import { bitsOf, findRow, NOWHERE } from "../kernels/gather.js";
import type { Block } from "../source.js";
import type { ElementOf, MatrixValue, SparseParts, ValuesOf, VectorValue } from "../value.js";
import { type Dimension, isPosition, VectorResult, valuesOf } from "./vector.js";

/** The values of a matrix, in the layout in which they were computed. */
interface Content {
  readonly block: Block;
  /** The value of the elements that a sparse block leaves out; for strings, its code. */
  readonly fill: number;
  /** Whether the columns of the block are the rows. */
  readonly isTransposed: boolean;
}

export class MatrixResult implements MatrixValue {
  readonly kind = "matrix";
  readonly dtype: Dtype;
  readonly rowsAxis: string | undefined;
  readonly columnsAxis: string | undefined;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly #content: Content;
  readonly #limits: Required<Limits>;
  readonly #fill: Elements;
  /** Held weakly, so that a cached result stays as small as it was counted. */
  #laidOut: WeakRef<ValuesOf> | undefined;
  #sparse: SparseParts | undefined;

  constructor(rows: Dimension, columns: Dimension, content: Content, limits: Required<Limits>) {
    this.dtype = content.block.elements.dtype;
    this.rowsAxis = rows.axis;
    this.columnsAxis = columns.axis;
    this.rows = rows.names;
    this.columns = columns.names;
    this.#content = content;
    this.#limits = limits;
    this.#fill = this.#filled(1);
    Object.freeze(this);
  }

  /** What a later step on a matrix may use: the limits of the run that made it, but not its clock. */
  static budgetOf(matrix: MatrixResult): Budget {
    return new Budget({ ...matrix.#limits, timeoutMs: Infinity });
  }

  get values(): ValuesOf {
    const { block, isTransposed } = this.#content;
    if (!block.pattern && !isTransposed && block.elements.dtype !== "String") return block.elements.values;
    const values = this.#laidOut?.deref() ?? valuesOf(this.#layOut());
    this.#laidOut = new WeakRef(values);
    return values;
  }

  get sparse(): SparseParts | undefined {
    const { block, isTransposed } = this.#content;
    this.#sparse ??=
      block.pattern &&
      Object.freeze({
        by: isTransposed ? "rows" : "columns",
        starts: block.pattern.starts,
        indices: block.pattern.indices,
        values: valuesOf(block.elements),
        fill: elementAt(this.#fill, 0),
      });
    return this.#sparse;
  }

  get(row: string, column: string): ElementOf | undefined {
    return this.at(indexOf(this.rows).get(row) ?? -1, indexOf(this.columns).get(column) ?? -1);
  }

  at(row: number, column: number): ElementOf | undefined {
    if (!isPosition(row, this.rows.length) || !isPosition(column, this.columns.length)) return undefined;
    const position = this.#find(row, column);
    return position === NOWHERE ? elementAt(this.#fill, 0) : elementAt(this.#content.block.elements, position);
  }

  row(name: string): VectorValue | undefined {
    const row = indexOf(this.rows).get(name);
    return row === undefined ? undefined : this.#row(row);
  }

  column(name: string): VectorValue | undefined {
    const column = indexOf(this.columns).get(name);
    if (column === undefined) return undefined;
    return this.#line({ axis: this.rowsAxis, names: this.rows }, (row) => this.#find(row, column));
  }

  *[Symbol.iterator](): Iterator<[string, VectorValue]> {
    for (let row = 0; row < this.rows.length; row++) yield [this.rows[row]!, this.#row(row)];
  }

  #row(row: number): VectorValue {
    return this.#line({ axis: this.columnsAxis, names: this.columns }, (column) => this.#find(row, column));
  }

  #line(dimension: Dimension, find: (index: number) => number): VectorValue {
    const elements = this.#filled(dimension.names.length);
    const [target, source] = [bitsOf(elements.values), bitsOf(this.#content.block.elements.values)];
    for (let i = 0; i < target.length; i++) {
      const position = find(i);
      if (position !== NOWHERE) target[i] = source[position]!;
    }
    return new VectorResult(dimension, elements);
  }

  /** Where the block has an element, if it does. */
  #find(row: number, column: number): number {
    const { block, isTransposed } = this.#content;
    const lane = isTransposed ? row : column;
    const place = isTransposed ? column : row;
    if (!block.pattern) return lane * (isTransposed ? this.columns : this.rows).length + place;
    return findRow(block.pattern.indices, block.pattern.starts[lane]!, block.pattern.starts[lane + 1]!, place);
  }

  #filled(length: number): Elements {
    const { block, fill } = this.#content;
    const { elements } = block;
    return elements.dtype === "String"
      ? { ...elements, values: new Uint32Array(length) }
      : repeated(fill, elements.dtype, length);
  }

  #layOut(): Elements {
    const { block, isTransposed } = this.#content;
    const [height, width] = [this.rows.length, this.columns.length];
    const budget = MatrixResult.budgetOf(this);
    if (this.dtype === "String") budget.fit(height * width);
    if (!block.pattern) return isTransposed ? transposed(block.elements, height, width, budget) : block.elements;
    budget.fitBytes(
      height * width * ARRAY_CLASSES[this.dtype].BYTES_PER_ELEMENT,
      `a dense matrix of ${height} by ${width}`,
    );
    const elements = this.#filled(height * width);
    const [target, source] = [bitsOf(elements.values), bitsOf(block.elements.values)];
    const { starts, indices } = block.pattern;
    const [laneStep, placeStep] = isTransposed ? [1, height] : [height, 1];
    for (let lane = 0; lane + 1 < starts.length; lane++) {
      for (let i = starts[lane]!; i < starts[lane + 1]!; i++)
        target[lane * laneStep + indices[i]! * placeStep] = source[i]!;
    }
    return elements;
  }
}
