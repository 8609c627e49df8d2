/**
 * Expressions. Throughout, `K` is the kind of a value and `V` its type in a result, `W` has an entry for each list
 * around it, `N` is its name as an item, and `R` tells what it reads.
 */
import type { Mistake } from "../loose.js";

/** The kinds of value. Integer, Decimal and Float are all `Number`. */
export type Kind = "Number" | "Text" | "Boolean" | "Date" | "Time" | "Timespan" | "Binary" | "Object";

/** The lists around a value, outermost first. An entry is `null` if that list may be null, and otherwise `never`. */
export type Lists = readonly unknown[];

/** What an expression reads: the row, the group's `objects` themselves, or neither. */
export type Reach = "row" | "objects" | "total";

/** A value inside its lists. */
export type Wrapped<V, W extends Lists> = W extends readonly [...infer Outer, infer Last]
  ? Wrapped<V[] | Last, Outer>
  : V;

/** The lists that an aggregate leaves. */
export type Popped<W extends Lists> = W extends readonly [...infer Outer, unknown] ? Outer : [];

/** What an aggregate reads. With no list to take, it runs over the rows. */
export type Aggregated<W extends Lists, R> = W extends readonly [] ? "total" : R extends "row" ? R : "total";

/** Null if the innermost list may be. */
export type NullList<W extends Lists> = W extends readonly [...unknown[], infer Last] ? Last : never;

/** What can be an item of a section. */
export interface Typed<out Out = unknown, out N = string, out R = Reach> {
  /** Never present. What it gives in a result. */
  readonly "~out": Out;
  /** Never present. */
  readonly "~name": N;
  /** Never present. */
  readonly "~reach": R;
}

/** An expression whose values are of a kind. */
export interface Of<out K> {
  /** Never present. */
  readonly "~kind": K;
}

/** An expression, a constant, or an array of these, which is a set. */
export type Operand = Of<Kind> | string | number | bigint | boolean | null | Date | readonly Operand[];

/** What a value of each kind can be compared with. */
export interface Comparable {
  /** A number. */
  Number: Of<"Number"> | number | bigint | null;
  /** Text. */
  Text: Of<"Text"> | string | null;
  /** A Boolean. */
  Boolean: Of<"Boolean"> | boolean | null;
  /** A Date, or text that spells one. */
  Date: Of<"Date" | "Text"> | Date | string | null;
  /** A Time, or text that spells one. */
  Time: Of<"Time" | "Text"> | string | null;
  /** A Timespan, or text that spells one. */
  Timespan: Of<"Timespan" | "Text"> | string | null;
  /** Bytes. */
  Binary: Of<"Binary"> | null;
  /** An object. */
  Object: Of<"Object"> | null;
}

/** `cs_` */
export interface Sensitivity {
  /** Whether case counts. */
  readonly caseSensitive?: boolean;
}

/** Where an ordering goes among the others. */
export interface Rank {
  /** `pos n` */
  readonly pos?: number;
  /** `priority n` */
  readonly priority?: number;
}

/** An item with a direction, for `orderBy`. */
export interface OrderKey<out N = string, out R = Reach> {
  /** Never present. */
  readonly "~order": N;
  /** Never present. */
  readonly "~reach": R;
}

/** What has a direction. */
export interface Ordered<out N, out R> {
  /** `x asc` */
  asc(rank?: Rank): OrderKey<N, R>;
  /** `x desc` */
  desc(rank?: Rank): OrderKey<N, R>;
}

/** `Name:= x`. Later callbacks have it as `row.Name`, of the type `As`. */
export interface Variable<out Out = unknown, out N = string, out R = Reach, out As = unknown>
  extends Typed<Out, N, R>,
    Ordered<N, R> {
  /** Never present. */
  readonly "~variable": As;
}

/** The receiver of a method that needs one value of some kinds. */
export type Needs<K, Wanted, What extends string, W extends Lists = []> = W extends readonly []
  ? K extends Wanted
    ? unknown
    : Mistake<`this method needs ${What}`>
  : Mistake<"this is a list: take one value of it first, with an aggregate such as any(), sum() or max()">;

/** The receiver of a method that needs one value. */
export type One<W extends Lists> = Needs<0, 0, "", W>;

/** A condition, which is never null. */
export type Test<N extends string, R> = Expr<"Boolean", boolean, [], N, R>;

/** What a function gives on each value. */
export type Mapped<K extends Kind, W extends Lists, N extends string, R> = Expr<
  K,
  (K extends "Number" ? number : K extends "Boolean" ? boolean : string) | null,
  W,
  N,
  R
