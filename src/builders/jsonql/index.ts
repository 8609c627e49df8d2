/** The ways to start a construct or an expression. */
import * as make from "../../ast/jsonql/constructors.js";
import { pair as pairNode, rootOf } from "../../ast/jsonql/constructs.js";
import type { Ast, Content, Node, PairNode, Query, Scalar } from "../../ast/jsonql/nodes.js";
import { QueryError } from "../../core/error.js";
import type { Json, JsonObject } from "../../core/json.js";
import type { Builder, ItemValue, Join, ObjectPattern, Pair } from "../../types/jsonql/construct.js";
import type {
  Aggregate,
  AnyExpr,
  Computed,
  Gives,
  ItemOf,
  ManyOf,
  Modifiers,
  ObjectOf,
  Operand,
  SubjectFor,
} from "../../types/jsonql/expression.js";
import { ConstructBuilder } from "./construct.js";
import { checkedName, expressionOf, isExpression, Modified, privateLabel, proxyOf } from "./expression.js";

class Paired {
  readonly node: PairNode;

  constructor(key: unknown, given: unknown) {
    this.node = pairNode(expressionOf(key), contentOf(given), given instanceof Modified ? given.modifiers : {});
  }
}

function contentOf(given: unknown): Content {
  if (!(given instanceof Modified)) return expressionOf(given);
  if (given.modifiers.direction || (given.content as Node).type === "value")
    throw new QueryError("usage", "an item is an expression, all, object(…) or array(…)");
  return given.content;
}

function start<Started>(
  type: Ast["type"],
  pattern: (subject: never) => unknown,
  itemsOf: (given: unknown) => Node[],
): Started {
  const label = privateLabel();
  return new ConstructBuilder({
    type,
    label,
    items: itemsOf(pattern(proxyOf(make.variable(label)) as never)),
  } as Ast) as Started;
}

function objectItems(part: unknown): Node[] {
  if (part instanceof Paired) return [part.node];
  if (part === all) return [make.wildcard()];
  if (typeof part !== "object" || part === null || part instanceof Modified)
    throw new QueryError("usage", "an item of an object needs a key");
  return Object.entries(part).map(([key, given]) => new Paired(key, given).node);
}

function arrayItem(given: unknown): Node {
  if (!isExpression(given) && given instanceof Modified && Object.keys(given.modifiers).length > 0) {
    throw new QueryError("usage", "omitNull and forceList apply only to the items of an object");
  }
  return contentOf(given);
}

/**
 * `{'key' : value, …}`. Give the subject its type on the callback's parameter, and the result's is inferred.
 *
 * @example
 * object((u: Subject<User>) => ({ name: u.displayname, auth: u.auth.maybe() })); // {'name' : displayname, maybe auth}
 * object((u) => [all, pair(u.service, u.email)]); // {*, service : email}
 */
export function object<S = Json, const P extends ObjectPattern = Record<string, AnyExpr>>(
  pattern: (subject: SubjectFor<S>) => P | NoInfer<ObjectPattern>,
): Builder<"object", ObjectOf<S>, P> {
  return start("object", pattern, (given) => [given].flat().flatMap(objectItems));
}

/** `[a, b]` */
export function array<S = Json, const P extends readonly ItemValue[] = AnyExpr[]>(
  pattern: (subject: SubjectFor<S>) => P | NoInfer<readonly ItemValue[]>,
): Builder<"array", ObjectOf<S>, P> {
  return start("array", pattern, (given) => [given].flat().map(arrayItem));
}

/** `(x)`, which can only be a whole query. */
export function value<S = Json, P extends Operand = AnyExpr>(
  pattern: (subject: SubjectFor<S>) => P | NoInfer<Operand>,
): Builder<"value", ObjectOf<S>, P> {
  return start("value", pattern, (given) => [expressionOf(given)]);
}

/** A builder that goes on from a query. */
export function extend(query: Query): Builder<"value", Json, AnyExpr> {
  const ast = rootOf(query);
  const label = [privateLabel(), ast.label].filter(Boolean).join(" ");
  return new ConstructBuilder({ ...ast, label } as Ast) as unknown as Builder<"value", Json, AnyExpr>;
}

/** `*`: the id and the properties of the subject. */
export const all: Modifiers<JsonObject, never> & Record<"~all", true> = /* @__PURE__ */ new Modified(
  /* @__PURE__ */ make.wildcard(),
) as never;

/** `key : value`, with a computed key, for the list form of `object`. */
export function pair(key: Operand, given: Gives | Scalar): Pair {
  return new Paired(key, given) as never;
}

/** `{condition}`: a join, which stands for the id of an object that meets it. */
export function join<S = Json>(condition: (subject: SubjectFor<S>) => Operand): Join {
  const own = privateLabel();
  return proxyOf(make.join(own, expressionOf(condition(proxyOf(make.variable(own)) as never)))) as never;
}

/** `?name`: a variable by its label, for one whose callback is not around this place. */
export function label(name: string): AnyExpr {
  return proxyOf(make.variable(checkedName(name, "a label")));
}

/** `:name`, one of the option `params`. */
export function param(name: string): AnyExpr {
  return proxyOf(make.parameter(checkedName(name, "a parameter")));
}

/** A constant as an expression, so that methods can be called on it. */
export function literal(constant: Scalar): AnyExpr {
  return proxyOf(expressionOf(constant));
}

/** `count(*)` */
export function count(): Aggregate<number> {
  return proxyOf(make.call("count", [make.wildcard()])) as never;
}

/** `if(condition, a, b)` */
export function iif<C extends Operand, A extends Operand, B extends Operand>(
  condition: C,
  whenTrue: A,
  whenFalse: B,
): Computed<ItemOf<A | B>, ManyOf<A | B | C>> {
  return call("if", condition, whenTrue, whenFalse) as never;
}

/** `name(a, b)`: a function by its name, such as one of the option `functions`. */
export function call(name: string, ...operands: Operand[]): AnyExpr {
  return proxyOf(make.call(String(name), operands.map(expressionOf)));
}
