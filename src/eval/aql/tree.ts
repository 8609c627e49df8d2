/** Merges the paths of one variable into a tree, so that paths through one list stay on one item. */
import { STRUCTURE } from "../../ast/aql/classes.js";
import type { PathNode, PredicateNode, StepNode } from "../../ast/aql/nodes.js";
import { NAME, NODE_ID } from "../../ast/aql/shortcuts.js";
import { predicateKey } from "../../canonical/aql/keys.js";
import { addTo } from "../keys.js";
import { ownKey } from "../own-key.js";
import { compilePredicate, fixedValues, soleId, type Test } from "./predicate.js";
import { constantOf, type Scope } from "./scope.js";

/** The first steps of one or more paths, predicates and all. Its slot of the row holds the item that they reach. */
export interface Route {
  readonly slot: number;
  /** The slot of the route that is one step shorter. */
  readonly before: number;
  /** The predicate of the last step, if it is just a node id; and any other as a test. */
  readonly id: string | undefined;
  readonly test: Test | undefined;
  /** Whether some path has no structure step after this one, so that an item here gives a row whatever is below. */
  readonly suffices: boolean;
  readonly branch: Branch;
  /** The routes that are one step longer, by {@link stepKey}. */
  readonly longer: Map<string, Route>;
}

/** Steps that visit the values of one attribute together. */
export interface Branch {
  readonly attribute: string;
  readonly isInherited: boolean;
  readonly routes: Route[];
  readonly children: Branch[];
  /** The slots of this branch and of all below it. */
  readonly start: number;
  end: number;
}

/** A path on its way into the tree. */
interface Strand {
  readonly path: PathNode;
  readonly structureSteps: number;
  /** The routes that it has taken, from the variable's own. */
  readonly routes: Route[];
}

/** The tree of a variable's paths. The slot `start` holds the variable's node, and those up to `root.end` are its own. */
export class PathTree {
  readonly root: Branch;
  private readonly scope: Scope;
  private readonly taken = new Map<PathNode, readonly Route[]>();
  private nextSlot: number;

  constructor(className: string, paths: readonly PathNode[], start: number, scope: Scope) {
    this.scope = scope;
    this.nextSlot = start + 1;
    const strands = paths.map((path) => ({ path, structureSteps: countStructure(className, path.steps), routes: [] }));
    for (const { path, routes } of strands) this.taken.set(path, routes);
    this.root = this.grow("", strands, 0, start);
  }

  /** The routes of a path in the tree: one for the variable and one for each step. */
  routesOf(path: PathNode): readonly Route[] {
    return this.taken.get(path)!;
  }

  /** The routes whose steps a path of EXISTS shares, from each predicate that the variable has. The longest is first. */
  sharedWith(path: PathNode): Route[][] {
    const keys = path.steps.map((_, i) => this.stepKey(path, i + 1));
    this.scope.run.tick(this.root.routes.length * keys.length);
    const follow = (start: Route): Route[] => {
      const shared = [start];
      for (const key of keys) {
        const route = shared.at(-1)!.longer.get(key);
        if (!route) break;
        shared.push(route);
      }
      return shared;
    };
    return this.root.routes
      .map(follow)
      .filter(({ length }) => length > 1)
      .sort((a, b) => b.length - a.length);
  }

  private grow(attribute: string, strands: readonly Strand[], depth: number, nodeSlot: number): Branch {
    const key = ownKey(attribute);
    const branch: Branch = {
      attribute: key ?? attribute,
      isInherited: key === undefined,
      routes: [],
      children: [],
      start: this.nextSlot,
      end: 0,
    };
    const keyOf = ({ path, routes }: Strand): string => `${routes.at(-1)?.slot} ${this.stepKey(path, depth)}`;
    for (const alike of groups(strands, keyOf)) this.addRoute(branch, alike, depth, nodeSlot);
    const longer = strands.filter(({ path }) => path.steps.length > depth);
    for (const named of groups(longer, ({ path }) => path.steps[depth]!.attribute)) {
      const name = named[0]!.path.steps[depth]!.attribute;
      for (const parted of this.part(named, depth + 1))
        branch.children.push(this.grow(name, parted, depth + 1, nodeSlot));
    }
    branch.end = this.nextSlot;
    return branch;
  }

  private addRoute(branch: Branch, strands: readonly Strand[], depth: number, nodeSlot: number): void {
    const { path, routes } = strands[0]!;
    const shorter = routes.at(-1);
    const predicate = predicateAt(path, depth);
    const id = soleId(predicate, this.scope);
    const route: Route = {
      slot: this.nextSlot++,
      before: shorter?.slot ?? nodeSlot,
      id: id && (ownKey(id) ?? id),
      test: predicate && id === undefined ? compilePredicate(predicate, this.scope, path.steps[depth - 1]) : undefined,
      suffices: strands.some(({ structureSteps }) => structureSteps <= depth),
      branch,
      longer: new Map(),
    };
    branch.routes.push(route);
    shorter?.longer.set(this.stepKey(path, depth), route);
    for (const strand of strands) strand.routes.push(route);
  }

  /** Steps with one attribute part by node id if all fix one, and by name if all fix one and all or none fix an id. */
  private part(strands: Strand[], depth: number): Strand[][] {
    const fixed = (what: typeof NODE_ID | typeof NAME) => (strand: Strand) =>
      [...new Set(fixedValues(predicateAt(strand.path, depth), what, this.scope))]
        .map((value) => JSON.stringify(value))
        .sort()
        .join();
    const [id, name] = [fixed(NODE_ID), fixed(NAME)];
    const byName = (some: Strand[]): Strand[][] => (some.every(name) ? groups(some, name) : [some]);
    if (strands.every(id)) return groups(strands, id).flatMap(byName);
    return strands.some(id) ? [strands] : byName(strands);
  }

  /** Text that two steps share if they have the same attribute and predicate, in whatever spelling. */
  private stepKey(path: PathNode, depth: number): string {
    const key = predicateKey(predicateAt(path, depth), (parameter) =>
      JSON.stringify(constantOf(parameter, this.scope)),
    );
    return (path.steps[depth - 1]?.attribute ?? "") + key;
  }
}

/** At depth 0 stands the variable itself. */
const predicateAt = (path: PathNode, depth: number): PredicateNode | undefined =>
  (path.steps[depth - 1] ?? path).predicate;

/** Sorted by key, so that the order of rows does not depend on the order in which a query mentions its paths. */
function groups(strands: readonly Strand[], keyOf: (strand: Strand) => string): Strand[][] {
  const byKey = new Map<string, Strand[]>();
  for (const strand of strands) addTo(byKey, keyOf(strand), strand);
  return [...byKey.keys()].sort().map((key) => byKey.get(key)!);
}

/** How many leading steps go through structure. The `items` of a FOLDER are references, and do not. */
function countStructure(className: string, steps: readonly StepNode[]): number {
  const end = steps.findIndex(({ attribute }, i) => {
    const isOfFolder = i === 0 ? className === "FOLDER" : steps[i - 1]!.attribute === "folders";
    return !STRUCTURE.has(attribute) || (isOfFolder && attribute === "items");
  });
  return end < 0 ? steps.length : end;
}
