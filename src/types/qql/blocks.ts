/**
 * Objects and their blocks. `M` is the model's classes and `C` the name of one; `S` is the object that is selected, or
 * `never`; `X` holds the block's variables; `G` is the object of its grouping expressions, or `never`; and `At` tells
 * where the block stands.
 */
import type { Ast } from "../../ast/qql/nodes.js";
import type { Flat, Mistake } from "../loose.js";
import type {
  Aggregated,
  Common,
  Comparable,
  Expr,
  Lists,
  Of,
  Operand,
  Ordered,
  OrderKey,
  Popped,
  Reach,
  Test,
  Typed,
  Variable,
  Wrapped,
} from "./expression.js";
import type { Declared, Default, KeyOf, KindOf, Loaded, Loadgroup, PropertyValue } from "./members.js";
import type { AnyExpr } from "./untyped.js";

/** Where some objects stand in an expression. */
export interface Site<
  out Z = unknown,
  out W extends Lists = Lists,
  out N extends string = string,
  out R = unknown,
  out L extends string = string,
> {
  /** Null if an object may be. */
  readonly absent: Z;
  /** The lists around them. */
  readonly lists: W;
  /** Their name as an item. */
  readonly name: N;
  /** What they read. */
  readonly reach: R;
  /** The name of their relation, which `objects` takes. */
  readonly relation: L;
}

/** The site of a whole query. */
export interface Top extends Site<never, [never], "", "top", "Objects"> {}

/** A macro or loadgroup, which stands for its members. */
export interface Spread<out S = unknown> extends Ordered<string, "total">, Of<never> {
  /** Never present. */
  readonly "~spread": S;
  /** Never present. */
  readonly "~reach": "total";
  /** `macro - a - b` */
  minus<const I extends readonly Typed[]>(...members: I): Spread<Omit<S, I[number]["~name"]>>;
  /** `macro matches words` */
  matches(words: Comparable["Text" | "Number"]): Test<"", "row">;
}

/** What can be selected. */
export type Selectable = Typed | Spread;

/** The object that some items make. */
export type Selected<I> = {
  [E in I as E extends { readonly "~name": infer N extends string } ? (N extends "" ? "Value" : N) : never]: E["~out" &
    keyof E];
} & ((I extends { readonly "~spread": infer S } ? (members: S) => void : never) extends (members: infer All) => void
  ? All
  : never);

/** The variables among some items. */
export type Variables<I> = {
  readonly [E in I as E extends { readonly "~variable": unknown; readonly "~name": infer N extends string }
    ? N
    : never]: E["~variable" & keyof E];
};

/** In a grouping query, refuses an item that reads a member other than in an aggregate or as a grouping expression. */
export type Grouped<I, G> = [G] extends [never]
  ? unknown
  : [Ungrouped<I, G>] extends [never]
    ? unknown
    : Mistake<`${Ungrouped<I, G>} differs between the members of a group: add it to groupBy, or use an aggregate`>;

/** The names of the items that are not grouped. The path behind a variable is not known, so a variable passes. */
export type Ungrouped<I, G> =
  I extends Record<"~variable", unknown>
    ? never
    : I extends Record<"~reach", "row">
      ? Exclude<I[("~name" | "~order") & keyof I] & string, `${keyof G & string}${string}`>
      : never;

/** One item, or a list of them. */
export type Some<I> = I | readonly I[];

/** The members of objects. */
export type Members<M, C, Z, W extends Lists, N extends string, R> = {
  readonly [Name in keyof Declared<M, C, "properties"> & string]: Expr<
    KindOf<Declared<M, C, "properties">[Name]>,
    PropertyValue<M, C, Name, Declared<M, C, "properties">[Name]> | Z,
    W,
    `${N}${Name}`,
    R
  >;
} & {
  readonly [Name in keyof Declared<M, C, "relations"> & string]: Declared<M, C, "relations">[Name] extends {
    readonly many: infer Target;
  }
    ? Objects<M, Target, never, unknown, never, Site<never, [...W, Z], `${N}${Name}`, R, Name>>
    : Objects<
        M,
        Declared<M, C, "relations">[Name]["one" & keyof Declared<M, C, "relations">[Name]],
        never,
        unknown,
        never,
        Site<null, W, `${N}${Name}`, R, Name>
      >;
};

/** The methods of the row that a callback gets. */
export interface RowMethods<in out M, in out C, in out G, in out L extends string> extends Of<"Object"> {
  /** `default` */
  default(): Spread<[G] extends [never] ? Default<M, C> : G>;
  /** `properties` */
  properties(): Spread<Loaded<M, C, keyof Declared<M, C, "properties">>>;
  /** `all` */
  all(): Spread<Loaded<M, C, keyof Declared<M, C, "properties"> | keyof Declared<M, C, "relations">>>;
  /** `primary` */
  primary(): Spread<Loaded<M, C, KeyOf<M, C>>>;
  /** `loadgroup Name` */
  loadgroup<const Name extends keyof Declared<M, C, "loadgroups"> & string>(
    name: Name,
  ): Spread<Loaded<M, C, Loadgroup<M, C, Name>>>;
  /** `Count`: of the rows, or of a group's members. */
  count(): Expr<"Number", number, [], "Count", "total">;
  /** `objects`: a group's members. */
  objects(
    this: [G] extends [never] ? Mistake<"only a grouping query has objects: call groupBy first"> : unknown,
  ): Objects<M, C, never, unknown, never, Site<never, [never], L, "objects", L>>;
  /** `empty`, as a condition of a selected relation: keeps the parents that have no such rows. */
  isEmpty(): Typed<boolean, "", "total">;
  /** `not empty`, as a condition of a selected relation: keeps the parents that have some. */
  isNotEmpty(): Typed<boolean, "", "total">;
  /** `current`, with no types and every method. */
  current(): AnyExpr;
}

