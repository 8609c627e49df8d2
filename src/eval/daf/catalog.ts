import type { AsAxisNode, IfMissingNode } from "../../ast/daf/nodes.js";
import type { NamesPhrase } from "../../ast/daf/phrases.js";
import { errorAt } from "../../ast/spans.js";
import type { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { compareCodePoints, quoted } from "../../core/text.js";
import type { Run } from "../run.js";
import { type Entries, indexOf } from "./entries.js";
import type { Store } from "./source.js";
import { settled, type Task } from "./task.js";

/** The vectors that every axis has without storing them. */
export const VIRTUAL_VECTORS: readonly string[] = ["name", "index"];

/** What tells which axis some strings are entries of. */
export interface Origin {
  /** The property that the values came from. */
  readonly property?: string | undefined;
  /** The axis, if it is known already. */
  readonly valueAxis?: string | undefined;
}

/** A property that a phrase names, and what stands in for it if it does not exist. */
export interface Wanted {
  readonly property: { readonly name: string };
  readonly ifMissing: IfMissingNode | undefined;
}

/** The layouts in which a matrix is stored, seen from the rows and columns that were asked for. */
export interface Layouts {
  readonly direct: boolean;
  readonly transposed: boolean;
}

/** Resolves a query's names in a store. An unknown one is an error at its node, with the nearest known name. */
export class Catalog {
  readonly store: Store;
  readonly run: Run;

  constructor(store: Store, run: Run) {
    this.store = store;
    this.run = run;
  }

  /** The name, once it is known to be that of an axis. */
  axis(name: string, at: object | undefined): string {
    const known = this.store.axisNames();
    if (known.includes(name)) return name;
    throw errorAt(at, "name", `unknown axis ${quoted(name)}`, didYouMean(name, known));
  }

  entries(axis: string): Task<Entries> {
    return settled(this.store.axis(axis, this.run));
  }

  *position(axis: string, entry: { readonly value: string }): Task<number> {
    const entries = yield* this.entries(axis);
    const position = indexOf(entries).get(entry.value);
    if (position === undefined) throw unknownEntry(entry.value, axis, entries, entry);
    return position;
  }

  /** The axis that a look-up follows: the one stated, or that of the property's name, or of its name up to a `.`. */
  valueAxis({ property, valueAxis }: Origin, asAxis: AsAxisNode | undefined, at: object): string {
    if (asAxis && valueAxis !== undefined) {
      throw errorAt(asAxis, "type", `the values are entries of the axis ${quoted(valueAxis)} already`, `remove "=@"`);
    }
    if (valueAxis !== undefined) return valueAxis;
    if (property === undefined) {
      throw errorAt(
        asAxis ?? at,
        "type",
        "only the values of a property can be entries of an axis, and these are computed",
      );
    }
    if (asAxis?.name !== undefined) return this.axis(asAxis.name, asAxis);
    const known = this.store.axisNames();
    const implicit = [property, property.split(".", 1)[0]!].find((name) => known.includes(name));
    if (implicit !== undefined) return implicit;
    const message = `the values of ${quoted(property)} are not entries of an axis: there is none of that name`;
    throw errorAt(asAxis ?? at, "name", message, `name the axis after the property: =@ axis`);
  }

  /** Whether the scalar exists. Like the next two, it is false only if the phrase has a default. */
  hasScalar(wanted: Wanted): boolean {
    return isAmong(this.store.scalarNames(), wanted, "scalar", "");
  }

  hasVector(axis: string, wanted: Wanted): boolean {
    const known = this.store.vectorNames(axis).concat(VIRTUAL_VECTORS);
    return isAmong(known, wanted, "vector", ` on axis ${quoted(axis)}`);
  }

  layoutsOf(rows: string, columns: string, wanted: Wanted): Layouts | undefined {
    const direct = this.store.matrixNames(rows, columns);
    const transposed = rows === columns ? [] : this.store.matrixNames(columns, rows);
    const known = [...new Set(direct.concat(transposed))];
    if (!isAmong(known, wanted, "matrix", ` on axes ${quoted(rows)} and ${quoted(columns)}`)) return undefined;
    return { direct: direct.includes(wanted.property.name), transposed: transposed.includes(wanted.property.name) };
  }

  /** The answer to `?`, sorted. */
  names({ of, axes }: NamesPhrase): string[] {
    const { store } = this;
    const [first = "", second = ""] = axes.map((node) => this.axis(node.name, node));
    const lists = {
      scalars: () => store.scalarNames(),
      axes: () => store.axisNames(),
      vectors: () => store.vectorNames(first).filter((name) => !VIRTUAL_VECTORS.includes(name)),
      matrices: () => store.matrixNames(first, second).concat(store.matrixNames(second, first)),
    };
    return [...new Set(lists[of]())].sort(compareCodePoints);
  }
}

function isAmong(known: readonly string[], { property, ifMissing }: Wanted, kind: string, place: string): boolean {
  if (known.includes(property.name)) return true;
  if (ifMissing) return false;
  throw errorAt(property, "name", `unknown ${kind} ${quoted(property.name)}${place}`, didYouMean(property.name, known));
}

/** Looking for the nearest of more entries than this would take longer than most queries. */
const MOST_COMPARED = 50_000;

export function unknownEntry(entry: string, axis: string, entries: Entries, at: object): QueryError {
  const hint = entries.length > MOST_COMPARED ? undefined : didYouMean(entry, entries);
  return errorAt(at, "name", `unknown entry ${quoted(entry)} of axis ${quoted(axis)}`, hint);
}

/** The axis that labels a dimension, which a key needs, since it is looked up from the names. */
export function keyAxis(axis: string | undefined, key: object): string {
  if (axis !== undefined) return axis;
  const hint = `end the earlier key with "=@", so that its groups are entries`;
  throw errorAt(key, "type", "the names are not entries of an axis, so nothing can be looked up for them", hint);
}

/** The value axis of the vector that gives a matrix its rows. It is never implicit. */
export function rowsAxis({ valueAxis }: Origin, at: object): string {
  if (valueAxis !== undefined) return valueAxis;
  throw errorAt(at, "type", "the rows of a matrix must be entries of an axis", `write "=@" before the second axis`);
}

/** Which of a value's dimensions `@ axis = entry` picks from: the first that the axis labels. */
export function pickedSide(axes: readonly (string | undefined)[], axis: { readonly name: string }): number {
  const side = axes.indexOf(axis.name);
  if (side >= 0) return side;
  const known = axes.filter((name) => name !== undefined);
  throw errorAt(
    axis,
    "name",
    `the names are not entries of an axis ${quoted(axis.name)}`,
    didYouMean(axis.name, known),
  );
}
