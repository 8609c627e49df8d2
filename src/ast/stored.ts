import { QueryError, withDetails } from "../core/error.js";
import { getOwn, isObject, jsonPath, sameJson } from "../core/json.js";
import { type Limits, limitError, resolveLimits } from "../core/limits.js";
import { type Validator, validator } from "../core/validate.js";
import { type AstNode, isNode } from "./node.js";
import { NODES_A_LEVEL } from "./walk.js";

/**
 * The arktype definition of each node's fields, `type` aside. A field that holds a node is a {@link child}, which is
 * then checked by its own entry: no schema is recursive, and only those in use are ever built.
 */
export type NodeSchemas<Node extends AstNode> = { readonly [Type in Node["type"]]: object };

/** The definition of a field that holds a node of one of these types. */
export function child(...types: readonly string[]): { readonly type: string } {
  return { type: types.map((type) => `'${type}'`).join(" | ") };
}

/** What reading a stored AST needs of a language. */
export interface StoredFormat<Ast extends AstNode> {
  readonly roots: readonly Ast["type"][];
  readonly schemas: Readonly<Record<string, object>>;
  print(ast: Ast): string;
  /** Throws what `parse` would return. */
  parse(text: string, limits: Limits): Ast;
}

const WHAT = "the stored query";
/** Objects and arrays from one node down to the next: a list, an entry of it, and the node. */
const CONTAINERS_A_NODE = 3;
const validators = /* @__PURE__ */ new WeakMap<object, Validator<unknown>>();

/**
 * Reads an AST that was stored or sent. Once its shape is known to be right it is printed and parsed, so that it
 * passes exactly the checks that text does, and comes back as new, frozen nodes.
 */
export function readStored<Ast extends AstNode>(value: unknown, format: StoredFormat<Ast>, given?: Limits): Ast {
  const limits = resolveLimits(given);
  if (!isNode(value) || !format.roots.includes(value.type)) {
    const hint = typeof value === "string" ? "give JSON text to JSON.parse first, and query text to parse" : undefined;
    throw new QueryError("syntax", `${WHAT} must be an object whose type is "${format.roots.join('" or "')}"`, {
      hint,
    });
  }
  checkShape(value, format.schemas, limits);
  const ast = reparse(value as Ast, format, limits);
  const place = firstDifference(value, ast);
  if (place) throw new QueryError("syntax", `${WHAT}: ${jsonPath(place)} is not as parse or a builder would make it`);
  return ast;
}

function reparse<Ast extends AstNode>(value: Ast, format: StoredFormat<Ast>, limits: Required<Limits>): Ast {
  try {
    // Canonical text can be longer than the text that was accepted; the size of the AST is already checked.
    return format.parse(format.print(value), { ...limits, maxQueryLength: Number.POSITIVE_INFINITY });
  } catch (thrown) {
    if (!(thrown instanceof QueryError)) throw thrown;
    if (thrown.code !== "usage") throw withDetails(thrown, { hint: `in the text of ${WHAT}` });
    throw new QueryError("syntax", `${WHAT}: ${thrown.message}`);
  }
}

function checkShape(root: AstNode, schemas: Readonly<Record<string, object>>, limits: Required<Limits>): void {
  const path: PropertyKey[] = [];
  // One character of text makes at most a few values, so this refuses nothing that `parse` accepts.
  let room = limits.maxQueryLength * 16;
  const visit = (value: unknown): void => {
    room -= typeof value === "string" ? 1 + (value.length >>> 3) : 1;
    if (room < 0) throw limitError("maxQueryLength", limits.maxQueryLength, `${WHAT} is too large`);
    if (typeof value !== "object" || value === null) return;
    if (path.length > (limits.maxDepth + 2) * NODES_A_LEVEL * CONTAINERS_A_NODE) {
      throw limitError("maxDepth", limits.maxDepth, `${WHAT} nests too deeply`);
    }
    const definition = isNode(value) && getOwn(schemas, value.type);
    if (definition) validatorOf(definition)(value, WHAT, path);
    for (const [key, field] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      path.push(key);
      visit(field);
      path.pop();
    }
  };
  visit(root);
}

function validatorOf(definition: object): Validator<unknown> {
  const found = validators.get(definition) ?? validator((type) => type.raw(definition), "syntax");
  validators.set(definition, found);
  return found;
}

function firstDifference(a: unknown, b: unknown): PropertyKey[] | undefined {
  if (sameJson(a, b)) return undefined;
  const path: PropertyKey[] = [];
  let [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  while ((isObject(left) && isObject(right)) || (Array.isArray(left) && Array.isArray(right))) {
    const keys = Object.keys({ ...left, ...right });
    const key = keys.find((each) => each in left !== each in right || !sameJson(left[each], right[each]));
    if (key === undefined) break;
    path.push(Array.isArray(left) ? Number(key) : key);
    [left, right] = [left[key], right[key]] as [Record<string, unknown>, Record<string, unknown>];
  }
  return path;
}
