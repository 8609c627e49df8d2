/** Expressions. Throughout, `Out` is what one gives as an item, `Item` is one of its values, and `Many` says if it may have several. */
import type { Scalar } from "../../ast/jsonql/nodes.js";
import type { Json } from "../../core/json.js";
import type { Loose, Mistake } from "../loose.js";

/** The id of an object of the type `Target`, through which a path can go on. */
export type Ref<Target> = string & Pointing<Target>;

/** The mark of a {@link Ref}. */
export interface Pointing<out Target> {
  /** Never present. */
  readonly "~target"?: Target;
}

/** What can be the value of an item. */
export interface Gives<Out = unknown, Item = unknown> {
  /** Never present. What it gives. */
  readonly "~out": Out;
  /** Never present. One of its values, or `never` for an aggregate, which a group does not gather. */
  readonly "~item": Item;
}

/** An expression, as far as its type goes. */
export interface Typed<Out = unknown, Item = unknown, Many extends boolean = boolean> extends Gives<Out, Item> {
  /** Never present. */
  readonly "~many": Many;
}

/** An expression or a constant. */
export type Operand = Typed | Scalar;

/** Whether an operand may have several values. */
export type ManyOf<Given> = Given extends Typed ? Given["~many"] : false;

/** One value of an expression. That of an aggregate is what it gives. */
export type OneOf<Out, Item> = [Item] extends [never] ? Out : Item;

/** One value of an operand. */
export type ItemOf<Given> = Given extends Typed
  ? string extends keyof Given
    ? Json
    : OneOf<Given["~out"], Given["~item"]>
  : Given;

/** An expression that is computed for each value of its operands, and collapsed. */
export type Computed<Item, Many extends boolean> = Expr<Item | (true extends Many ? Item[] | null : never), Item, Many>;

/** What a value can be compared with. Equality is strict, so a number is never a string. */
export type Comparable<Item> =
  | Typed
  | null
  | (Json extends Item
      ? Scalar
      : Item extends string
        ? string extends Item
          ? string
          : Item
        : Item extends number
          ? number
          : Item extends boolean
            ? boolean
            : never);

/** `[x]`: null is `[]`, a list stays, and anything else is wrapped. */
export type Listed<Out> = Json extends Out
  ? Json[]
  :
      | (Out extends readonly unknown[] ? Out : Out extends null ? never : Out[])
      | ([Extract<Out, readonly [unknown, ...unknown[]]>] extends [never] ? never : []);

/** An item that `omitnull` drops when it is null. */
export interface Omitted<Out, Item> extends Gives<Out, Item> {
  /** Never present. */
  readonly "~omitted": true;
  /** `omitnull 'key' : [x]` */
  forceList(): Omitted<Listed<Out>, Item> & Record<"~listed", true>;
}

/** What can be said of the value of a pair. */
export interface Modifiers<Out, Item> extends Gives<Out, Item> {
  /** `omitnull 'key' : x`: the key is left out when the value is null, and its properties need not be there. */
  omitNull(): Omitted<NonNullable<Out>, Item>;
  /** `'key' : [x]`: always a list. */
  forceList(): Gives<Listed<Out>, Item> & Record<"~listed", true>;
}

/** An expression with a direction, for `orderBy`. */
export interface OrderKey {
  /** Never present. */
  readonly "~direction": "asc" | "desc";
}

/** An aggregate, which folds the values of a group, or of all the rows. */
export type Aggregate<Out> = Expr<Out, never, false>;

/** The receiver of a method that needs strings. */
export type NeedsText<Item> = [Item] extends [never]
  ? unknown
  : [Item & string] extends [never]
    ? Mistake<"this method needs a string: call string() first">
    : unknown;

