/** What a model written `as const` says of a class. `M` is the model's classes, and `C` the name of one. */
import type { Kind } from "./expression.js";

/** One field of a class, with those of its bases. */
export type Declared<M, C, Field extends string> = M[C & keyof M] extends infer Own
  ? (Own extends Record<Field, infer Found> ? Found : unknown) &
      (Own extends { readonly base: infer Base } ? Declared<M, Base, Field> : unknown)
  : never;

/** The kind of a property, as the model declares it. */
export type KindOf<Property> = Property extends { readonly type: infer Type }
  ? KindOf<Type>
  : Property extends Kind
    ? Property
    : "Number";

/** A property's type in a result. Dates, times and bytes are strings, and only a part of the key cannot be null. */
export type PropertyValue<M, C, Name, Property> =
  | (KindOf<Property> extends "Number" ? number : KindOf<Property> extends "Boolean" ? boolean : string)
  | (Name extends KeyOf<M, C> ? never : null);

/** The names in a loadgroup of a class. */
export type Loadgroup<M, C, Name extends string, Fallback = never> =
  M[C & keyof M] extends Record<"loadgroups", Record<Name, readonly (infer Member)[]>>
    ? Member
    : M[C & keyof M] extends Record<"base", infer Base>
      ? Loadgroup<M, Base, Name, Fallback>
      : Fallback;

/** The object that a selection of some members gives. */
export type Loaded<M, C, Names> = {
  [Name in Names & string]: Declared<M, C, "properties"> extends Record<Name, infer Property>
    ? PropertyValue<M, C, Name, Property>
    : Declared<M, C, "relations"> extends Record<Name, Record<"one", infer Target>>
      ? Default<M, Target> | null
      : Declared<M, C, "relations"> extends Record<Name, Record<"many", infer Target>>
        ? Default<M, Target>[]
        : never;
} & {};

/** An object of a class, with its default selection. */
export type Default<M, C> = Loaded<M, C, Loadgroup<M, C, "default", keyof Declared<M, C, "properties">>>;

/** The properties of a class's key. */
export type KeyOf<M, C> =
  Declared<M, C, "key"> extends infer Key ? (Key extends readonly (infer Part)[] ? Part : Key) : never;
