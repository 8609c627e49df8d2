/** Reading a property, or the default that stands in for it. */
import { defaultValue } from "../../../ast/daf/constructors.js";
import type { IfMissingNode } from "../../../ast/daf/nodes.js";
import type { LookupPhrase } from "../../../ast/daf/phrases.js";
import type { Layouts, Wanted } from "../catalog.js";
import { type Elements, repeated } from "../elements.js";
import { entryStrings } from "../entries.js";
import { collectDense } from "../grid/collect.js";
import { type Grid, storedGrid } from "../grid/grid.js";
import { words } from "../kernels/gather.js";
import { heldMatrix, type StoredMatrix } from "../source.js";
import { settled, type Task } from "../task.js";
import type { Scope } from "./state.js";

/** One side of a matrix to read: an axis, and which of its entries, if not all in order. */
export interface Side {
  readonly axis: string;
  readonly picks?: Int32Array | undefined;
}

export function defaultElements(node: IfMissingNode, length = 1): Elements {
  return repeated(defaultValue(node), node.dtype, length);
}

export function* readScalar(wanted: Wanted, { catalog, run }: Scope): Task<Elements> {
  if (!catalog.hasScalar(wanted)) return defaultElements(wanted.ifMissing!);
  return yield* settled(catalog.store.scalar(wanted.property.name, run));
}

export function* readVector(axis: string, wanted: Wanted, { catalog, run }: Scope): Task<Elements> {
  const { name } = wanted.property;
  const exists = catalog.hasVector(axis, wanted);
  const entries = yield* catalog.entries(axis);
  if (!exists) return defaultElements(wanted.ifMissing!, entries.length);
  if (name === "name") return entryStrings(entries);
  if (name === "index") return indices(entries.length);
  return yield* settled(catalog.store.vector(axis, name, run));
}

function indices(length: number): Elements {
  const values = new BigInt64Array(length);
  const halves = words(values);
  for (let i = 0; i < length; i++) halves[2 * i] = i + 1;
  return { dtype: "Int64", values };
}

/** What a look-up gives for each entry of the axis: a vector, or one row or column of a matrix. */
export function* readAlong(axis: string, phrase: LookupPhrase, scope: Scope): Task<Elements> {
  const { slice } = phrase;
  if (!slice) return yield* readVector(axis, phrase, scope);
  const other = slice.phrase === "pick" ? scope.catalog.axis(slice.axis.name, slice.axis) : axis;
  const fixed = { axis: other, picks: Int32Array.of(yield* scope.catalog.position(other, slice.entry)) };
  const isRow = slice.entry.type === "squareRowIs";
  const { grid } = yield* readMatrix(isRow ? fixed : { axis }, isRow ? { axis } : fixed, phrase, scope);
  return yield* collectDense(grid, scope);
}

/** Opens a matrix and reads none of its numbers. Nothing is transposed: the grid keeps the stored layout. */
export function* readMatrix(
  rows: Side,
  columns: Side,
  wanted: Wanted,
  scope: Scope,
): Task<{ grid: Grid; isTransposed: boolean }> {
  const { catalog, run } = scope;
  const layouts = catalog.layoutsOf(rows.axis, columns.axis, wanted);
  const [height, width] = [yield* extentOf(rows, scope), yield* extentOf(columns, scope)];
  if (!layouts) {
    const single = heldMatrix({ elements: defaultElements(wanted.ifMissing!) }, 1, 1);
    return { grid: storedGrid(single, new Int32Array(width.count), new Int32Array(height.count)), isTransposed: false };
  }
  const isTransposed = prefersTransposed(layouts, height.share, width.share);
  const [places, lanes] = isTransposed ? [columns, rows] : [rows, columns];
  const stored = yield* settled(catalog.store.matrix(places.axis, lanes.axis, wanted.property.name, run));
  return { grid: storedGrid(yield* withStringsHeld(stored, scope), lanes.picks, places.picks), isTransposed };
}

function* extentOf({ axis, picks }: Side, { catalog }: Scope): Task<{ count: number; share: number }> {
  const { length } = yield* catalog.entries(axis);
  const count = picks?.length ?? length;
  return { count, share: count / length };
}

/** Where both layouts are stored, the other one is read if that takes under half the share of its columns. */
function prefersTransposed({ direct, transposed }: Layouts, rowShare: number, columnShare: number): boolean {
  return !direct || (transposed && rowShare < columnShare / 2);
}

/** Codes mean nothing without their dictionary, so a matrix of strings is read as one block. */
function* withStringsHeld(stored: StoredMatrix, { run }: Scope): Task<StoredMatrix> {
  if (stored.dtype !== "String" || stored.whole) return stored;
  return heldMatrix(yield* settled(stored.read(0, stored.columns, run)), stored.rows, stored.columns);
}
