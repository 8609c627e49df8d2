import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { getOwn, isObject } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { addTo } from "../../eval/keys.js";
import { namesIn } from "../../eval/qql/bind/names.js";
import type { Catalog, Property, Row, Table } from "../../eval/qql/catalog.js";
import { localSteps } from "../../eval/qql/explain.js";
import type { Source, Store } from "../../eval/qql/source.js";
import { cellKey, keyOrder } from "../../eval/qql/values/compare.js";
import { FORMS, scalarReader } from "../../eval/qql/values/outside.js";
import type { Model } from "../../types/qql/model.js";
import { catalogOf } from "./model.js";

/** A model and its objects. */
export interface Data {
  /** The model. */
  readonly model: Model;
  /** Flat objects in any order, under the classes that have no base. A missing class is empty. */
  readonly objects?: Readonly<Record<string, readonly object[]>> | undefined;
}

/**
 * A source of objects in memory. The model is checked, and so is every object against it.
 *
 * @example
 * memorySource({ model, objects: { Person: [{ Id: 1, LastName: "Roth" }] } });
 */
export function memorySource(data: Data): Result<Source, QueryError> {
  return attempt(() => {
    const stray = isObject(data) ? Object.keys(data).find((key) => key !== "model" && key !== "objects") : undefined;
    if (!isObject(data) || stray !== undefined || !isObject(data.objects ?? {})) {
      throw new QueryError(
        "data",
        `the data must be { model, objects: { Class: [object] } }${stray ? `, but it has ${quoted(stray)}` : ""}`,
      );
    }
    return sourceOver(catalogOf(data.model), data.objects ?? {});
  });
}

/** @internal */
export function sourceOver(catalog: Catalog, objects: Readonly<Record<string, unknown>>): Source {
  const store = storeOf(catalog, objects);
  return { language: "qql", backend: { catalog, store, load: (plan) => plan, explain: (plan) => localSteps(plan) } };
}

function storeOf({ classes }: Catalog, objects: Readonly<Record<string, unknown>>): Store {
  const tables = new Map<Table, readonly Row[]>();
  for (const [name, given] of Object.entries(objects)) {
    const found = classes.get(name.toLowerCase());
    if (!found)
      throw new QueryError("data", `the model has no class ${quoted(name)}`, {
        hint: didYouMean(name, namesIn(classes)),
      });
    if (found.base)
      throw new QueryError("data", `${found.name} is a view: its objects belong under ${found.table.name}`);
    if (tables.has(found.table) || !Array.isArray(given))
      throw new QueryError("data", `the objects of ${found.name} must be one array`);
    tables.set(found.table, rowsOf(found.table, given));
  }
  const rows = (table: Table): readonly Row[] => tables.get(table) ?? [];
  const indexes = new Map<Property, Map<unknown, Row[]>>();
  return {
    rows,
    index(table, property) {
      const known = indexes.get(property);
      if (known) return known;
      const index = new Map<unknown, Row[]>();
      for (const row of rows(table)) if (row[property.index] !== null) addTo(index, cellKey(row[property.index]), row);
      indexes.set(property, index);
      return index;
    },
  };
}

function rowsOf(table: Table, objects: readonly unknown[]): Row[] {
  const { name, key, properties } = table;
  const readers = properties.map(({ type }) => scalarReader(type));
  const names = new Set(properties.map((property) => property.name));
  const shown = (value: unknown): string =>
    typeof value === "string" ? quoted(value) : typeof value === "object" ? "an object" : String(value);
  const misfit = (at: number, problem: string, hint?: string): QueryError => {
    const parts = key.map((part) => (isObject(objects[at]) ? getOwn(objects[at], part.name) : undefined));
    const which = parts.some((part) => part == null) ? `at index ${at}` : `with the key ${parts.map(shown).join(", ")}`;
    return new QueryError("data", `the ${name} ${which} ${problem}`, { hint });
  };
  const valueAt = (at: number, property: Property): unknown => {
    const given = getOwn(objects[at] as Record<string, unknown>, property.name) ?? null;
    const value = given === null ? null : readers[property.index]!(given);
    if (value === null && given !== null)
      throw misfit(at, `has ${shown(given)} for ${property.name}, which must be ${FORMS[property.type]}`);
    return value;
  };
  const keys = Array.from(objects, (object, at) => {
    if (!isObject(object)) throw misfit(at, "is no object");
    for (const own in object)
      if (!names.has(own))
        throw misfit(at, `has ${quoted(own)}, which is no property of its class`, didYouMean(own, names));
    return key.map((part) => {
      const value = valueAt(at, part);
      if (value === null) throw misfit(at, `has no ${part.name}, which is in its key`);
      return value;
    });
  });
  const order = keyOrder({ ...table, key: key.map((part, index) => ({ ...part, index })) });
  const places = Array.from(keys.keys()).sort((a, b) => order(keys[a]!, keys[b]!));
  const twice = places.find((at, i) => i > 0 && order(keys[places[i - 1]!]!, keys[at]!) === 0);
  if (twice !== undefined) throw misfit(twice, "is there twice");
  // Rows are made in the order in which they are read, so that they lie together in memory.
  return places.map((at) => properties.map((property) => valueAt(at, property)));
}
