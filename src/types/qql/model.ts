/** A model as its author writes it: plain JSON. */

/** The type of a property. */
export type PropertyType =
  ("Integer" | "Float" | "Decimal") | ("Text" | "Boolean" | "Binary") | ("Date" | "Time" | "Timespan");

/** The classes that queries may name. Written `as const`, it gives the builder its types. */
export interface Model {
  /** What a query may put before a class, as in `Shop.Order`. */
  readonly name?: string;
  /** The classes, by name. */
  readonly classes: Readonly<Record<string, ClassModel>>;
}

/** A class. It needs `key` and `properties`, or else `base`. */
export interface ClassModel {
  /** The property, or properties, of the primary key. */
  readonly key?: string | readonly string[];
  /** The class of whose objects this one is a view. It inherits everything, and may add to it. */
  readonly base?: string;
  /** The properties, by name. Any outside the key may be null. */
  readonly properties?: Readonly<Record<string, PropertyType | PropertyModel>>;
  /** The relations, by name. */
  readonly relations?: Readonly<Record<string, RelationModel>>;
  /** Named lists of members. `default` is what a query selects if it selects nothing; without it, all properties. */
  readonly loadgroups?: Readonly<Record<string, readonly string[]>>;
  /** The default ordering: the inside of an `orderby` block. */
  readonly orderby?: string;
  /** The inside of a `where` block, which holds wherever the class is reached. */
  readonly filter?: string;
  /** The table in SQL, if its name is not that of the class. */
  readonly table?: string;
}

/** A property with more than a type. */
export interface PropertyModel {
  /** Its type. */
  readonly type: PropertyType;
  /** The format string for a hole that has none, as in `"{Price}"`. */
  readonly format?: string;
  /** The column in SQL, if its name is not that of the property. */
  readonly column?: string;
}

/** A relation. It needs `one` or `many`. */
export interface RelationModel {
  /** The target class of a to-one relation. */
  readonly one?: string;
  /** The target class of a to-many relation. */
  readonly many?: string;
  /** The property that holds a key: this class's for `one`, the target's for `many`, the link's with `through`. */
  readonly by: string;
  /** The link class of a many-to-many relation. */
  readonly through?: string;
  /** The link class's property that holds the target's key. */
  readonly to?: string;
}
