import type { Json } from "../../core/json.js";
import type { Loose, Mistake } from "../loose.js";
import type { Comparable, Count, CountOf, ItemOf, ItemsOf, Operand, Typed, Unchecked } from "./values.js";

/**
 * A d2path expression whose items are of the type `Item`. A member is a field and a call is a method, so a field may
 * have any name: `e.stats.count.eq(3)`, `e.tags.count()`.
 */
export type Expr<Item = Json, C extends Count = never, Name = undefined> = Json extends Item
  ? AnyExpr
  : Methods<Item, C, Name> & Fields<Item, C>;

/** The fields of an expression's items. */
export type Fields<Item, C extends Count> = [Item] extends [string | number | boolean | readonly unknown[]]
  ? unknown
  : { readonly [Key in keyof Item]-?: Expr<ItemOf<Item[Key]>, C | CountOf<Item[Key]>, Key> };

/** An expression on data of no known type. It has every field, and its methods take anything. */
export interface AnyExpr extends Loose<AnyMethods, AnyExpr>, AnyFields {}

/** Any name is a field. */
export interface AnyFields {
  /** `x.field` */
  readonly [field: string]: AnyExpr;
}

/** The methods of {@link AnyExpr}. */
export type AnyMethods = {
  readonly [Name in Exclude<keyof Methods<Json, Count, string>, "~type" | "as" | "asc" | "desc" | "pipe">]: (
    ...operands: (Operand | ((item: AnyExpr) => Operand))[]
  ) => AnyExpr;
} & Unchecked &
  Labels<Json, Count> & {
    /** Applies a function to the expression. It adds no text itself. */
    pipe<Next>(steps: (expression: AnyExpr) => Next): Next;
  };

/** An expression with an alias, for `select`. */
export interface Column<Item = unknown, C extends Count = Count, Name = string> {
  /** Never present. */
  readonly "~column": readonly [Item, C, Name];
}

/** An expression with a direction, for `order`. */
export interface OrderKey {
  /** Never present. */
  readonly "~direction": "asc" | "desc";
}

/** What makes a column or an order key of an expression. */
export interface Labels<Item, C extends Count> {
  /** `x as name` */
  as<const Name extends string>(name: Name): Column<Item, C, Name>;
  /** `x asc` */
  asc(): OrderKey;
  /** `x desc` */
  desc(): OrderKey;
}

/** A body, which is evaluated on each item. It cannot use the `e` of an outer callback: d2path has no way to say that. */
export type Body<Item, Result = Operand> = (item: Expr<Item>) => Result;

/** A test, which is empty if a side is. */
export type Test = Expr<boolean, "none">;

/** A string, or an expression that gives one. */
export type Text = string | Typed<string> | Unchecked;

/** A number, or an expression that gives one or spells one. */
export type Numeric = number | Typed<number | string> | Unchecked;

/** The receiver of a method that needs items of a type. */
export type Needs<Item, Wanted, What extends string> = [Item & Wanted] extends [never]
  ? Mistake<`this method needs ${What}`>
  : unknown;

/** The operators of an expression. */
export interface Operators<Item, C extends Count> {
  /** `x = other` */
  eq(other: Comparable<Item>): Test;
  /** `x != other` */
  ne(other: Comparable<Item>): Test;
  /** `x < other` */
  lt(other: Comparable<Item>): Test;
  /** `x <= other` */
  lte(other: Comparable<Item>): Test;
  /** `x > other` */
  gt(other: Comparable<Item>): Test;
  /** `x >= other` */
  gte(other: Comparable<Item>): Test;
  /** `x ~ part`: holds it, in any case. */
  like(part: Text): Test;
  /** `x !~ part` */
  notLike(part: Text): Test;
  /** `x in [a, b]` */
  in(members: readonly Comparable<Item>[] | Typed): Test;
  /** `x contains member`. On one string it is a substring test. */
  has(member: Comparable<Item>): Test;
  /** `x is Type` */
  is(type: "Boolean" | "Integer" | "Decimal" | "String" | "Object" | Typed): Test;
  /** `x and a and b` */
  and(...others: (Typed | boolean)[]): Expr<boolean>;
  /** `x or a or b` */
  or(...others: (Typed | boolean)[]): Expr<boolean>;
  /** `x xor other` */
  xor(...others: (Typed | boolean)[]): Expr<boolean>;
  /** `x implies a implies b`, which groups to the right. */
  implies(...others: (Typed | boolean)[]): Expr<boolean>;
  /** `x + other`: a sum, or two strings joined. */
  plus<Other extends Numeric | string>(
    other: Other,
  ): Expr<[Item] extends [number] ? number : [ItemsOf<Other>] extends [number] ? number : string | number, "none">;
  /** `x - other` */
  minus(other: Numeric): Expr<number, "none">;
  /** `x * other` */
  times(other: Numeric): Expr<number, "none">;
  /** `x / other` */
  dividedBy(other: Numeric): Expr<number, "none">;
  /** `x div other`, cut toward zero. */
  div(other: Numeric): Expr<number, "none">;
  /** `x mod other`, with the sign of the divisor. */
  mod(other: Numeric): Expr<number, "none">;
  /** `-x` */
  negate(): Expr<number, C & "none">;
  /** `+x`: as a number. */
  unaryPlus(): Expr<number, C & "none">;
  /** `x[0]`: the item at a position, from the end if it is negative. */
  at(position: number): Expr<Item, "none">;
  /** `x["key"]` */
  at(key: string | Typed): AnyExpr;
}

