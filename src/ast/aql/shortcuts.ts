/** The node predicates of section 3.6.3, which the AST keeps as the comparisons that they stand for. */
import { nodeId, standardPredicate } from "./constructors.js";
import { spells, TERM_CODE } from "./names.js";
import type { LiteralNode, OperandNode, ParameterNode, PredicateNode } from "./nodes.js";
import { conjunctsOf, plainText } from "./parts.js";
import { literal, relativePath, step, stringOf } from "./values.js";

export const NODE_ID = "archetype_node_id";
export const NAME = "name/value";
const NAME_CODE = "name/defining_code/code_string";
const NAME_TERMINOLOGY = "name/defining_code/terminology_id/value";

/** A coded name. The terminology of a bare at-code is `local`. */
export interface CodedName {
  readonly type: "codedName";
  readonly terminology: string;
  readonly code: string;
}

/** `[id]`, `[id, name]` or `[$id]` */
export interface Shortcut {
  readonly type: "shortcut";
  readonly id: string | ParameterNode;
  readonly name?: LiteralNode | ParameterNode | CodedName | undefined;
}

const equals = (path: string, value: OperandNode): PredicateNode =>
  standardPredicate(relativePath(path.split("/").map((attribute) => step(attribute))), "=", value);

/** The comparisons that `[id, name]` stands for. */
export function expandShortcut(id: string | OperandNode, name?: OperandNode | CodedName): PredicateNode[] {
  const first = typeof id === "string" ? nodeId(id) : equals(NODE_ID, id);
  if (!name) return [first];
  if (name.type !== "codedName") return [first, equals(NAME, name)];
  return [first, equals(NAME_CODE, literal(name.code)), equals(NAME_TERMINOLOGY, literal(name.terminology))];
}

/** What a predicate says that the path equals, if that is all that it says. */
export function equatedTo(path: string, predicate: PredicateNode | undefined): OperandNode | undefined {
  if (predicate?.type !== "comparison" || predicate.operator !== "=") return undefined;
  const { left, right } = predicate;
  return left.type === "relativePath" && right.type !== "relativePath" && plainText(left) === path ? right : undefined;
}

/** The values to which a predicate fixes the node id or the name: by `=`, and not under OR. */
export function fixedBy(predicate: PredicateNode | undefined, path: typeof NODE_ID | typeof NAME): OperandNode[] {
  return conjunctsOf(predicate).flatMap((part) =>
    part.type === "nodeId" && path === NODE_ID ? literal(part.id) : (equatedTo(path, part) ?? []),
  );
}

/** The conjuncts of a predicate, with each run that has a shortcut replaced by it. */
export function withShortcuts(predicate: PredicateNode): (Shortcut | PredicateNode)[] {
  const parts = conjunctsOf(predicate);
  const shortened: (Shortcut | PredicateNode)[] = [];
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i]!;
    if (part.type === "nodeId") {
      const name = nameOf(parts[i + 1], parts[i + 2]);
      shortened.push({ type: "shortcut", id: part.id, name });
      if (name) i += name.type === "codedName" ? 2 : 1;
    } else {
      const id = equatedTo(NODE_ID, part);
      shortened.push(id?.type === "parameter" ? { type: "shortcut", id } : part);
    }
  }
  return shortened;
}

function nameOf(first: PredicateNode | undefined, second: PredicateNode | undefined): Shortcut["name"] {
  const name = equatedTo(NAME, first);
  if (name?.type === "parameter" || (name?.type === "literal" && typeof name.value === "string")) return name;
  const [code, terminology] = [equatedTo(NAME_CODE, first), equatedTo(NAME_TERMINOLOGY, second)].map(
    (value) => value && stringOf(value),
  );
  const isSpellable = code && terminology && spells(TERM_CODE, `${terminology}::${code}`);
  return isSpellable ? { type: "codedName", terminology, code } : undefined;
}
