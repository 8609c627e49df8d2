import type { Budget } from "../../core/budget.js";
import { getOwn, isObject, type Json, type JsonObject } from "../../core/json.js";

/**
 * A collection, held so that the common cases allocate nothing: `null` is the empty one, an array is its items, and
 * any other value is one item. An array has two items or more, or else one item that is itself a list or a null row.
 */
export type Items = Json;

export const isMany = Array.isArray as (items: Items | undefined) => items is readonly Json[];

const NONE: readonly Json[] = [];

export function toList(items: Items): readonly Json[] {
  return isMany(items) ? items : items === null ? NONE : [items];
}

export function fromList(list: readonly Json[]): Items {
  if (list.length !== 1) return list.length === 0 ? null : list;
  const item = list[0]!;
  return item === null || isMany(item) ? list : item;
}

/** The collection of one item. */
export function only(item: Json): Items {
  return item === null || isMany(item) ? [item] : item;
}

/** The focus on a row or an item, which is empty for a null row. */
export function focusOn(item: Json): Items {
  return isMany(item) ? [item] : item;
}

export function firstOf(items: Items): Json {
  return isMany(items) ? items[0]! : items;
}

export function sizeOf(items: Items): number {
  return isMany(items) ? items.length : items === null ? 0 : 1;
}

/** No items are `null`, one is that item, and more are an array. */
export function collapse(items: Items): Json {
  return isMany(items) && items.length === 1 ? items[0]! : items;
}

/** Empty is false, a single boolean is itself, and all else is true. */
export function isTrue(items: Items): boolean {
  return items !== false && items !== null;
}

/** Adds the items of a collection to a list. */
export function append(list: Json[], items: Items): void {
  if (isMany(items)) for (let i = 0; i < items.length; i++) list.push(items[i]!);
  else if (items !== null) list.push(items);
}

/** What a stored value gives when it is read: an array gives its elements, but not the null ones. */
export function stored(value: Json, budget: Budget): Items {
  if (!isMany(value)) return value;
  budget.tick(value.length >> 2);
  return fromList(value.includes(null) ? value.filter((item) => item !== null) : value);
}

/** The field step, for any input and any name. */
export function fieldOf(input: Items, name: string, budget: Budget): Items {
  if (!isMany(input)) return isObject(input) ? member(input, name, getOwn(input, name), budget) : null;
  const found: Json[] = [];
  for (const item of input) {
    const items = isObject(item) ? member(item as JsonObject, name, getOwn(item as JsonObject, name), budget) : null;
    budget.hold(sizeOf(items));
    append(found, items);
  }
  budget.tick(input.length);
  return fromList(found);
}

/** {@link fieldOf} for a name that no object inherits, which `ownKey` tells. */
export function quickFieldOf(input: Items, name: string, budget: Budget): Items {
  if (typeof input !== "object" || input === null) return null;
  if (isMany(input)) return fieldOf(input, name, budget);
  const value = input[name];
  return value === undefined || isMany(value) ? member(input, name, value, budget) : value;
}

/** A row's member, if that is a number or a string, and so is its own collection. */
export function scalarAt(row: Json, key: string): number | string | undefined {
  const value = typeof row === "object" && row !== null && !isMany(row) ? row[key] : undefined;
  return typeof value === "number" || typeof value === "string" ? value : undefined;
}

/** An object with no such key whose `resourceType` is the name gives itself, so that `Patient.name` works. */
function member(object: JsonObject, name: string, value: Json | undefined, budget: Budget): Items {
  if (value !== undefined) return stored(value, budget);
  return object.resourceType === name ? object : null;
}
