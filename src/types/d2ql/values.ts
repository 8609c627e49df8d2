/** What the compiler knows of a collection, and of what collapsing it gives. */
import type { Json } from "../../core/json.js";

/** How a collection may differ from holding exactly one item. `never` says that it does not. */
export type Count = "none" | "many";

/** An expression, as far as its type goes. */
export interface Typed<Item = unknown, C extends Count = Count, Name = unknown> {
  /** Never present. The type of its items, how many there may be, and the name that it gives to a column. */
  readonly "~type": readonly [Item, C, Name];
}

/** An expression of which the compiler knows nothing, and which fits anywhere. */
export interface Unchecked extends Typed<Json, Count, string> {
  /** Never present. */
  readonly "~unchecked": true;
}

/** All the rows of a `fold`, which as a field are an array however few they are. */
export interface AllRows<Row> {
  /** Never present. */
  readonly "~rows": Row[];
}

/** What stands for an expression: one that was built, JSON, a `Date`, or an array or object of these. */
export type Operand = Typed | Json | Date | readonly Operand[] | { readonly [key: string]: Operand };

/** The items that a stored value gives: an array gives its elements, and null gives none. */
export type ItemOf<Stored> = Stored extends readonly (infer Element)[] ? NonNullable<Element> : NonNullable<Stored>;

/** How many items a stored value gives. */
export type CountOf<Stored> = Stored extends readonly unknown[]
  ? Count
  : Stored extends null | undefined
    ? "none"
    : never;

/** No items are `null`, one is that item, and more are an array. */
export type Collapsed<Item, C> = Json extends Item ? Json : Item | (C extends "none" ? null : Item[]);

/** The JSON that an operand gives as a column, a field or a row. */
export type Shape<Given> =
  Given extends AllRows<infer Row>
    ? Row[]
    : Given extends Typed<infer Item, infer C>
      ? Collapsed<Item, C>
      : Given extends Date
        ? string
        : Given extends object
          ? { -readonly [Key in keyof Given]: Shape<Given[Key]> }
          : Given;

/** The type of the items of an operand. */
export type ItemsOf<Given> = Given extends Typed<infer Item> ? Item : Shape<Given>;

/** What an item can be compared with. Plain text may spell a number or a date, but an enum is only itself. */
export type Comparable<Item> = Json extends Item
  ? Operand
  : string extends Item
    ? string | number | Date | Typed<string | number> | Unchecked
    : Item | Typed<Item extends string ? string : Item extends boolean ? boolean : Item> | Unchecked;
