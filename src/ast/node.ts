import { QueryError } from "../core/error.js";

/** Every object of an AST that has a `type` is a node. */
export interface AstNode {
  /** The kind of node. */
  readonly type: string;
}

/** What a builder is to the functions that take a query. */
export interface HasAst<Ast> {
  /** The query built so far. */
  readonly ast: Ast;
}

/** The fields of a node, where an optional one may be given as `undefined`. */
type Fields<Shape> = { [Key in keyof Shape]: Shape[Key] | (object extends Pick<Shape, Key> ? undefined : never) };

/**
 * Makes a node: frozen all the way down, and without the `undefined` fields that JSON would lose. The arrays and
 * objects in it are frozen in place, so copy any that belong to the user.
 */
export function node<Shape extends AstNode>(fields: Fields<Shape>): Shape {
  return freeze(fields) as Shape;
}

function freeze(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Object.isFrozen(value)) return value;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) value[i] = freeze(value[i]);
    return Object.freeze(value);
  }
  const copy: Record<string, unknown> = {};
  for (const key in value) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) copy[key] = freeze(field);
  }
  return Object.freeze(copy);
}

export function isNode(value: unknown): value is AstNode {
  return typeof value === "object" && value !== null && typeof (value as Partial<AstNode>).type === "string";
}

/** The AST of a query, which is an AST or a builder. `roots` are the node types that a whole query may have. */
export function astOf<Ast extends AstNode>(query: Ast | HasAst<Ast>, ...roots: readonly Ast["type"][]): Ast {
  const ast: unknown = (query as Partial<HasAst<Ast>> | null | undefined)?.ast ?? query;
  if (isNode(ast) && roots.includes(ast.type)) return ast as Ast;
  throw new QueryError("usage", "expected a whole query of this language: an AST or a builder", {
    hint: "parse, template and fromJson give a Result, whose value is the AST",
  });
}