/** The methods of an expression. */
export interface Expr<in out Out = Json, in out Item = Out, in out Many extends boolean = boolean>
  extends Typed<Out, Item, Many>,
    Modifiers<Out, Item> {
  /** `x = other` */
  eq<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x != other`: some value differs. */
  ne<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x < other` */
  lt<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x <= other` */
  lte<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x > other` */
  gt<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x >= other` */
  gte<O extends Comparable<OneOf<Out, Item>>>(other: O): Computed<boolean, Many | ManyOf<O>>;
  /** `x in (a, b)`. Each item gives all its values. */
  in(items: Typed | readonly Comparable<OneOf<Out, Item>>[]): Computed<boolean, Many>;
  /** `x not in (a, b)` */
  notIn(items: Typed | readonly Comparable<OneOf<Out, Item>>[]): Computed<boolean, Many>;
  /** `x and a and b` */
  and<O extends Operand[]>(...others: O): Computed<ItemOf<O[number]> | false, Many | ManyOf<O[number]>>;
  /** `x or a or b`: the first that is true, or else the last. */
  or<O extends Operand[]>(...others: O): Computed<ItemOf<this | O[number]>, Many | ManyOf<O[number]>>;
  /** `not x`. Of a bare property in a condition, it tests absence. */
  not(): Computed<boolean, Many>;
  /** `maybe x`: a property that is null when it is missing, or a condition that is an outer join. */
  maybe(): Expr<Out | null, Item | null, Many>;
  /** `x + other` */
  plus<O extends Operand>(other: O): Computed<number | null, Many | ManyOf<O>>;
  /** `x - other` */
  minus<O extends Operand>(other: O): Computed<number | null, Many | ManyOf<O>>;
  /** `x * other` */
  times<O extends Operand>(other: O): Computed<number | null, Many | ManyOf<O>>;
  /** `x / other` */
  dividedBy<O extends Operand>(other: O): Computed<number | null, Many | ManyOf<O>>;
  /** `x % other`, with the sign of the divisor. */
  mod<O extends Operand>(other: O): Computed<number | null, Many | ManyOf<O>>;
  /** `-x` */
  negate(): Computed<number | null, Many>;
  /** `number(x)` */
  number(): Computed<number | null, Many>;
  /** `string(x)` */
  string(): Computed<string | null, Many>;
  /** `ref(x)` */
  ref(): Computed<string | null, Many>;
  /** `bool(x)` */
  bool(): Computed<boolean | null, Many>;
  /** `upper(x)` */
  upper(this: NeedsText<Item>): Computed<string | null, Many>;
  /** `lower(x)` */
  lower(this: NeedsText<Item>): Computed<string | null, Many>;
  /** `trim(x, characters)` */
  trim<O extends Operand = never>(characters?: O): Computed<string | null, Many | ManyOf<O>>;
  /** `ltrim(x, characters)` */
  ltrim<O extends Operand = never>(characters?: O): Computed<string | null, Many | ManyOf<O>>;
  /** `rtrim(x, characters)` */
  rtrim<O extends Operand = never>(characters?: O): Computed<string | null, Many | ManyOf<O>>;
  /** `isref(x)` */
  isref(): Computed<boolean | null, Many>;
  /** `isbnode(x)` */
  isbnode(): Computed<boolean | null, Many>;
  /** `follow(x, property, skipStart, endsOnly)`: the ids that steps along a property reach. */
  follow(property: string, skipStart?: Operand, endsOnly?: Operand): Computed<string, true>;
  /** `rfollow(x, property, skipStart, endsOnly)`: the same, against the property. */
  rfollow(property: string, skipStart?: Operand, endsOnly?: Operand): Computed<string, true>;
  /** `count(x)` */
  count(): Aggregate<number>;
  /** `sum(x)`, which is null for no values. */
  sum(): Aggregate<number | null>;
  /** `total(x)`, which is 0 for no values. */
  total(): Aggregate<number>;
  /** `avg(x)` */
  avg(): Aggregate<number | null>;
  /** `min(x)` */
  min(): Aggregate<Item | null>;
  /** `max(x)` */
  max(): Aggregate<Item | null>;
  /** `x.<name>`: a property by its name, even one that is named `id`. */
  get(name: string): AnyExpr;
  /** `x ASC` */
  asc(): OrderKey;
  /** `x DESC` */
  desc(): OrderKey;
  /** Applies a function to the expression. It adds no text itself. */
  pipe<Next>(steps: (expression: this) => Next): Next;
}

/** The methods of {@link AnyExpr}. */
export type AnyMethods = Record<
  Exclude<keyof Expr, keyof Modifiers<0, 0> | keyof Typed | "asc" | "desc" | "pipe">,
  (...operands: (Operand | readonly Operand[])[]) => AnyExpr
> &
  Typed<Json, Json> &
  Pick<Expr, keyof Modifiers<0, 0> | "asc" | "desc"> & {
    /** Applies a function to the expression. It adds no text itself. */
    pipe<Next>(steps: (expression: AnyExpr) => Next): Next;
  };

/** An expression on data of no known type. It has every property, and its methods take anything. */
export interface AnyExpr extends Loose<AnyMethods, AnyExpr> {
  /** `x.property` */
  readonly [property: string]: AnyExpr;
}

/** One value of a stored property. */
export type ValueIn<Stored> = Stored extends readonly (infer Each)[] ? Each : Exclude<Stored, undefined>;

/** An inner object that has an id comes out as that id, however deep it lies. */
export type Written<Stored> = Stored extends Scalar
  ? Stored
  : Stored extends readonly (infer Each)[]
    ? Written<Each>[]
    : Stored extends Record<"id", unknown>
      ? string
      : Stored extends object
        ? string extends keyof Stored
          ? Stored
          : { [Name in keyof Stored]: Written<Stored[Name]> }
        : Exclude<Stored, undefined>;

/** The object that a value leads to. */
export type Target<Value> = Value extends string
  ? "~target" extends keyof Value
    ? NonNullable<Value["~target" & keyof Value]>
    : never
  : Extract<Value, object>;

/** Whether a stored property may be a list. */
export type IsList<Stored> = Stored extends readonly unknown[] ? true : false;

/** The steps that a path can take from some objects. */
export type Steps<Owner, Many extends boolean> = [Owner] extends [never]
  ? unknown
  : {
      readonly [Name in keyof Owner | "id"]-?: Name extends Exclude<keyof Owner, "id">
        ? Computed<Written<ValueIn<Owner[Name]>>, Many | IsList<Owner[Name]>> &
            Steps<Target<ValueIn<Owner[Name]>>, Many | IsList<Owner[Name]>>
        : Computed<string, Many>;
    };

/** The properties of a subject. */
export type Properties<S> = Json extends S
  ? AnyExpr
  : Expr<string, string, false> & {
      readonly [Name in keyof S | "id"]-?: Name extends Exclude<keyof S, "id">
        ? Expr<Written<S[Name]>, Written<ValueIn<S[Name]>>, IsList<S[Name]>> &
            Steps<Target<ValueIn<S[Name]>>, IsList<S[Name]>>
        : Expr<string, string, false>;
    };

/** What a callback gets: an object of the type `S`. A member is a property, and a call is a method. As a value it is its id. */
export type Subject<S = Json> = Properties<S> & Record<"~subject", S>;

/** The subject for `S`, which is a type of object or is inferred as a subject itself. Inferring through one is costly. */
export type SubjectFor<S> = [S] extends [Record<"~subject", unknown>] ? S : NoInfer<Subject<S>>;

/** The type of object for such an `S`. */
export type ObjectOf<S> = [S] extends [Record<"~subject", unknown>] ? S["~subject"] : S;