/** The functions of a collection. */
export interface CollectionFunctions<Item, C extends Count> {
  /** `x.where(test)` */
  where(test: Body<Item>): Expr<Item, C | "none">;
  /** `x.select(body)` */
  select<Result extends Operand>(body: Body<Item, Result>): Expr<ItemsOf<Result>, Count>;
  /** `x.exists()` or `x.exists(test)` */
  exists(test?: Body<Item>): Expr<boolean>;
  /** `x.all(test)` */
  all(test: Body<Item>): Expr<boolean>;
  /** `x.empty()` */
  empty(): Expr<boolean>;
  /** `x.not()`, or `not(test)` on the focus. */
  not(test?: Typed | Body<Item>): Expr<boolean>;
  /** `iif(test, a, b)`, called on the focus. */
  iif<A extends Operand, B extends Operand = null>(
    test: Typed | boolean,
    whenTrue: A,
    whenFalse?: B,
  ): Expr<
    NonNullable<ItemsOf<A> | ItemsOf<B>>,
    A | B extends infer Each
      ? Each extends Typed<unknown, infer Own>
        ? Own
        : Each extends null
          ? "none"
          : never
      : never
  >;
  /** `x.first()` */
  first(): Expr<Item, C & "none">;
  /** `x.last()` */
  last(): Expr<Item, C & "none">;
  /** `x.tail()` */
  tail(): Expr<Item, Count>;
  /** `x.skip(n)` */
  skip(count: Numeric): Expr<Item, C | "none">;
  /** `x.take(n)` */
  take(count: Numeric): Expr<Item, C | "none">;
  /** `x.count()` or `count(of)` */
  count(of?: Typed | Body<Item>): Expr<number>;
  /** `x.distinct()` */
  distinct(): Expr<Item, C>;
  /** `x.isDistinct()` */
  isDistinct(): Expr<boolean>;
  /** `x.union(other)` */
  union<Other extends Operand>(other: Other): Expr<Item | NonNullable<ItemsOf<Other>>, C | "many">;
  /** `x.combine(other)` */
  combine<Other extends Operand>(other: Other): Expr<Item | NonNullable<ItemsOf<Other>>, C | "many">;
  /** `x.sum()` or `sum(of)`. Of nothing it is empty. */
  sum(of?: Numeric | Body<Item>): Expr<number, "none">;
  /** `x.min()` or `min(of)` */
  min(of?: Numeric | Body<Item>): Expr<number, "none">;
  /** `x.max()` or `max(of)` */
  max(of?: Numeric | Body<Item>): Expr<number, "none">;
  /** `x.avg()` or `avg(of)` */
  avg(of?: Numeric | Body<Item>): Expr<number, "none">;
  /** `x.join(separator)` */
  join(separator?: string): Expr<string>;
  /** `x.join(separator)`, which is empty unless the separator is one string. */
  join(separator: Text): Expr<string, "none">;
  /** `x.toString()` */
  toString(): Expr<string, C & "none">;
  /** `today()` */
  today(): Expr<string>;
  /** `now()` */
  now(): Expr<string>;
  /** `x.name(a, b)`: a function that the program defines, or that the host gives. */
  call(name: string, ...operands: Operand[]): AnyExpr;
}

/** The functions of one string or one number. `Empty` is `"none"` unless the input is sure to be exactly one. */
export interface ItemFunctions<Item, Empty extends Count, IsText = Needs<Item, string, "a string">> {
  /** `x.upper()` */
  upper(this: IsText): Expr<string, Empty>;
  /** `x.lower()` */
  lower(this: IsText): Expr<string, Empty>;
  /** `x.trim()` */
  trim(this: IsText): Expr<string, Empty>;
  /** `x.length()` */
  length(this: IsText): Expr<number, Empty>;
  /** `x.startsWith(prefix)` */
  startsWith(this: IsText, prefix: Text): Test;
  /** `x.endsWith(suffix)` */
  endsWith(this: IsText, suffix: Text): Test;
  /** `x.contains(part)`, a substring test. For the operator, see `has`. */
  contains(this: IsText, part: Text): Test;
  /** `x.indexOf(part)` */
  indexOf(this: IsText, part: Text): Expr<number, "none">;
  /** `x.substring(start, length)` */
  substring(this: IsText, start: Numeric, length?: Numeric): Expr<string, Empty>;
  /** `x.replace(sought, replacement)` */
  replace(this: IsText, sought: Text, replacement: Text): Expr<string, "none">;
  /** `x.split(separator)` */
  split(this: IsText, separator: Text): Expr<string, Count>;
  /** `x.toChars()` */
  toChars(this: IsText): Expr<string[], Empty>;
  /** `x.matches(pattern)` */
  matches(this: IsText, pattern: Text): Test;
  /** `x.abs()` */
  abs(): Expr<number, "none">;
  /** `x.toDecimal()` */
  toDecimal(): Expr<number, "none">;
  /** `x.toInteger()` */
  toInteger(): Expr<number, "none">;
  /** `x.round(places)` */
  round(places?: Numeric): Expr<number, "none">;
}

/** The methods of an expression. */
export interface Methods<in out Item, in out C extends Count, in out Name>
  extends Typed<Item, C, Name>,
    Labels<Item, C>,
    Operators<Item, C>,
    CollectionFunctions<Item, C>,
    ItemFunctions<Item, [C, Item] extends [never, string] ? never : "none"> {
  /** Applies a function to the expression. It adds no text itself. */
  pipe<Next>(steps: (expression: this) => Next): Next;
}
