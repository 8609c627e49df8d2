/** Replaces the private labels of subjects. Within its own construct a subject needs none; further in, it gets a name. */

import * as make from "../../ast/jsonql/constructors.js";
import { construct, hasClause } from "../../ast/jsonql/constructs.js";
import type { Ast, JoinNode, Node } from "../../ast/jsonql/nodes.js";
import type { AstNode } from "../../ast/node.js";
import { isNode, node } from "../../ast/node.js";
import { checkHeight, walkNodes } from "../../ast/walk.js";
import { QueryError } from "../../core/error.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";

interface Declared {
  readonly own: string;
  name: string | undefined;
}

export function withPublicLabels(draft: Ast): Ast {
  checkHeight(draft, DEFAULT_LIMITS.maxDepth);
  const taken = new Set<string | undefined>();
  walkNodes<Node>(draft, (each) => taken.add("label" in each ? each.label?.split(" ").at(-1) : undefined));
  const nameOf = (declared: Declared): string => {
    for (let n = 1; declared.name === undefined; n++) if (taken.size < taken.add(`v${n}`).size) declared.name = `v${n}`;
    return declared.name;
  };

  const resolve = (label: string | undefined, around: readonly Declared[]): string | undefined => {
    if (!label?.startsWith("#")) return label;
    const declared = around.findLast(({ own }) => own === label);
    if (!declared)
      throw new QueryError("usage", "a subject is used outside its own construct", {
        hint: "name it with as(name), and use label(name)",
      });
    return declared === around.at(-1) ? undefined : nameOf(declared);
  };

  const declare = (draft: Ast | JoinNode, around: readonly Declared[], needsLabel: boolean): Node => {
    const [own = "", name] = draft.label!.split(" ");
    const declared: Declared = { own, name };
    const fields = copy(draft, [...around, declared]) as Ast | JoinNode;
    const label = needsLabel ? nameOf(declared) : declared.name;
    if (fields.type === "join") return make.join(label, fields.condition);
    if (fields.type !== "value" || label === undefined) return construct({ ...fields, label });
    // A value has no place for a label, but a condition can make one its subject.
    const same = make.comparison(make.variable(), "=", make.variable(label));
    return construct({
      ...fields,
      label: undefined,
      where: make.logical("and", fields.where ? [same, fields.where] : [same]),
    });
  };

  const copy = (holder: object, around: readonly Declared[]): object =>
    Object.fromEntries(
      Object.entries(holder).map(([key, field]) => [
        key,
        visit(field, around, key === "value" && !("forceList" in holder)),
      ]),
    );

  const visit = (value: unknown, around: readonly Declared[], isPairValue = false): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => visit(item, around));
    if (!isNode(value)) return copy(value, around);
    const part = value as Node;
    if (part.type === "variable" || part.type === "property")
      return node<AstNode & { label?: string }>({ ...part, label: resolve(part.label, around) });
    if (!("label" in part) || !part.label?.startsWith("#"))
      return isConstruct(part) ? construct(copy(part, around) as Ast) : node(copy(part, around) as AstNode);
    // After a colon, brackets around one item and nothing else would be forcelist.
    return declare(part, around, isPairValue && part.type === "array" && part.items.length === 1 && !hasClause(part));
  };
  return visit(draft, []) as Ast;
}

const isConstruct = (part: Node): part is Ast =>
  part.type === "object" || part.type === "array" || part.type === "value";
