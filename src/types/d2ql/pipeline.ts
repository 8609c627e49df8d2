import type { Ast, SinkFormat } from "../../ast/d2ql/program-nodes.js";
import type { Json } from "../../core/json.js";
import type { Flat } from "../loose.js";
import type { AnyExpr, Column, Expr, OrderKey } from "./expression.js";
import type { AllRows, Collapsed, Count, CountOf, ItemOf, Operand, Shape, Typed } from "./values.js";

/** A builder of a whole program. A builder never changes: each method gives a new one. */
export interface Builder<Result = unknown> {
  /** The program. */
  readonly ast: Ast;
  /** Never present. The type of the result. */
  readonly "~result"?: Result;
  /** Applies a function to the builder, so that a run of stages can be named and used again. */
  pipe<Next>(steps: (query: this) => Next): Next;
  /** The canonical text. */
  toString(): string;
}

/** An AST or a builder. */
export type Query = Ast | Builder;

/** The result of a query: a builder, an AST or text. */
export type ValueOf<Q> = Q extends { readonly ast: Ast; readonly "~result"?: infer Result } ? Result : Json;

/** The names of a row's fields. */
export type FieldName<Row> = Json extends Row ? string : keyof Row & string;

/** A column of `select`: the name of a field, or a callback. */
export type ColumnSpec<Row> = FieldName<Row> | ((row: Expr<Row>) => Operand | Column);

/** The place of a column, from 1. */
export type Place<Index> = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16][Index &
  `${number}` &
  keyof [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]];

/** A field that `x.name` cannot spell, so that it is read as `x["name"]`. Beyond ASCII, all is taken for a letter. */
export type Subscripted =
  | ""
  | `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}`
  | `${string}${" " | "!" | '"' | "#" | "$" | "%" | "&" | "'" | "(" | ")" | "*" | "+" | "," | "-" | "." | "/"}${string}`
  | `${string}${":" | ";" | "<" | "=" | ">" | "?" | "@" | "[" | "\\" | "]" | "^" | "`" | "{" | "|" | "}" | "~"}${string}`;

/** The name of a column: its alias, or else its last field, or else `columnN`. */
export type ColumnName<Spec, Index> = (
  Spec extends (
    row: never,
  ) => Column<unknown, Count, infer Name extends string> | Typed<unknown, Count, infer Name extends string>
    ? Name
    : Spec
) extends infer Name extends string
  ? Name extends Subscripted
    ? `column${Place<Index>}`
    : Name
  : `column${Place<Index>}`;

/** What a column holds. */
export type ColumnValue<Row, Spec> = Spec extends (row: never) => infer Result
  ? Result extends Column<infer Item, infer C>
    ? Collapsed<Item, C>
    : Shape<Result>
  : Spec extends keyof Row
    ? Collapsed<ItemOf<Row[Spec]>, CountOf<Row[Spec]>>
    : Json;

/** The row that some columns make. */
export type Selected<Row, Specs extends readonly unknown[]> = {
  [Index in keyof Specs & `${number}` as ColumnName<Specs[Index], Index>]: ColumnValue<Row, Specs[Index]>;
} & {};

/** The pipeline after a stage that makes new rows. One that started with no schema stays unchecked. */
export type Reshaped<Row, Made, Result = Made[]> = Pipeline<Json extends Row ? Json : Made, Made, Result>;

/** Callbacks see rows of the type `Row`, the pipeline gives rows of the type `Out`, and `evaluate` gives `Result`. */
export interface Pipeline<Row = Json, Out = Row, Result = Out[]> extends Builder<Result> {
  /** `| where test` */
  where(test: (row: Expr<Row>) => Operand): Pipeline<Row, Out>;
  /** `| select a, b as c` */
  select<const Specs extends readonly [ColumnSpec<Row>, ...ColumnSpec<Row>[]]>(
    ...columns: Specs
  ): Reshaped<Row, Selected<Row, Specs>>;
  /** `| transform { key: value }` */
  transform<Made extends Operand>(make: (row: Expr<Row>) => Made): Reshaped<Row, Shape<Made>>;
  /** `| order a, b desc` */
  order(...keys: (FieldName<Row> | ((row: Expr<Row>) => Operand | OrderKey))[]): Pipeline<Row, Out>;
  /** `| limit n` */
  limit(count: number): Pipeline<Row, Out>;
  /** `| skip n` */
  skip(count: number): Pipeline<Row, Out>;
  /** `| count` */
  count(): Reshaped<Row, number, number>;
  /** `| group by key { n: count() }` */
  groupBy<const Key extends FieldName<Row> | ((row: Expr<Row>) => Operand), Made extends object>(
    key: Key,
    fields: (rows: Expr<Row, "many">) => Made,
  ): Reshaped<Row, Flat<Selected<Row, [Key]> & Shape<Made>>>;
  /** `| fold { total: sum(value) }`. As a field, the callback's argument is `$rows`. */
  fold<Made extends object>(
    fields: (rows: Expr<Row, Count> & AllRows<Out>) => Made,
  ): Reshaped<Row, Shape<Made>, Shape<Made>>;
  /** `>> "path"` or `>> "path" as csv` */
  toFile(path: string, format?: SinkFormat): Builder<Result>;
  /** `>> stdout` or `>> csv` */
  toStdout(format?: SinkFormat): Builder<Result>;
}

/** Definitions, which a pipeline may follow. */
export interface Library extends Builder<Json> {
  /** `define Name: body`. A query is then the source `resource(name)`, and a value is `param(name)`. */
  define(name: string, body: Builder | Operand | ((focus: AnyExpr) => Operand)): Library;
  /** `define function name(a, b): body`. It is called with `x.call(name, a, b)`. */
  defineFunction(
    name: string,
    parameters: readonly string[],
    body: (input: AnyExpr, ...parameters: AnyExpr[]) => Operand,
  ): Library;
  /** The pipeline that follows the definitions. */
  query<Q extends Builder>(pipeline: Q): Q;
}
