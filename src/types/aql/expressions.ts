/** Paths, values and conditions. Throughout, `C` is a class and `P` the names of the parameters that are used. */
import type { Mistake } from "../loose.js";
import type { AttributesOf, ClassName, Constant, Declared } from "./model.js";

/** Something that may use parameters. */
export interface Uses<P extends string = string> {
  /** Never present. The names of the parameters. */
  readonly "~params": P;
}

/** The names of the parameters that something uses. */
export type ParamsOf<Given> = Given extends Uses ? Given["~params"] : never;

/** What can be a column or an argument. */
export interface Operand<C = unknown, P extends string = string> extends Uses<P> {
  /** Never present. The class of its values. */
  readonly "~class": C;
}

/** `$name` */
export interface Param<P extends string = string> extends Uses<P> {
  /** Never present. */
  readonly "~kind": "param";
}

/** A constant. */
export type Literal = string | number | bigint | boolean | Date | null;

/** What a value of a class can be compared with. */
export type Comparable<C> = [Constant<C>] extends [never]
  ? Mistake<"this object equals nothing: go on to an attribute of it, such as value">
  : Constant<C> | null | Operand | Param;

/** A condition, as far as its type goes. */
export interface Tested<P extends string = string> extends Uses<P> {
  /** Never present. */
  readonly "~kind": "condition";
}

/** A condition of WHERE, or of a predicate. */
export interface Condition<out P extends string = string> {
  /** Never present. The names of the parameters. */
  readonly "~params": P;
  /** Never present. */
  readonly "~kind": "condition";
  /** `x AND a AND b` */
  and<Others extends Tested[]>(...others: Others): Condition<P | Others[number]["~params"]>;
  /** `x OR a OR b` */
  or<Others extends Tested[]>(...others: Others): Condition<P | Others[number]["~params"]>;
  /** Applies a function to the condition. It adds no text itself. */
  pipe<Next>(steps: (condition: this) => Next): Next;
  /** `NOT x`. A predicate has none. */
  not(): Condition<P>;
}

/** The comparisons of a path or of a call. */
export interface Comparisons<in out C, out P extends string> {
  /** Never present. The names of the parameters. */
  readonly "~params": P;
  /** Never present. The class of its values. */
  readonly "~class": C;
  /** `x = other` */
  eq<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
  /** `x != other` */
  ne<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
  /** `x < other` */
  lt<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
  /** `x <= other` */
  lte<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
  /** `x > other` */
  gt<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
  /** `x >= other` */
  gte<Other extends Comparable<C>>(other: Other): Condition<P | ParamsOf<Other>>;
}

/** A path with a direction, for `orderBy`. */
export interface OrderKey<P extends string = string> extends Uses<P> {
  /** Never present. */
  readonly "~kind": "orderKey";
}

/** The methods of a path. */
export interface PathMethods<in out C, out P extends string> extends Comparisons<C, P> {
  /** `[at0001]`, `[at0001, 'name']` or `[archetype id]` */
  at<Id extends string | Param, Name extends string | Param = never>(
    id: Id,
    name?: Name,
  ): Path<C, P | ParamsOf<Id | Name>>;
  /** `[name/value = 'x' AND …]`: any predicate. It has no parentheses, so an `and` can hold no `or`. */
  where<Q extends string>(test: (node: Path<C>) => Tested<Q>): Path<C, P | Q>;
  /** Tells the compiler the class of the value. It adds no text, and tests nothing. */
  as<Narrow extends ClassName>(name: Narrow): Path<Narrow, P>;
  /** `/attribute`, for one that the Reference Model does not have here. */
  get(attribute: string): Path<"ANY", P>;
  /** `EXISTS x` */
  exists(): Condition<P>;
  /** `x LIKE 'a*'`, where `*` and `?` are the wildcards. */
  like<Pattern extends string | Param>(pattern: Pattern): Condition<P | ParamsOf<Pattern>>;
  /** `x MATCHES {a, b}`. An item may be a parameter that holds a list, `TERMINOLOGY(…)`, or a lone `uri(…)`. */
  matches<Item extends Literal | Param | Operand>(items: readonly Item[] | Item): Condition<P | ParamsOf<Item>>;
  /** `[x MATCHES {/pattern/}]`, only in a predicate. */
  matchesPattern(pattern: string): Condition<P>;
  /** Applies a function to the path. It adds no text itself. */
  pipe<Next>(steps: (path: this) => Next): Next;
  /** `x ASC` */
  asc(): OrderKey<P>;
  /** `x DESC` */
  desc(): OrderKey<P>;
}

/** A path to values of a class. A member is an attribute, and a call is a method. */
export type Path<C = "ANY", P extends string = never> = PathMethods<C, P> & {
  readonly [A in keyof AttributesOf<C>]: Path<Declared<AttributesOf<C>[A]>, P>;
};

/** An aggregate, which can only be a whole column. */
export interface Aggregate<C = unknown, P extends string = string> extends Uses<P> {
  /** Never present. The class of its values, or `"count"`, which is never null. */
  readonly "~aggregate": C;
}

/** A column with an alias. */
export interface Aliased<Value = unknown, Name extends string = string> extends Uses<ParamsOf<Value>> {
  /** Never present. */
  readonly "~aliased": readonly [Value, Name];
}
