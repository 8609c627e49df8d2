/** FROM: binds each class expression to the positions of a store, one combination at a time. */
import { isVersion } from "../../ast/aql/classes.js";
import { isCode } from "../../ast/aql/names.js";
import type { ClassNode, ContainmentNode, JunctionNode } from "../../ast/aql/nodes.js";
import { NODE_ID } from "../../ast/aql/shortcuts.js";
import { indexLists, listedUnder, merged, seek } from "./candidates.js";
import type { Next } from "./expand.js";
import { compilePredicate, fixedValues, soleId } from "./predicate.js";
import type { Scope } from "./scope.js";
import type { Store } from "./source.js";

/** The position of a class that has no node in this row, and of the parent of the first class. */
export const NONE = -1;

/** Finds the rows under a parent, and tells whether one of them asked to stop. */
export type Search = (parent: number) => boolean;

/** Finds the rows whose first node is in a range of positions. */
type Scan = (start: number, end: number, parent: number) => boolean;

export interface FromScope extends Scope {
  readonly store: Store;
  /** For each class expression, in the order written, the position of its node. */
  readonly bound: Int32Array;
  /** Tests that rule out a class's node before anything is sought under it. */
  readonly guards: ReadonlyMap<ClassNode, () => boolean>;
}

/** Nodes that a search goes through between two chances to be cancelled. */
const BLOCK = 65_536;

/** The search of a whole FROM clause, in parts. Each part tells whether to stop. */
export function compileFrom(from: ContainmentNode, scope: FromScope, next: Next): Next[] {
  const compiler = new Compiler(scope);
  if (from.type !== "class") {
    const search = compiler.search(from, undefined, next);
    return [() => search(NONE)];
  }
  const scan = compiler.scan(from, undefined, next);
  const end = extentOf(from, scope.store);
  return Array.from(
    { length: Math.ceil(end / BLOCK) },
    (_, i) => () => scan(i * BLOCK, Math.min((i + 1) * BLOCK, end), NONE),
  );
}

/** A version with a predicate is chosen among all versions. */
export function seesHistory({ name, allVersions, predicate }: ClassNode): boolean {
  return isVersion(name) && (allVersions === true || predicate !== undefined);
}

function extentOf(expression: ClassNode, store: Store): number {
  return seesHistory(expression) ? store.nodes.length : store.currentEnd;
}

/** A code means something only within its archetype, so under a parent with a known id it is sought only there. */
export function staysInArchetype(expression: ClassNode, parent: ClassNode | undefined, scope: Scope): boolean {
  const fixesCode = fixedValues(expression.predicate, NODE_ID, scope).some((id) => isCode(String(id)));
  return fixesCode && fixedValues(parent?.predicate, NODE_ID, scope).length > 0;
}

class Compiler {
  private readonly scope: FromScope;
  /** The class expressions met so far. Those of one part of FROM are a range of `bound`. */
  private count = 0;

  constructor(scope: FromScope) {
    this.scope = scope;
  }

  search(from: ContainmentNode, parent: ClassNode | undefined, next: Next): Search {
    if (from.type !== "class") return this.junction(from, parent, next);
    const { scope } = this;
    const { store } = scope;
    const { ends } = store;
    const scan = this.scan(from, parent, next);
    if (!parent) return () => scan(0, extentOf(from, store), NONE);
    const below: Search = (at) => scan(at + 1, ends[at]!, at);
    const withHistory = seesHistory(from);
    const mayBeFolder = ["FOLDER", "LOCATABLE"].includes(parent.name) && !staysInArchetype(from, parent, scope);
    if (!withHistory && !mayBeFolder) return below;
    return (at) => {
      const versions = store.listed.has(at) ? listedUnder(at, store, scope) : (store.history.get(at) ?? []);
      const isSeen = (version: number): boolean => withHistory || version < store.currentEnd;
      return below(at) || versions.some((version) => isSeen(version) && scan(version, ends[version]!, at));
    };
  }

  scan(expression: ClassNode, parent: ClassNode | undefined, next: Next): Scan {
    const { scope } = this;
    const { bound, run } = scope;
    const { nodes, roots } = scope.store;
    const { predicate } = expression;
    const slot = this.count++;
    const positions = merged(indexLists(expression, scope.store, scope), scope);
    const test = predicate && soleId(predicate, scope) === undefined ? compilePredicate(predicate, scope) : undefined;
    const isLocal = staysInArchetype(expression, parent, scope);
    const guard = scope.guards.get(expression);
    const inner: Search = this.contents(expression, next);
    let cursor = 0;
    return (start, end, above) => {
      let i = seek(positions, start, cursor);
      for (; i < positions.length && positions[i]! < end; i++) {
        const at = positions[i]!;
        run.tick();
        if ((isLocal && roots[at]! > above) || (test && !test(nodes[at]))) continue;
        bound[slot] = at;
        if ((!guard || guard()) && inner(at)) return true;
      }
      cursor = i;
      return false;
    };
  }

  private contents(expression: ClassNode, next: Next): Search {
    if (!expression.contains) return next;
    if (!expression.negated) return this.search(expression.contains, expression, next);
    const start = this.count;
    const finds = this.search(expression.contains, expression, () => true);
    const end = this.count;
    const { bound, run } = this.scope;
    return (at) => {
      if (finds(at)) return false;
      run.tick(end - start);
      for (let slot = start; slot < end; slot++) bound[slot] = NONE;
      return next();
    };
  }

  /** The product of the operands' rows. In an OR, an operand without rows counts as one row of nulls. */
  private junction(
    { type, operands }: JunctionNode<ContainmentNode>,
    parent: ClassNode | undefined,
    next: Next,
  ): Search {
    const { bound, run } = this.scope;
    const factors = operands.map((operand) => {
      const factor = new Factor(bound, this.count);
      const search = this.search(operand, parent, () => factor.keep(run));
      factor.width = this.count - factor.start;
      return { factor, search };
    });
    return (at) => {
      run.tick(factors.length);
      let hasRows = false;
      for (const { factor, search } of factors) {
        factor.length = 0;
        search(at);
        if (factor.length > 0) hasRows = true;
        else if (type === "and") return false;
      }
      if (!hasRows) return false;
      for (const { factor } of factors) factor.show(0);
      while (!next()) {
        run.tick(factors.length);
        let i = factors.length - 1;
        while (i >= 0 && !factors[i]!.factor.advance()) i--;
        if (i < 0) return false;
      }
      return true;
    };
  }
}

/** The rows of one operand of a junction under the current parent: its positions, row after row. */
class Factor {
  readonly start: number;
  width = 0;
  length = 0;
  private readonly bound: Int32Array;
  private readonly positions: number[] = [];
  private shown = 0;

  constructor(bound: Int32Array, start: number) {
    this.bound = bound;
    this.start = start;
  }

  /** Adds the current row. The list is used again for the next parent, so only its growth is counted. */
  keep(run: Scope["run"]): false {
    if (this.length === this.positions.length) run.hold(this.width);
    for (let i = 0; i < this.width; i++) this.positions[this.length++] = this.bound[this.start + i]!;
    return false;
  }

  show(offset: number): void {
    this.shown = offset;
    for (let i = 0; i < this.width; i++)
      this.bound[this.start + i] = this.length > 0 ? this.positions[offset + i]! : NONE;
  }

  /** Shows the next row; or, after the last, shows the first again and gives false. */
  advance(): boolean {
    const hasNext = this.shown + this.width < this.length;
    this.show(hasNext ? this.shown + this.width : 0);
    return hasNext;
  }
}
