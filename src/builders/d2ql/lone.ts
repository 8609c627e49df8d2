/** The builder of a d2path expression that stands alone. */
import { checkExpression } from "../../ast/d2ql/check.js";
import type { Expression } from "../../ast/d2ql/nodes.js";
import { EXPRESSION_TYPES } from "../../ast/d2ql/vocabulary.js";
import { astOf } from "../../ast/node.js";
import { printExpression } from "../../canonical/d2ql/print-expression.js";
import type { Json } from "../../core/json.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";
import type { Expr } from "../../types/d2ql/expression.js";
import type { Count, ItemsOf, Operand } from "../../types/d2ql/values.js";
import { expressionOn, type Focus, proxyOf } from "./expression.js";

/** A builder of an expression on an input of the type `Input`, which gives items of the type `Item`. */
export interface Builder<Input = Json, Item = Json> {
  /** The expression. */
  readonly ast: Expression;
  /** Never present. The type of the result. */
  readonly "~result"?: Item[];
  /** Goes on from what the expression gives so far, which at first is the input itself. */
  get<Made extends Operand>(
    next: (items: Expr<Item, Count>, input: Expr<Input, Count>) => Made,
  ): Builder<Input, NonNullable<ItemsOf<Made>>>;
  /** The canonical text. */
  toString(): string;
}

/** An AST or a builder. */
export type Query = Expression | Pick<Builder, "ast">;

function builderOf<Input, Item>(expression: Expression | undefined): Builder<Input, Item> {
  const focus: Focus = { variable: "this" };
  const items = proxyOf({ expression, focus });
  const ast = checkExpression(expressionOn(focus, items), { maxDepth: DEFAULT_LIMITS.maxDepth });
  return {
    ast,
    get: (next) => builderOf(expressionOn(focus, next(items as never, proxyOf({ focus }) as never))),
    toString: () => printExpression(ast),
  };
}

/**
 * `$this`: the input, from which an expression starts.
 *
 * @example
 * input<Patient>().get((p) => p.name.first().upper()); // name.first().upper()
 */
export function input<Input = Json>(): Builder<Input, Input> {
  return builderOf(undefined);
}

/** A builder that goes on from an expression. */
export function extend(query: Query): Builder {
  return builderOf(astOf<Expression>(query, ...EXPRESSION_TYPES));
}
