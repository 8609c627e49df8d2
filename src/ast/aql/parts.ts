/** Ways to take a query apart. */
import type { AstNode } from "../node.js";
import type {
  ClassNode,
  ContainmentNode,
  JunctionNode,
  Node,
  PathNode,
  RelativePathNode,
  TerminologyNode,
  UriNode,
} from "./nodes.js";

/** The class expressions of a FROM clause, as written. */
export function classesOf(from: ContainmentNode, found: ClassNode[] = []): ClassNode[] {
  if (from.type !== "class") for (const operand of from.operands) classesOf(operand, found);
  else {
    found.push(from);
    if (from.contains) classesOf(from.contains, found);
  }
  return found;
}

/** The paths in columns, conditions and sort keys, as written. Those of EXISTS are left out on request. */
export function pathsOf(parts: readonly (Node | undefined)[], withExists = true): PathNode[] {
  const paths: PathNode[] = [];
  const visit = (part: Node | undefined): void => {
    if (!part || (part.type === "exists" && !withExists)) return;
    if (part.type === "path") paths.push(part);
    else if (part.type === "column") visit(part.value);
    else if (part.type === "not") visit(part.operand);
    else if (part.type === "comparison") [part.left, part.right].forEach(visit);
    else if ("operands" in part) part.operands.forEach(visit);
    else if ("path" in part) visit(part.path);
  };
  parts.forEach(visit);
  return paths;
}

/** What must all hold: the operands of an AND, or else the node alone. */
export function conjunctsOf<Operand extends AstNode>(whole: Operand | undefined): readonly Operand[] {
  if (!whole) return [];
  return whole.type === "and" ? (whole as AstNode as JunctionNode<Operand>).operands : [whole];
}

/** Whether a terminology service answers it. */
export function isLookup(part: Node): part is TerminologyNode | UriNode {
  return part.type === "terminology" || part.type === "uri";
}

/** The text of a path's steps, if they have no predicates. */
export function plainText({ steps }: PathNode | RelativePathNode): string | undefined {
  return steps.some((step) => step.predicate) ? undefined : steps.map((step) => step.attribute).join("/");
}

/** The class expressions that have a node in every row: those under neither OR nor NOT. */
export function requiredClasses(from: ContainmentNode): ClassNode[] {
  if (from.type !== "class") return from.type === "and" ? from.operands.flatMap(requiredClasses) : [];
  return from.contains && !from.negated ? [from, ...requiredClasses(from.contains)] : [from];
}
