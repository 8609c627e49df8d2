/** The Reference Model, as the compiler sees it. */
import type { COMPARES_WITH, CONTAINERS, MODEL } from "../../ast/aql/model.js";
import type { Json } from "../../core/json.js";

/** Each class's attributes and their classes, in brackets for a list. */
export type Model = typeof MODEL;

/** A class of the Reference Model, a primitive such as `"string"`, or `"ANY"` where nothing is known. */
export type ClassName = keyof Model | "ANY";

/** A class that may stand in FROM. */
export type ContainerName = keyof typeof CONTAINERS;

/** The attributes of a class. One that is not known has those of all classes. */
export type AttributesOf<C> = C extends keyof Model
  ? Model[C]
  : Record<{ [Each in keyof Model]: keyof Model[Each] }[keyof Model], "ANY">;

/** The class of an attribute's values. */
export type Declared<Declaration> = Declaration extends readonly [unknown] ? Declaration[0] : Declaration;

/** The JavaScript type of each primitive. */
export interface Primitives {
  /** Text. */
  string: string;
  /** A number. */
  number: number;
  /** A boolean. */
  boolean: boolean;
  /** Any of the three. */
  primitive: string | number | boolean;
  /** Anything. */
  ANY: Json;
}

/** A value of a class, in canonical JSON. */
export type Stored<C> = C extends keyof Primitives
  ? Primitives[C]
  : {
      readonly [A in keyof AttributesOf<C>]?: AttributesOf<C>[A] extends readonly [infer Item]
        ? readonly Stored<Item>[]
        : Stored<AttributesOf<C>[A]>;
    } & { readonly [attribute: string]: unknown };

/** The constants that a value of a class can be compared with. */
export type Constant<C> = C extends keyof typeof COMPARES_WITH
  ? {
      string: string | Date;
      number: number | bigint;
      boolean: boolean;
      primitive: string | Date | number | bigint | boolean;
    }[(typeof COMPARES_WITH)[C]]
  : never;
