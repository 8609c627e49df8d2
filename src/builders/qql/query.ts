import { block } from "../../ast/qql/block.js";
import { query } from "../../ast/qql/constructors.js";
import type { ClassNode, QueryNode } from "../../ast/qql/nodes.js";
import { checkHeight } from "../../ast/walk.js";
import { canonical } from "../../canonical/qql/print.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";
import { EXPRESSIONS } from "./expression.js";
import type { Setting } from "./rows.js";
import { type Draft, SECTION_METHODS, withSection } from "./sections.js";

/** The one builder behind every query. Each section's method gives a new one. */
export function builderOf<Typed>(
  from: ClassNode,
  setting: Setting = {},
  draft: Draft = { statements: [], isGrouped: false },
): Typed {
  let ast: QueryNode | undefined;
  const adding = (name: string) => (given: unknown) =>
    builderOf(from, setting, withSection(draft, name, given, setting, EXPRESSIONS));
  const builder = {
    ...Object.fromEntries(
      [...Object.keys(SECTION_METHODS), "limit", "offset", "group"].map((name) => [name, adding(name)]),
    ),
    get ast(): QueryNode {
      if (ast) return ast;
      const made = query(from, draft.isGrouped, block(draft.statements));
      checkHeight(made, DEFAULT_LIMITS.maxDepth);
      ast = made;
      return made;
    },
    pipe: (steps: (query: unknown) => unknown): unknown => steps(builder),
    toString: (): string => canonical(builder.ast),
  };
  return Object.freeze(builder) as Typed;
}
