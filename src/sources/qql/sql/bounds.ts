import type { Bound } from "../../../eval/qql/bound.js";
import { readsOf } from "../../../eval/qql/reads.js";
import { local, type Sql } from "./fragment.js";
import type { Term } from "./terms.js";

/** Bounds on one expression, well within those that databases set on a statement. */
export const MOST = { characters: 200_000, values: 4000, height: 60, links: 50, subqueries: 4 };

/** Whether it has a value before any row is read. */
export const isKnown = (bound: Bound): boolean => readsOf(bound).scopes.length === 0 && !readsOf(bound).isOutside;

export function limited<Made extends Sql | Term>(made: Made): Made {
  const given: Sql | Term = made;
  const text = "kind" in given ? (given.kind === "scalar" && !given.constant ? given.sql : undefined) : given;

  return text && (text.text.length > MOST.characters || text.values.length > MOST.values)
    ? local("its SQL would be too long")
    : made;
}