>;

/** The kind of a sum or a difference. */
export type Added<K, Other, Alike> = K extends "Text"
  ? K
  : Other extends Of<"Number" | "Timespan"> | number | bigint | null
    ? K
    : Other extends Of<K> | Date
      ? Alike
      : Other extends Of<"Date" | "Time">
        ? Other["~kind"]
        : "Text";

/** The methods of every expression. */
export interface Common<in out K extends Kind, in out W extends Lists, in out N extends string, in out R>
  extends Of<K>,
    Ordered<N, R> {
  /** `x = other` */
  eq(other: Comparable[K] | readonly Comparable[K][], options?: Sensitivity): Test<N, R>;
  /** `x <> other` */
  ne(other: Comparable[K] | readonly Comparable[K][], options?: Sensitivity): Test<N, R>;
  /** `x in [a, b]` */
  in(set: Of<K> | readonly Comparable[K][], options?: Sensitivity): Test<N, R>;
  /** `x and a and b` */
  and(...others: Operand[]): Test<N, R>;
  /** `x or a or b` */
  or(...others: Operand[]): Test<N, R>;
  /** `not x` */
  not(): Test<N, R>;
  /** `isnull x` */
  isNull(): Test<N, R>;
  /** `x empty` */
  isEmpty(): Test<N, R>;
  /** `x not empty` */
  isNotEmpty(): Test<N, R>;
  /** `x.Count` */
  count(): Expr<"Number", number | NullList<W>, Popped<W>, `${N}Count`, Aggregated<W, R>>;
  /** `x.Any` */
  any(): Expr<"Boolean", boolean | NullList<W>, Popped<W>, `${N}Any`, Aggregated<W, R>>;
  /** `x.Empty` */
  empty(): Expr<"Boolean", boolean | NullList<W>, Popped<W>, `${N}Empty`, Aggregated<W, R>>;
  /** Applies a function to the expression. It adds no text itself. */
  pipe<Next>(steps: (expression: this) => Next): Next;
}

