/** The states of a builder. Throughout, `V` gives the class of each variable, and `P` the parameters that are used. */
import type { Ast } from "../../ast/aql/nodes.js";
import type { Json } from "../../core/json.js";
import type {
  Aggregate,
  Aliased,
  Literal,
  Operand,
  OrderKey,
  Param,
  ParamsOf,
  Path,
  Tested,
  Uses,
} from "./expressions.js";
import type { ClassName, Stored } from "./model.js";

/** What follows FROM or CONTAINS. */
export interface Containment<out V = unknown, out P extends string = string> extends Uses<P> {
  /** Never present. */
  readonly "~variables": V;
  /** `… CONTAINS inner`, on the last class of the chain. */
  contains<W, Q extends string>(inner: Containment<W, Q>): Containment<V & W, P | Q>;
  /** `… NOT CONTAINS inner`, on the last class of the chain. */
  notContains<W, Q extends string>(inner: Containment<W, Q>): Containment<V & W, P | Q>;
  /** `x AND other` */
  and<W, Q extends string>(other: Containment<W, Q>): Containment<V & W, P | Q>;
  /** `x OR other` */
  or<W, Q extends string>(other: Containment<W, Q>): Containment<V & W, P | Q>;
  /** Applies a function to the builder. It adds no text itself. */
  pipe<Next>(steps: (containment: this) => Next): Next;
}

/** One class of FROM. */
export interface ClassExpression<in out C, out V, out P extends string> extends Containment<V, P> {
  /** `[at0001]`, `[at0001, 'name']` or `[archetype id]` */
  at<Id extends string | Param, Name extends string | Param = never>(
    id: Id,
    name?: Name,
  ): ClassExpression<C, V, P | ParamsOf<Id | Name>>;
  /** `[ehr_id/value = $id]`: any predicate. */
  where<Q extends string>(test: (node: Path<C>) => Tested<Q>): ClassExpression<C, V, P | Q>;
  /** `[ALL_VERSIONS]`, only on `VERSION`. */
  allVersions(): Containment<V, P>;
}

/** Starts a class expression, with a variable and an archetype id if you give them. */
export type ClassBuilder<C> = <Name extends string = never, Id extends string | Param = never>(
  variable?: Name,
  archetypeId?: Id,
) => ClassExpression<C, Record<Name, C>, ParamsOf<Id>>;

/** What a callback gets: a path for each variable. */
export type Variables<V> = { readonly [Name in keyof V]: Path<V[Name]> };

/** What can be a column. */
export type Selectable = Operand | Aggregate<unknown> | Literal;

/** What a column holds. */
export type Cell<Given> =
  Given extends Aliased<infer Value>
    ? Cell<Value>
    : Given extends Operand<infer C>
      ? Stored<C> | null
      : Given extends Aggregate<infer C>
        ? C extends "count"
          ? number
          : Stored<C> | null
        : Given extends Date
          ? string
          : Given extends bigint
            ? number | string
            : Given;

/** The row of a list of columns as an object. */
export type ByName<Columns> = {
  [I in keyof Columns & `${number}` as Columns[I] extends Aliased<unknown, infer Name> ? Name : `#${I}`]: Cell<
    Columns[I]
  >;
};

/** A builder that is not yet a whole query. */
export interface Unselected {
  /** Never present. It tells the compiler what is missing, for its error. */
  readonly "~needs": "the query needs its SELECT: call select(…)";
}

/** A query that has its FROM, and needs its SELECT. */
export interface From<V, P extends string> extends Unselected {
  /** `WHERE condition`. A further one is joined by AND. */
  where<Q extends string>(condition: (variables: Variables<V>) => Tested<Q>): From<V, P | Q>;
  /** `SELECT a, b AS name`. For an alias in a list, see `alias`. */
  select<const Columns extends readonly (Selectable | Aliased)[]>(
    columns: (variables: Variables<V>) => Columns,
  ): Builder<V, P | ParamsOf<Columns[number]>, { -readonly [I in keyof Columns]: Cell<Columns[I]> }, ByName<Columns>>;
  /** `SELECT a AS key, …` */
  select<Columns extends Readonly<Record<string, Selectable>>>(
    columns: (variables: Variables<V>) => Columns,
  ): Builder<
    V,
    P | ParamsOf<Columns[keyof Columns]>,
    Cell<Columns[keyof Columns]>[],
    { -readonly [Name in keyof Columns]: Cell<Columns[Name]> }
  >;
}

/** A whole query, whose rows are `Cells`, or as objects `Named`. A builder never changes: each method gives a new one. */
export interface Builder<
  V = Record<string, ClassName>,
  P extends string = never,
  Cells = Json[],
  Named = Record<string, Json>,
> extends Uses<P> {
  /** The query. */
  readonly ast: Ast;
  /** Never present. */
  readonly "~rows": readonly [Cells, Named];
  /** `WHERE condition`. A further one is joined by AND. */
  where<Q extends string>(condition: (variables: Variables<V>) => Tested<Q>): Builder<V, P | Q, Cells, Named>;
  /** `ORDER BY a, b DESC`. Further keys go after those that are there. */
  orderBy<Key extends Operand | OrderKey>(
    keys: (variables: Variables<V>) => Key | readonly Key[],
  ): Builder<V, P | ParamsOf<Key>, Cells, Named>;
  /** `SELECT DISTINCT` */
  distinct(): this;
  /** `LIMIT count OFFSET offset` */
  limit(count: number, offset?: number): this;
  /** `TOP count` or `TOP count BACKWARD` */
  top(count: number, direction?: "forward" | "backward"): this;
  /** Applies a function to the builder, so that a run of steps can be named and used again. */
  pipe<Next>(steps: (query: this) => Next): Next;
  /** The canonical text. */
  toString(): string;
}
