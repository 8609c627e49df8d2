/** Values as JSON: anonymous objects are written out, and so are references within DEPTH. */
import { type Json, setOwn } from "../../core/json.js";
import { limitError } from "../../core/limits.js";
import type { Machine } from "./machine.js";
import { type Datum, Entity } from "./source.js";
import { isList, toText } from "./values.js";

/** What an object or an array counts for, beside its members. */
export const CONTAINER = 2;
/** The depth for an id, which leaves even an anonymous object as it is. */
export const AS_ID = -1;

export function written(value: Datum, depth: number, machine: Machine, nesting = 0): Json {
  const { run, store } = machine;
  if (typeof value !== "object" || value === null) {
    const target = depth > 0 ? store.find(value) : undefined;
    if (target?.hasProperties) return writtenObject(target, depth - 1, machine, nesting);
    run.hold(typeof value === "string" ? 1 + (value.length >>> 4) : 1);
    return value;
  }
  if (value instanceof Entity) return depth === AS_ID ? toText(value) : writtenObject(value, depth, machine, nesting);
  run.hold(CONTAINER);
  if (isList(value)) return value.map((item) => written(item, depth, machine, nesting + 1));
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, written(member, 0, machine, nesting + 1)]),
  );
}

export function writtenObject(
  { id, properties }: Entity,
  depth: number,
  machine: Machine,
  nesting = 0,
): Record<string, Json> {
  const { maxDepth } = machine.run.limits;
  if (nesting > maxDepth) throw limitError("maxDepth", maxDepth, "DEPTH makes a value that nests too deeply");
  machine.run.hold(CONTAINER);
  const object: Record<string, Json> = typeof id === "string" ? { id } : {};
  for (const name in properties) {
    if (name !== "id" || typeof id !== "string")
      setOwn(object, name, written(properties[name]!, depth, machine, nesting + 1));
  }
  return object;
}