/** What a callback gets. The row of an outer callback may be used too, and is reached by `predecessor`. */
export type Row<M, C, X = unknown, G = never, L extends string = "Objects"> = RowMethods<M, C, G, L> &
  X &
  ([keyof X] extends [never]
    ? Members<M, C, never, [], "", "row">
    : Omit<Members<M, C, never, [], "", "row">, keyof X>);

/** One element of a block's result. */
export type Element<M, C, S, G> = [S] extends [never] ? ([G] extends [never] ? Default<M, C> : G) : S;

/** The builder after a section. */
export type Next<M, C, S, X, G, At extends Site> = At extends Top ? Builder<M, C, S, X, G> : Objects<M, C, S, X, G, At>;

/** The sections of a block. Each may be called again, and adds to what is there. */
export interface Sections<in out M, in out C, in out S, in out X, in out G, in out At extends Site> {
  /** `select { a; b }` */
  select<I extends Selectable>(
    items: (row: NoInfer<Row<M, C, X, G, At["relation"]>>) => Some<I> & NoInfer<Grouped<I, G>>,
  ): Next<
    M,
    C,
    Flat<([S] extends [never] ? (I["~reach"] extends "objects" ? G : unknown) : S) & Selected<I>>,
    X & Variables<I>,
    G,
    At
  >;
  /** `var { a:= x; b:= y }` */
  let<I extends Variable>(
    variables: (row: NoInfer<Row<M, C, X, G, At["relation"]>>) => Some<I>,
  ): Next<M, C, S, X & Variables<I>, G, At>;
  /** `where { a; b }` */
  where(conditions: (row: Row<M, C, X>) => Some<Typed>): this;
  /** `group … { groupby { a; b } }`. Call it before `select`. */
  groupBy<I extends Selectable>(
    keys: (row: NoInfer<Row<M, C, X>>) => Some<I>,
  ): Next<M, C, S, X & Variables<I>, Flat<([G] extends [never] ? unknown : G) & Selected<I>>, At>;
  /** `having { a; b }` */
  having<I extends Typed>(
    this: [G] extends [never] ? Mistake<"having filters groups: call groupBy first"> : unknown,
    conditions: (row: NoInfer<Row<M, C, X, G, At["relation"]>>) => Some<I> & NoInfer<Grouped<I, G>>,
  ): this;
  /** `orderby { a; b desc }`. With no keys, the order is that of the primary key. */
  orderBy<I extends Selectable | OrderKey>(
    keys?: (row: NoInfer<Row<M, C, X, G, At["relation"]>>) => Some<I> & NoInfer<Grouped<I, G>>,
  ): this;
  /** `distinct { a; b }`. With no keys, the selected items must differ. */
  distinct(keys?: (row: Row<M, C, X>) => Some<Selectable>): this;
  /** `limit n` */
  limit(count: number | AnyExpr): this;
  /** `offset n` */
  offset(count: number | AnyExpr): this;
}

/** A query on a class. A builder never changes: each method gives a new one. */
export interface Builder<in out M, in out C, in out S = never, in out X = unknown, in out G = never>
  extends Sections<M, C, S, X, G, Top> {
  /** The query. */
  readonly ast: Ast;
  /** Never present. */
  readonly "~element": Element<M, C, S, G>;
  /** Applies a function to the builder, so that a run of sections can be named and used again. */
  pipe<Result>(steps: (query: this) => Result): Result;
  /** The canonical text. */
  toString(): string;
}

/** One of some objects. */
export type Picked<M, C, S, G, At extends Site, Name extends string, R> = Objects<
  M,
  C,
  S,
  unknown,
  G,
  Site<null, Popped<At["lists"]>, `${At["name"]}${Name}`, R, At["relation"]>
>;

/** The methods of a relation. */
export interface ObjectMethods<in out M, in out C, in out S, in out X, in out G, in out At extends Site>
  extends Sections<M, C, S, X, G, At>,
    Common<"Object", At["lists"], At["name"], At["reach"]> {
  /** Never present. */
  readonly "~out": Wrapped<Element<M, C, S, G> | At["absent"], At["lists"]>;
  /** Never present. */
  readonly "~name": At["name"];
  /** Never present. */
  readonly "~reach": At["reach"] & Reach;
  /** `Name:= x` */
  as<const Name extends string>(
    name: Name,
  ): Variable<
    this["~out"],
    Name,
    this["~reach"],
    Objects<M, C, S, unknown, G, Site<At["absent"], At["lists"], Name, At["reach"], Name>>
  >;
  /** `x.First` */
  first(): Picked<M, C, S, G, At, "First", Aggregated<At["lists"], At["reach"]>>;
  /** `x.Last` */
  last(): Picked<M, C, S, G, At, "Last", Aggregated<At["lists"], At["reach"]>>;
  /** `x[position]` */
  at(position: Operand): Picked<M, C, S, G, At, "", At["reach"]>;
}

/** A relation: an object, or lists of them. */
export type Objects<M, C, S, X, G, At extends Site> = ObjectMethods<M, C, S, X, G, At> &
  ([G] extends [never]
    ? Members<M, C, At["absent"], At["lists"], At["name"], At["reach"] extends "row" ? "row" : "total">
    : unknown);

/** A builder for each class. */
export type Classes<M> = { readonly [C in keyof M]: Builder<M, C> };

/** The result of a query: a builder, an AST or text. */
export type ValueOf<Q> = Q extends Record<"~element", infer Each> ? Each[] : Value;

/** A result: an object for each row or group. */
export type Value = Record<string, unknown>[];
