/** Following strings to the entries of an axis, and on to a property of those. */
import type { AsAxisNode, IfNotNode } from "../../../ast/daf/nodes.js";
import type { LookupPhrase, MatrixPhrase } from "../../../ast/daf/phrases.js";
import { errorAt } from "../../../ast/spans.js";
import type { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import { rowsAxis, unknownEntry } from "../catalog.js";
import type { Strings } from "../elements.js";
import { type Entries, isAllOf, positionsIn } from "../entries.js";
import { collectDense } from "../grid/collect.js";
import { heldGrid } from "../grid/grid.js";
import { gatherElements, NOWHERE, positionsOf } from "../kernels/gather.js";
import type { Task } from "../task.js";
import { readAlong, readMatrix, type Side } from "./properties.js";
import type { Finals, Matrix, Scope, Vector } from "./state.js";
import { checkStrings, ended, keepEntries, vectorOfNames, withFinals } from "./vector.js";

export function* startAxis(node: { readonly name: string }, { catalog }: Scope): Task<Vector> {
  const axis = catalog.axis(node.name, node);
  return vectorOfNames({ axis, entries: yield* catalog.entries(axis) });
}

/** Ends the chain, and makes the values entries of an axis, as `=@` and a mask do. */
export function asEntries(vector: Vector, asAxis: AsAxisNode | undefined, at: object, scope: Scope): Vector {
  checkStrings(vector.elements, at);
  return { ...ended(vector, scope.run), valueAxis: scope.catalog.valueAxis(vector, asAxis, at) };
}

export function* lookUpVector(input: Vector, phrase: LookupPhrase, scope: Scope): Task<Vector> {
  const { asAxis, ifNot, property } = phrase;
  checkStrings(input.elements, property);
  const axis = scope.catalog.valueAxis(input, asAxis, property);
  const table = yield* readAlong(axis, phrase, scope);
  const { names, elements: keys, finals } = ifNot ? withoutEmpty(input, ifNot) : input;
  const positions = yield* locate(keys as Strings, axis, finals, property, scope);
  const elements = positions ? gatherElements(table, positions) : table;
  return { kind: "vector", names, elements, property: property.name, finals };
}

/** A final value goes in directly after its own look-up, and no entry can be dropped. */
export function* lookUpElements(matrix: Matrix, phrase: LookupPhrase, scope: Scope): Task<Matrix> {
  const { asAxis, ifNot, property } = phrase;
  const { grid } = matrix;
  if (ifNot && ifNot.value === undefined) {
    throw errorAt(ifNot, "type", `"??" cannot drop elements of a matrix`, "give them a value: ?? value");
  }
  checkStrings(grid, property);
  const axis = scope.catalog.valueAxis(matrix, asAxis, property);
  const table = yield* readAlong(axis, phrase, scope);
  scope.run.fitBytes(grid.lanes * grid.places * table.values.BYTES_PER_ELEMENT, `looking up ${quoted(property.name)}`);
  const keys = (yield* collectDense(grid, scope)) as Strings;
  const finals = ifNot && setAside(keys, undefined, ifNot);
  const positions = yield* locate(keys, axis, finals, property, scope);
  const found = positions ? gatherElements(table, positions) : table;
  const elements = finals ? withFinals(found, finals, scope.run) : found;
  return { ...matrix, grid: heldGrid({ elements }, grid.lanes, grid.places), property: property.name };
}

/** `rows columns :: name`. Each side keeps the names of its vector, and its values say what to read. */
export function* lookUpMatrix(input: Vector, phrase: MatrixPhrase, scope: Scope): Task<Matrix> {
  const { property } = phrase;
  const rows = ended(input, scope.run);
  const rowSide = yield* sideOf(rows, rowsAxis(rows, phrase.axis), property, scope);
  const given = yield* scope.follow(yield* startAxis(phrase.axis, scope), phrase.steps);
  const columns = asEntries(given, undefined, property, scope);
  const columnSide = yield* sideOf(columns, columns.valueAxis!, property, scope);
  const read = yield* readMatrix(rowSide, columnSide, phrase, scope);
  return { kind: "matrix", rows: rows.names, columns: columns.names, ...read, property: property.name };
}

function* sideOf({ elements }: Vector, axis: string, at: object, scope: Scope): Task<Side> {
  return { axis, picks: yield* locate(elements as Strings, axis, undefined, at, scope) };
}

function withoutEmpty(vector: Vector, ifNot: IfNotNode): Vector {
  const keys = vector.elements as Strings;
  if (ifNot.value !== undefined) return { ...vector, finals: setAside(keys, vector.finals, ifNot) };
  const isKept = emptyFlags(keys, vector.finals);
  for (let i = 0; i < isKept.length; i++) isKept[i]! ^= 1;
  return keepEntries(vector, positionsOf(isKept));
}

function setAside(keys: Strings, finals: Finals | undefined, ifNot: IfNotNode): Finals | undefined {
  const empty = positionsOf(emptyFlags(keys, finals));
  if (empty.length === 0) return finals;
  const nodes = [...(finals?.nodes ?? []), ifNot];
  const of = finals?.of.slice() ?? new Int32Array(keys.values.length);
  for (let i = 0; i < empty.length; i++) of[empty[i]!] = nodes.length;
  return { of, nodes };
}

/** Which keys are `""` at this step. One that was set aside earlier is not. */
function emptyFlags({ values, dictionary }: Strings, finals: Finals | undefined): Uint8Array {
  const blank = dictionary.indexOf("");
  const flags = new Uint8Array(values.length);
  for (let i = 0; i < flags.length; i++) flags[i] = +(values[i] === blank);
  for (let i = 0; finals && i < flags.length; i++) if (finals.of[i] !== 0) flags[i] = 0;
  return flags;
}

/** Where each key is on the axis, or nothing if they are the whole axis. Those set aside are {@link NOWHERE}. */
function* locate(
  keys: Strings,
  axis: string,
  finals: Finals | undefined,
  at: object,
  { catalog, run }: Scope,
): Task<Int32Array | undefined> {
  const entries = yield* catalog.entries(axis);
  if (!finals && isAllOf(keys, entries)) return undefined;
  run.tick(keys.values.length + keys.dictionary.length);
  const found = positionsIn(keys, entries);
  const stray = firstStray(found, finals?.of);
  if (stray >= 0) throw strayKey(keys.dictionary[keys.values[stray]!]!, axis, entries, at);
  if (!finals) return found;
  const positions = new Int32Array(found.length);
  for (let i = 0; i < found.length; i++) positions[i] = finals.of[i] === 0 ? found[i]! : NOWHERE;
  return positions;
}

function firstStray(positions: Int32Array, aside: Int32Array | undefined): number {
  for (let i = 0; i < positions.length; i++) if (positions[i] === NOWHERE && !aside?.[i]) return i;
  return -1;
}

function strayKey(key: string, axis: string, entries: Entries, at: object): QueryError {
  if (key !== "") return unknownEntry(key, axis, entries, at);
  const hint = `before the look-up, "??" drops such entries and "?? value" gives them a value`;
  return errorAt(at, "value", `an empty value is no entry of axis ${quoted(axis)}`, hint);
}
