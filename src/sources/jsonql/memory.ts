import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import { checkedJson } from "../../core/checked-json.js";
import { QueryError } from "../../core/error.js";
import { getOwn, isObject, type Json, type JsonObject, setOwn } from "../../core/json.js";
import { type MemoryOptions, resolveLimits } from "../../core/limits.js";
import { type Datum, Entity, type Source, Store } from "../../eval/jsonql/source.js";
import { isList, keyOf, valuesOf } from "../../eval/jsonql/values.js";
import { KeyTable } from "../../eval/keys.js";

/**
 * A source of linked JSON objects. A string that equals an id is a reference, and records with one id are merged.
 *
 * @example
 * memorySource([{ id: "post:1", author: "user:1" }, { id: "user:1", name: "otter" }]);
 */
export function memorySource(data: readonly unknown[], options?: MemoryOptions): Result<Source, QueryError> {
  return attempt(() => {
    if (!Array.isArray(data)) throw new QueryError("data", "the data must be an array of objects");
    const loader = new Loader();
    for (const [i, record] of (
      checkedJson(data, "the data", resolveLimits(options?.limits).maxDepth + 1) as Json[]
    ).entries()) {
      if (!isObject(record)) throw new QueryError("data", `item ${i + 1} of the data must be an object`);
      loader.add(record as JsonObject, "id", i, false);
    }
    return { language: "jsonql", backend: new Store(loader.all, loader.byId) };
  });
}

class Loader {
  readonly all: Entity[] = [];
  readonly byId = new Map<string, Entity>();
  /** The values of each list that has been merged, so that merging many records takes linear time. */
  private readonly merged = new Map<Datum, KeyTable>();

  add(record: JsonObject, inherited: string, item: number, isInner: boolean): Entity {
    const { namemap } = record;
    const idKey = isObject(namemap) && typeof namemap.id === "string" ? namemap.id : inherited;
    const id = getOwn(record, idKey) ?? undefined;
    if (id !== undefined && typeof id !== "string" && typeof id !== "number") {
      throw new QueryError("data", `item ${item + 1} of the data holds an id that is neither a string nor a number`);
    }
    const entity = this.entityFor(id === undefined ? id : String(id));
    entity.isEmbedded = isInner && id === undefined;
    for (const name in record) {
      const given = record[name];
      if (name === idKey || name === "namemap" || given === undefined) continue;
      const value = this.valueOf(given, idKey, item);
      const before = entity.hasProperties ? getOwn(entity.properties, name) : undefined;
      setOwn(entity.properties, name, before === undefined ? value : this.merge(before, value));
      entity.hasProperties = true;
    }
    return entity;
  }

  private entityFor(id: string | undefined): Entity {
    const known = id === undefined ? id : this.byId.get(id);
    if (known) return known;
    const entity = new Entity(id, this.all.length);
    this.all.push(entity);
    if (id !== undefined) this.byId.set(id, entity);
    return entity;
  }

  private valueOf(value: Json, idKey: string, item: number): Datum {
    if (typeof value !== "object" || value === null) return value;
    return Array.isArray(value)
      ? value.map((each) => this.valueOf(each, idKey, item))
      : this.add(value as JsonObject, idKey, item, true).id;
  }

  /** A later record appends the values that the property lacks. */
  private merge(before: Datum, added: Datum): Datum {
    const values = valuesOf(before) as Datum[];
    let seen = this.merged.get(values);
    if (!seen) {
      seen = new KeyTable();
      for (const value of values) seen.idOf(keyOf(value));
    }
    for (const value of valuesOf(added)) if (seen.size === seen.idOf(keyOf(value))) values.push(value);
    if (values.length === 1 && !isList(before) && !isList(added)) return before;
    this.merged.set(values, seen);
    return values;
  }
}
