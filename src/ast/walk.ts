import { limitError } from "../core/limits.js";
import { type AstNode, isNode } from "./node.js";

/** Called with a node and the node that holds it. Returning `false` skips what the node holds. */
export type Visit<Node, Parent = Node> = (node: Node, parent: Parent | undefined) => unknown;

/** One function for every node, or a function for each `type` of interest. */
export type Visitor<Node extends AstNode> =
  Visit<Node> | { readonly [Type in Node["type"]]?: Visit<Node & { readonly type: Type }, Node> };

/** The nodes that a node holds directly, in the order of its fields. */
export function childrenOf<Node extends AstNode>(parent: Node): Node[] {
  const children: Node[] = [];
  const collect = (holder: object): void => {
    for (const value of Array.isArray(holder) ? holder : Object.values(holder)) {
      if (isNode(value)) children.push(value as Node);
      else if (typeof value === "object" && value !== null) collect(value);
    }
  };
  collect(parent);
  return children;
}

/** Visits a node and then what it holds, depth first, without recursion. */
export function walkNodes<Node extends AstNode>(root: Node, visitor: Visitor<Node>): void {
  const pending: [Node, Node | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const visit =
      typeof visitor === "function" ? visitor : (visitor[node.type as Node["type"]] as Visit<Node> | undefined);
    if (visit?.(node, parent) === false) continue;
    for (const child of childrenOf(node).reverse()) pending.push([child, node]);
  }
}

/** One level of nesting in the text may be several in the AST, as in `a or b and (…)`. */
export const NODES_A_LEVEL = 4;

/** Refuses a tree too tall for the recursive passes that follow. */
export function checkHeight(root: AstNode, maxDepth: number): void {
  let level = [root];
  for (let height = 0; level.length > 0; height++) {
    if (height > (maxDepth + 2) * NODES_A_LEVEL) throw limitError("maxDepth", maxDepth, "the query nests too deeply");
    level = level.flatMap(childrenOf);
  }
}
