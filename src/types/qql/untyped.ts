/** The builder with no model. */
import type { Ast } from "../../ast/qql/nodes.js";
import type { Loose } from "../loose.js";
import type { Expr, Of, Operand, Ordered, OrderKey, Sensitivity, Typed, Variable } from "./expression.js";

/** The arguments of a call. An object holds named ones. */
export type Arguments = readonly (Operand | Readonly<Record<string, Operand>>)[];

/** A part of a double-quoted string: text, a hole, a hole with a format, a formatting group, or text with its escapes written out. */
export type TextPiece =
  | string
  | Exclude<Operand, readonly unknown[]>
  | { readonly value: Operand; readonly format: string }
  | { readonly group: readonly (readonly TextPiece[])[] }
  | { readonly escaped: string };

/** A callback that gives the items of a section. */
export type AnyItems = (row: AnyExpr) => Typed | OrderKey | Operand | readonly (Typed | OrderKey | Operand)[];

/** The sections of a block, with no types. */
export interface AnySections<Self>
  extends Record<"select" | "let" | "where" | "groupBy" | "having", (items: AnyItems) => Self> {
  /** `groupby { a; b }`, without making the query a grouping one. */
  by(keys: AnyItems): Self;
  /** `group`, without a grouping expression. */
  group(): Self;
  /** `distinct { a; b }` */
  distinct(keys?: AnyItems): Self;
  /** `orderby { a; b desc }` */
  orderBy(keys?: AnyItems): Self;
  /** `limit n` */
  limit(count: number | AnyExpr): Self;
  /** `offset n` */
  offset(count: number | AnyExpr): Self;
}

/** A query with no model. */
export interface AnyBuilder extends AnySections<AnyBuilder> {
  /** The query. */
  readonly ast: Ast;
  /** Applies a function to the builder, so that a run of sections can be named and used again. */
  pipe<Result>(steps: (query: AnyBuilder) => Result): Result;
  /** The canonical text. */
  toString(): string;
}

/** The methods that only a row has: the macros, and the keywords `current`, `global` and `objects`. */
export type AnyRowMethod =
  | "default"
  | "defaultText"
  | "primary"
  | "properties"
  | "relatedObjects"
  | "relatedLists"
  | "all"
  | "current"
  | "global"
  | "objects";

/** The methods of {@link AnyExpr}. */
export interface AnyMethods
  extends Record<
      Exclude<keyof Expr<"Text", 0, [], "", 0>, `~${string}` | "as" | "asc" | "desc" | "pipe"> | AnyRowMethod,
      (...operands: readonly (Arguments[number] | Sensitivity)[]) => AnyExpr
    >,
    AnySections<AnyExpr>,
    Typed<unknown, string, "total">,
    Of<never>,
    Ordered<string, "total"> {
  /** `Name:= x` */
  as<const Name extends string>(name: Name): Variable<unknown, Name, "total", AnyExpr>;
  /** `x.Name(a, b)`: a function by its name. */
  call(name: string, ...given: Arguments): AnyExpr;
  /** `x { }`: starts a further block. */
  block(): AnyExpr;
  /** `predecessor` */
  predecessor(): AnyExpr;
  /** `property Name` */
  property(name: string): AnyExpr;
  /** `loadgroup Name` */
  loadgroup(name: string): AnyExpr;
  /** `Name`, for a variable of a query that `extend` goes on from. */
  variable(name: string): AnyExpr;
  /** Applies a function to the expression. It adds no text itself. */
  pipe<Result>(steps: (expression: AnyExpr) => Result): Result;
}

/** An expression with no model. It has every member, and its methods take anything. */
export interface AnyExpr extends Loose<AnyMethods, AnyExpr>, AnyMembers {}

/** Any name is a member. */
export interface AnyMembers {
  /** `x.Name` */
  readonly [member: string]: AnyExpr;
}