/** A scalar, or lists of them. A member is a name and a call is a method, so a property may have any name. */
export interface Expr<in out K extends Kind, in out V, in out W extends Lists, in out N extends string, in out R>
  extends Typed<Wrapped<V, W>, N, R>,
    Common<K, W, N, R> {
  /** `Name:= x` */
  as<const Name extends string>(name: Name): Variable<Wrapped<V, W>, Name, R, Expr<K, V, W, Name, R>>;
  /** `x < other` */
  lt(this: One<W>, other: Comparable[K], options?: Sensitivity): Test<N, R>;
  /** `x <= other` */
  lte(this: One<W>, other: Comparable[K], options?: Sensitivity): Test<N, R>;
  /** `x > other` */
  gt(this: One<W>, other: Comparable[K], options?: Sensitivity): Test<N, R>;
  /** `x >= other` */
  gte(this: One<W>, other: Comparable[K], options?: Sensitivity): Test<N, R>;
  /** `x contains part` */
  contains(this: One<W>, part: Comparable["Text"], options?: Sensitivity): Test<N, R>;
  /** `x beginswith part` */
  beginsWith(this: One<W>, part: Comparable["Text"], options?: Sensitivity): Test<N, R>;
  /** `x endswith part` */
  endsWith(this: One<W>, part: Comparable["Text"], options?: Sensitivity): Test<N, R>;
  /** `x like pattern` */
  like(this: One<W>, pattern: Comparable["Text"], options?: Sensitivity): Test<N, R>;
  /** `x matchesregex pattern` */
  matchesRegex(this: One<W>, pattern: Comparable["Text"], options?: Sensitivity): Test<N, R>;
  /** `x matches words` */
  matches(words: Comparable["Text" | "Number"], options?: Sensitivity): Test<N, R>;
  /** `x ?? other` */
  orElse<Other extends Comparable[K]>(
    other: Other,
  ): Expr<K, Other extends Of<Kind> | null ? V : W extends readonly [] ? NonNullable<V> : V, W, N, R>;
  /** `x + other` */
  plus<Other extends Operand>(other: Other): Mapped<Added<K, Other, "Text"> & Kind, W, N, R>;
  /** `x - other` */
  minus<Other extends Operand>(other: Other): Mapped<Added<K, Other, "Timespan"> & Kind, W, N, R>;
  /** `x * other` */
  times(this: Needs<K, "Number", "a number", W>, other: Comparable["Number"]): Mapped<K, W, N, R>;
  /** `x / other` */
  dividedBy(this: Needs<K, "Number", "a number", W>, other: Comparable["Number"]): Mapped<K, W, N, R>;
  /** `x % other` */
  mod(this: Needs<K, "Number", "a number", W>, other: Comparable["Number"]): Mapped<K, W, N, R>;
  /** `-x` */
  negate(this: Needs<K, "Number" | "Timespan", "a number or a Timespan", W>): this;
  /** `x formattedas format` */
  formattedAs(this: One<W>, format: Comparable["Text"]): Mapped<"Text", W, N, R>;
  /** `x[position]` */
  at(position: Comparable["Number"]): Expr<K, V | null, Popped<W>, N, R>;
  /** `x.First` */
  first(): Expr<K, V | null, Popped<W>, `${N}First`, Aggregated<W, R>>;
  /** `x.Last` */
  last(): Expr<K, V | null, Popped<W>, `${N}Last`, Aggregated<W, R>>;
  /** `x.Min` */
  min(): Expr<K, V | null, Popped<W>, `${N}Min`, Aggregated<W, R>>;
  /** `x.Max` */
  max(): Expr<K, V | null, Popped<W>, `${N}Max`, Aggregated<W, R>>;
  /** `x.Sum` */
  sum(this: Needs<K, "Number" | "Timespan", "numbers or Timespans">): Mapped<K, Popped<W>, `${N}Sum`, Aggregated<W, R>>;
  /** `x.Average` */
  average(
    this: Needs<K, "Number" | "Timespan", "numbers or Timespans">,
  ): Mapped<K, Popped<W>, `${N}Average`, Aggregated<W, R>>;
  /** `x.Median` */
  median(
    this: Needs<K, "Number" | "Timespan", "numbers or Timespans">,
  ): Mapped<K, Popped<W>, `${N}Median`, Aggregated<W, R>>;
  /** `x.Round(digits)` */
  round(digits?: Comparable["Number"]): Mapped<"Number", W, `${N}Round`, R>;
  /** `x.Abs` */
  abs(): Mapped<"Number", W, `${N}Abs`, R>;
  /** `x.Floor` */
  floor(): Mapped<"Number", W, `${N}Floor`, R>;
  /** `x.Ceil` */
  ceil(): Mapped<"Number", W, `${N}Ceil`, R>;
  /** `x.IsNaN` */
  isNaN(): Mapped<"Boolean", W, `${N}IsNaN`, R>;
  /** `x.IsInf` */
  isInf(): Mapped<"Boolean", W, `${N}IsInf`, R>;
  /** `x.Year` */
  year(this: Needs<K, "Date" | "Timespan" | "Text", "a Date or a Timespan">): Mapped<"Number", W, `${N}Year`, R>;
  /** `x.Month` */
  month(this: Needs<K, "Date" | "Timespan" | "Text", "a Date or a Timespan">): Mapped<"Number", W, `${N}Month`, R>;
  /** `x.Day` */
  day(this: Needs<K, "Date" | "Timespan" | "Text", "a Date or a Timespan">): Mapped<"Number", W, `${N}Day`, R>;
  /** `x.Date` */
  date(): Mapped<"Date", W, `${N}Date`, R>;
  /** `x.Time` */
  time(): Mapped<"Time", W, `${N}Time`, R>;
  /** `x.Timespan` */
  timespan(): Mapped<"Timespan", W, `${N}Timespan`, R>;
  /** `x.Years` */
  years(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Years`, R>;
  /** `x.Months` */
  months(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Months`, R>;
  /** `x.Weeks` */
  weeks(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Weeks`, R>;
  /** `x.Days` */
  days(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Days`, R>;
  /** `x.Hours` */
  hours(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Hours`, R>;
  /** `x.Minutes` */
  minutes(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Minutes`, R>;
  /** `x.Seconds` */
  seconds(this: Needs<K, "Timespan" | "Text", "a Timespan">): Mapped<"Number", W, `${N}Seconds`, R>;
  /** `x.SubString(start, length)` */
  subString(start: Comparable["Number"], length?: Comparable["Number"]): Mapped<"Text", W, `${N}SubString`, R>;
  /** `x.Pos(search)` */
  pos(search: Comparable["Text"]): Mapped<"Number", W, `${N}Pos`, R>;
  /** `x.Int` */
  int(): Mapped<"Number", W, `${N}Int`, R>;
  /** `x.Decimal` */
  decimal(): Mapped<"Number", W, `${N}Decimal`, R>;
  /** `x.Float` */
  float(): Mapped<"Number", W, `${N}Float`, R>;
  /** `x.Text` */
  text(): Mapped<"Text", W, `${N}Text`, R>;
}
