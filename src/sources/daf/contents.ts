import type { Elements } from "../../eval/daf/elements.js";
import type { Description, Store, StoredMatrix } from "../../eval/daf/source.js";

interface NamedMatrix {
  readonly rows: string;
  readonly columns: string;
  readonly name: string;
  readonly stored: StoredMatrix;
}

/** The store of a memory source. It is filled in before any query sees it, and a write goes to a copy. */
export class Contents implements Store {
  readonly inMemory = true;
  readonly scalars: Map<string, Elements>;
  readonly axes: Map<string, readonly string[]>;
  /** With a table for every axis. */
  readonly vectors: Map<string, Map<string, Elements>>;
  matrices: NamedMatrix[];

  /** A copy shares the values. */
  constructor(from?: Contents) {
    this.scalars = new Map(from?.scalars);
    this.axes = new Map(from?.axes);
    this.vectors = new Map(Array.from(from?.vectors ?? [], ([axis, table]) => [axis, new Map(table)]));
    this.matrices = from?.matrices.slice() ?? [];
  }

  dropAxis(axis: string): void {
    this.axes.delete(axis);
    this.vectors.delete(axis);
    this.matrices = this.matrices.filter(({ rows, columns }) => rows !== axis && columns !== axis);
  }

  /** Drops both layouts. */
  dropMatrix(rows: string, columns: string, name: string): void {
    this.matrices = this.matrices.filter(
      (it) => it.name !== name || !(liesOn(it, rows, columns) || liesOn(it, columns, rows)),
    );
  }

  scalarNames(): string[] {
    return [...this.scalars.keys()];
  }

  axisNames(): string[] {
    return [...this.axes.keys()];
  }

  vectorNames(axis: string): string[] {
    return [...this.vectors.get(axis)!.keys()];
  }

  matrixNames(rows: string, columns: string): string[] {
    return this.matrices.filter((it) => liesOn(it, rows, columns)).map(({ name }) => name);
  }

  scalar(name: string): Elements {
    return this.scalars.get(name)!;
  }

  axis(name: string): readonly string[] {
    return this.axes.get(name)!;
  }

  describeVector(axis: string, name: string): Description {
    const { dtype, values } = this.vector(axis, name);
    return { dtype, format: "dense", stored: values.length };
  }

  vector(axis: string, name: string): Elements {
    return this.vectors.get(axis)!.get(name)!;
  }

  matrix(rows: string, columns: string, name: string): StoredMatrix {
    return this.matrices.find((it) => it.name === name && liesOn(it, rows, columns))!.stored;
  }
}

function liesOn(matrix: NamedMatrix, rows: string, columns: string): boolean {
  return matrix.rows === rows && matrix.columns === columns;
}
