import type { Json } from "../../core/json.js";

/** One property of a DHIS2 type, from `/api/schemas`. */
export interface PropertySchema {
  /** Such as `TEXT`, `INTEGER`, `CONSTANT` or `REFERENCE`. For a collection, that of its items, if it is known. */
  readonly kind: string;
  readonly isCollection: boolean;
  readonly isPersisted: boolean;
  readonly isEmbedded: boolean;
  readonly isSortable: boolean;
  /** The values of an enum. */
  readonly constants: readonly string[] | undefined;
  /** The type of the value or of its items, if that has a schema. */
  readonly target: TypeSchema | undefined;
}

/** One DHIS2 type. */
export interface TypeSchema {
  /** Such as `dataElement`. */
  readonly name: string;
  /** By their keys in JSON. */
  readonly properties: ReadonlyMap<string, PropertySchema>;
}

/** What a source knows of each of its resources: some rows, or a schema. */
export type Description =
  { readonly samples: ReadonlyMap<string, readonly Json[]> } | { readonly schemas: ReadonlyMap<string, TypeSchema> };
