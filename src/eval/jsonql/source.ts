/** What the evaluator needs of a data set. */
import { QueryError } from "../../core/error.js";
import { getOwn, type JsonObject } from "../../core/json.js";
import { addTo } from "../keys.js";

/** Objects to query: from `memorySource`, or `openJsonql` of `querent/node`. */
export interface Source {
  /** The language that it serves. */
  readonly language: "jsonql";
  /** @internal */
  readonly backend: Store;
}

/** @internal One value. An anonymous object is its own id, and a JSON object can only come from a parameter. */
export type Datum = null | boolean | number | string | Entity | readonly Datum[] | JsonObject;

/** @internal An object of the data set, or an id that has no record. */
export class Entity {
  readonly id: string | Entity;
  /** Its place in load order. */
  readonly index: number;
  /** An array is a list of values. */
  readonly properties: Record<string, Datum> = {};
  hasProperties = false;
  isEmbedded = false;

  constructor(id: string | undefined, index: number) {
    this.id = id ?? this;
    this.index = index;
  }
}

/** What is kept for so few objects would save nothing. */
const FEW = 2;

/** @internal The objects, with indexes that are built when a query first needs them. */
export class Store {
  /** The objects that have a property, in load order. */
  readonly objects: readonly Entity[];
  readonly size: number;
  private readonly byId: ReadonlyMap<string, Entity>;
  private readonly byName = new Map<string, Entity[]>();
  private readonly byValue = new Map<string, Map<Datum, Entity[]>>();
  private readonly columns = new Map<string, (Datum | undefined)[]>();
  private readonly links = new Map<string, (readonly [Entity] | undefined)[]>();
  private readonly coverage = new Map<string, boolean>();

  constructor(all: readonly Entity[], byId: ReadonlyMap<string, Entity>) {
    this.objects = all.filter(({ hasProperties }) => hasProperties);
    this.size = all.length;
    this.byId = byId;
    for (const entity of this.objects) for (const name in entity.properties) addTo(this.byName, name, entity);
  }

  /** The object that a value refers to. */
  find(value: Datum): Entity | undefined {
    return typeof value === "string" ? this.byId.get(value) : value instanceof Entity ? value : undefined;
  }

  propertyNames(): Iterable<string> {
    return this.byName.keys();
  }

  /** The objects that have a property. */
  holders(name: string): readonly Entity[] {
    return this.byName.get(name) ?? [];
  }

  /** Whether every object that has one property also has another. */
  covers(name: string, other: string): boolean {
    const key = JSON.stringify([name, other]);
    const known = this.coverage.get(key);
    if (known !== undefined) return known;
    const holders = this.holders(name);
    if (this.holders(other).length < holders.length) return false;
    const holds = holders.every(({ properties }) => Object.hasOwn(properties, other));
    if (holders.length > FEW) this.coverage.set(key, holds);
    return holds;
  }

  /** A property's values by the index of their object, which reads faster. One that few objects have gets none. */
  column(name: string): readonly (Datum | undefined)[] | undefined {
    const holders = this.holders(name);
    if (holders.length * 8 < this.size || holders.length <= FEW || this.columns.has(name))
      return this.columns.get(name);
    const column = new Array<Datum | undefined>(this.size).fill(undefined);
    for (const { index, properties } of holders) column[index] = getOwn(properties, name);
    this.columns.set(name, column);
    return column;
  }

  /** Beside a {@link column}, the object with properties that each lone value refers to, in a list of one. */
  targets(name: string): readonly (readonly [Entity] | undefined)[] | undefined {
    const column = this.column(name);
    if (!column || this.links.has(name)) return this.links.get(name);
    const lists = new Map<Entity, readonly [Entity]>();
    const targets = column.map((value) => {
      const target = this.find(value ?? null);
      return target?.hasProperties ? (lists.get(target) ?? lists.set(target, [target]).get(target)) : undefined;
    });
    this.links.set(name, targets);
    return targets;
  }

  /** The objects by each value of a property, in load order. */
  index(name: string): ReadonlyMap<Datum, readonly Entity[]> {
    const known = this.byValue.get(name);
    if (known) return known;
    const index = new Map<Datum, Entity[]>();
    for (const entity of this.holders(name)) {
      const stored = getOwn(entity.properties, name)!;
      if (!Array.isArray(stored)) addTo(index, stored, entity);
      else for (const value of new Set<Datum>(stored)) addTo(index, value, entity);
    }
    if (index.size > 0) this.byValue.set(name, index);
    return index;
  }
}

/** @internal */
export function backendOf(source: Source): Store {
  if (source?.language === "jsonql" && source.backend) return source.backend;
  throw new QueryError("usage", "expected a jsonQL source", {
    hint: "memorySource gives a Result, whose value is the source",
  });
}
