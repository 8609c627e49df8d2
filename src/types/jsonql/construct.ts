/** Constructs, and the results that their patterns make. */
import type { Ast, Scalar } from "../../ast/jsonql/nodes.js";
import type { Json, JsonObject } from "../../core/json.js";
import type { Flat } from "../loose.js";
import type { Expr, Gives, Listed, Modifiers, Operand, OrderKey, Subject } from "./expression.js";

/** What can be the value of an item. */
export type ItemValue = Gives | Scalar;

/** `key : value`, where the key is computed. */
export interface Pair {
  /** Never present. */
  readonly "~pair": true;
}

/** The pattern of an object: its items by key, or a list of such objects, pairs and `all`. */
export type ObjectPattern =
  Readonly<Record<string, ItemValue>> | readonly (Readonly<Record<string, ItemValue>> | Pair | Gives)[];

/** The clauses that change what a pattern gives. */
export type Mode = "grouped" | "deep" | "merged";

/**
 * What an item gives. In a group it gathers over the members. Under DEPTH a reference is an object, in nested
 * constructs too.
 */
export type Shaped<Given, M extends Mode> = string extends keyof Given
  ? Json
  : Given extends Gives<infer Out, infer Item>
    ? "deep" extends M
      ? [Item, Out] extends [never, Scalar]
        ? Out
        : Given extends Record<"~listed", true>
          ? Json[]
          : Json
      : "grouped" extends M
        ? [Item] extends [never]
          ? Out
          : Given extends Record<"~listed", true>
            ? Listed<Item | Item[]> | Out
            : Out | Item | Item[] | null
        : Out
    : Given;

/** One row of a construct of the kind `K`. */
export type Row<K, P, M extends Mode> = K extends "value"
  ? Shaped<P, M>
  : P extends readonly unknown[]
    ? K extends "object"
      ? JsonObject
      : [Extract<P[number], Record<"~all", true>>] extends [never]
        ? "merged" extends M
          ? Shaped<P[number], M>[]
          : { -readonly [I in keyof P]: Shaped<P[I], M> }
        : Json[]
    : Flat<
        {
          -readonly [Key in keyof P as P[Key] extends Record<"~omitted", true>
            ? never
            : "merged" extends M
              ? never
              : Key]: Shaped<P[Key], M>;
        } & {
          -readonly [Key in keyof P as P[Key] extends Record<"~omitted", true>
            ? Key
            : "merged" extends M
              ? Key
              : never]?: Shaped<P[Key], M>;
        }
      >;

/** A dictionary of NAMEMAP. */
export interface NameMap {
  /** An entry, such as `propertypatterns`. */
  readonly [key: string]: string | NameMap;
}

/**
 * A construct of the kind `K` on subjects of the type `S`, with the pattern `P`. Nested in another, it gives its rows
 * collapsed. A builder never changes: each method gives a new one.
 */
export interface Builder<in out K, in out S, in out P, in out M extends Mode = never>
  extends Modifiers<Row<K, P, M> | ("merged" extends M ? never : Row<K, P, M>[]) | null, never> {
  /** The query. */
  readonly ast: Ast;
  /** Never present. */
  readonly "~row": Row<K, P, M>;
  /** `?label`. A subject that a nested callback uses gets a label without this. */
  as(label: string): this;
  /** `WHERE(condition)`. A further one is joined by `and`. */
  where(condition: (subject: Subject<S>) => Operand): this;
  /** `GROUPBY(a, b)` */
  groupBy(keys: (subject: Subject<S>) => Operand | readonly Operand[]): Builder<K, S, P, M | "grouped">;
  /** `ORDERBY(a, b DESC)`. Further keys go after those that are there. */
  orderBy(keys: (subject: Subject<S>) => Operand | OrderKey | readonly (Operand | OrderKey)[]): this;
  /** `LIMIT n` */
  limit(count: number): this;
  /** `OFFSET n` */
  offset(count: number): this;
  /** `DEPTH n`: references are written out, so many deep. */
  depth(count: number): Builder<K, S, P, M | "deep">;
  /** `MERGEALL` */
  mergeAll(): Builder<K, S, P, M | "merged">;
  /** `NAMEMAP = {…}` */
  nameMap(dictionary: NameMap): this;
  /** Applies a function to the builder, so that a run of clauses can be named and used again. */
  pipe<Next>(steps: (query: this) => Next): Next;
  /** The canonical text. */
  toString(): string;
}

/** `{condition}`, which stands for the id of an object that meets it. */
export interface Join extends Expr<string | string[] | null, string, true> {
  /** `{?label, condition}` */
  as(label: string): Join;
}

/** The result of a query: a builder, an AST or text. */
export type ValueOf<Q> = Q extends Record<"~row", infer Each> ? Each[] : Json[];
