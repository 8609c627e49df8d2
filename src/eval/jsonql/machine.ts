import { getOwn } from "../../core/json.js";
import { ownKey } from "../own-key.js";
import type { Run } from "../run.js";
import type { UserFunction } from "./options.js";
import { type Datum, Entity, type Store } from "./source.js";
import type { AggregateTerm, PropertyTerm, SetTerm, Term } from "./terms.js";
import { valuesOf } from "./values.js";

/** Takes the current bindings, and tells whether to stop. */
export type Next = () => boolean;

/** One run of one query. */
export interface Machine {
  readonly run: Run;
  readonly store: Store;
  /** The object of each variable, by slot. An optional one that has no match is null. */
  readonly bindings: (Entity | null)[];
  /** What a variable ranges over, before its conditions. */
  readonly objects: readonly Entity[];
  readonly functions: Readonly<Record<string, UserFunction>>;
  /** The value of each aggregate for the current row. */
  readonly totals: Map<AggregateTerm, Datum>;
  /** The stand-ins for ids that have no record. */
  readonly strangers: Map<string, Entity>;
  /** Compiles a local join, to what gives its ids. */
  compileSet(set: SetTerm): () => readonly Datum[];
}

/** The object with an id, or else its stand-in. */
export function entityFor(id: string, { store, strangers }: Machine): Entity {
  return store.find(id) ?? strangers.get(id) ?? strangers.set(id, new Entity(id, store.size + strangers.size)).get(id)!;
}

/** Reads a property as it is stored, or a path as the list of its values. What is missing is undefined. */
export function compileRead(
  { variable, path }: PropertyTerm,
  { bindings, store, run }: Machine,
): () => Datum | undefined {
  const { slot } = variable;
  const column = path.length === 1 ? store.column(path[0]!) : undefined;
  if (column) {
    return () => {
      const entity = bindings[slot];
      return entity ? column[entity.index] : undefined;
    };
  }
  const key = path.length === 1 ? ownKey(path[0]!) : undefined;
  if (key !== undefined) return () => bindings[slot]?.properties[key];
  const [first = "", ...rest] = path;
  return () => {
    const entity = bindings[slot];
    let found = entity ? getOwn(entity.properties, first) : undefined;
    for (const name of rest) {
      let next: Datum[] | undefined;
      for (const value of valuesOf(found)) {
        const target = store.find(value);
        const stored = target && getOwn(target.properties, name);
        if (stored === undefined) continue;
        next ??= [];
        for (const item of valuesOf(stored)) next.push(item);
        run.tick();
        if (next.length > run.limits.maxValues) run.fit(next.length);
      }
      run.tick(next?.length);
      found = next;
    }
    return found;
  };
}

/** Reads a property or an id. If that gives one value, there is nothing to choose among. */
export function compileLone(term: Term, machine: Machine): (() => Datum | undefined) | undefined {
  if (term.type !== "variable") return term.type === "property" ? compileRead(term, machine) : undefined;
  const [{ bindings }, { slot }] = [machine, term.variable];
  return () => bindings[slot]?.id;
}
