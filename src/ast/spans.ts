import { type ErrorCode, QueryError, type Span, withDetails } from "../core/error.js";

/** Where a node was written. */
export interface Place {
  readonly span: Span;
  readonly query: string;
}

/** Positions live beside the AST, so that equal queries have equal ASTs however they were written. */
const places = /* @__PURE__ */ new WeakMap<object, Place>();

/** Records where a node was written. A node that several queries share, such as a constant, must not be given one. */
export function locate<Node extends object>(node: Node, place: Place | undefined): Node {
  if (place) places.set(node, place);
  return node;
}

export function placeOf(node: object | undefined): Place | undefined {
  return node && places.get(node);
}

/** An error that underlines the node, if the node came from text. */
export function errorAt(node: object | undefined, code: ErrorCode, message: string, hint?: string): QueryError {
  return new QueryError(code, message, { ...placeOf(node), hint });
}

/** What was thrown, pointing at the node if it is a {@link QueryError} with no place of its own. */
export function blame(node: object | undefined, thrown: unknown): unknown {
  const place = placeOf(node);
  return place && thrown instanceof QueryError && !thrown.span ? withDetails(thrown, place) : thrown;
}

/** Does the work, and points any error without a place at the node. */
export function within<Value>(node: object | undefined, work: () => Value): Value {
  try {
    return work();
  } catch (thrown) {
    throw blame(node, thrown);
  }
}
