/** What the parts of a bound plan depend on. */
import { match } from "ts-pattern";
import type { Bound } from "./bound.js";
import { childrenOf } from "./traverse.js";
import type { Scope } from "./types.js";

/** The enclosing scopes on which an expression depends. */
export interface Reads {
  /** All of them. With none, it has one value in a run. */
  readonly scopes: readonly Scope[];
  /** Those whose row it reads other than in a row aggregate. */
  readonly rows: readonly Scope[];
  /** Those of `rows` that it reads other than as a grouping expression. */
  readonly ungrouped: readonly Scope[];
  /** Those of which it has a row aggregate or `objects`. */
  readonly totals: readonly Scope[];
  /** Whether it reads the source, or calls a function of the user's. */
  readonly isOutside: boolean;
  /** How deeply it nests, with its variables written out. */
  readonly height: number;
}

const NOTHING: Reads = { scopes: [], rows: [], ungrouped: [], totals: [], isOutside: false, height: 0 };
const known = /* @__PURE__ */ new WeakMap<Bound, Reads>();

export function readsOf(bound: Bound): Reads {
  if (bound.op === "constant") return NOTHING;
  const reads = known.get(bound) ?? findReads(bound);
  known.set(bound, reads);
  return reads;
}

function findReads(bound: Bound): Reads {
  const all = childrenOf(bound).map(readsOf).reduce(both, NOTHING);
  const isOutside =
    all.isOutside || bound.op === "all" || bound.op === "supplied" || (bound.op === "call" && bound.callable.isUsers);
  // The block that a value remembers has had its say, in the `uses` of the value.
  const inner = {
    ...(bound.op === "enter" || bound.op === "cases" ? readsOf(bound.of) : all),
    isOutside,
    height: all.height + 1,
  };
  if (!("scope" in bound)) return inner;
  const own = [bound.scope];
  const outside = (scopes: readonly Scope[]): Scope[] => scopes.filter((scope) => scope !== bound.scope);
  const rowless = { ...inner, rows: outside(inner.rows), ungrouped: outside(inner.ungrouped) };
  return match<typeof bound.op, Reads>(bound.op)
    .with("variable", () => inner)
    .with("row", "self", () => both(inner, { ...NOTHING, scopes: own, rows: own, ungrouped: own }))
    .with("key", () => ({ ...rowless, rows: inner.rows }))
    .with("onMember", () => rowless)
    .with("total", "members", () => both(rowless, { ...NOTHING, scopes: own, totals: own }))
    .with("query", () => ({ ...rowless, scopes: outside(inner.scopes), totals: outside(inner.totals) }))
    .exhaustive();
}

function both(a: Reads, b: Reads): Reads {
  if (a === NOTHING || b === NOTHING) return a === NOTHING ? b : a;
  return {
    scopes: union(a.scopes, b.scopes),
    rows: union(a.rows, b.rows),
    ungrouped: union(a.ungrouped, b.ungrouped),
    totals: union(a.totals, b.totals),
    isOutside: a.isOutside || b.isOutside,
    height: Math.max(a.height, b.height),
  };
}

function union(a: readonly Scope[], b: readonly Scope[]): readonly Scope[] {
  const added = b.filter((scope) => !a.includes(scope));
  return added.length > 0 ? a.concat(added) : a;
}
