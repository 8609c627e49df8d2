/** A model once it is checked, with its names resolved. The maps are keyed by the name in lower case. */
import type { BlockNode } from "../../ast/qql/nodes.js";
import type { Model, PropertyType } from "../../types/qql/model.js";

export interface Catalog {
  readonly name: string | undefined;
  /** As it was written. */
  readonly model: Model;
  readonly classes: ReadonlyMap<string, Class>;
}

/** Where the objects of a class without a base are kept. Its views share it. */
export interface Table {
  /** The name of that class. */
  readonly name: string;
  readonly sqlName: string;
  readonly key: readonly Property[];
  /** Those of the class and of all its views, each at its `index`. */
  readonly properties: readonly Property[];
}

/** An object: its values, each at its property's `index`. A source may put cells of its own after those. */
export type Row = readonly unknown[];

export interface Class {
  readonly name: string;
  readonly table: Table;
  readonly base: Class | undefined;
  /** In the order of the class, properties first. */
  readonly members: ReadonlyMap<string, Member>;
  /** It always has `default`. */
  readonly loadgroups: ReadonlyMap<string, Loadgroup>;
  /** Those of its bases, then its own. */
  readonly filters: readonly BlockNode[];
  readonly ordering: BlockNode | undefined;
}

export interface Loadgroup {
  readonly name: string;
  readonly members: readonly Member[];
}

export type Member = Property | Relation;

export interface Property {
  readonly kind: "property";
  readonly name: string;
  readonly type: PropertyType;
  readonly index: number;
  readonly column: string;
  readonly format: string | undefined;
}

/** The objects of `target` whose `to` equals this object's `from`, directly or by way of a link. */
export interface Relation {
  readonly kind: "one" | "many";
  readonly name: string;
  readonly target: Class;
  readonly from: Property;
  readonly to: Property;
  /** The link's `by` equals `from`, and its `to` the relation's. Each target comes once. */
  readonly link: { readonly class: Class; readonly by: Property; readonly to: Property } | undefined;
}
