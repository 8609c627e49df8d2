/** Joins the parts of a query over a store: FROM, paths into rows, WHERE, and the output. */
import type { Ast, ClassNode, ConditionNode, PathNode } from "../../ast/aql/nodes.js";
import { classesOf, conjunctsOf, pathsOf, requiredClasses } from "../../ast/aql/parts.js";
import type { Json } from "../../core/json.js";
import { addTo } from "../keys.js";
import { type Check, compileCondition, compileJunction } from "./condition.js";
import { compileFrom, NONE } from "./containment.js";
import { type Choice, Expander, type Next, NO_CHOICES, type Row } from "./expand.js";
import type { RowScope } from "./operands.js";
import { compileOutput } from "./output.js";
import type { Scope } from "./scope.js";
import type { Store } from "./source.js";
import { PathTree } from "./tree.js";

/** A query that is ready to run. Call its parts in turn until one gives true, and then `finish`. */
export interface Machine {
  readonly parts: readonly Next[];
  finish(): Json[][];
}

/** A variable that some path uses. */
interface Variable {
  /** Its place among the class expressions. */
  readonly index: number;
  readonly tree: PathTree;
  /** The position of the node that its slots were last filled from. */
  position: number | undefined;
  choices: readonly Choice[];
}

export function compileQuery(ast: Ast, store: Store, outer: Scope): Machine {
  const classes = classesOf(ast.from);
  const variables = layOut(ast, classes, outer);
  const all = [...variables.values()];
  const row: Row = Array.from({ length: all.at(-1)?.tree.root.end ?? 0 });
  const scope: RowScope = { ...outer, row, treeOf: (path) => variables.get(path.variable)!.tree };
  const bound = new Int32Array(classes.length);
  const expander = new Expander(row, scope.run);

  /** Fills the slots of the variables whose nodes have changed, and tells whether any has several rows. */
  const fill = (some: readonly Variable[]): boolean => {
    let hasChoices = false;
    scope.run.tick(some.length);
    for (let i = 0; i < some.length; i++) {
      const variable = some[i]!;
      const position = bound[variable.index]!;
      if (position !== variable.position) {
        variable.position = position;
        variable.choices = expander.expand(variable.tree.root, position === NONE ? undefined : store.nodes[position]);
      }
      if (variable.choices.length > 0) hasChoices = true;
    }
    return hasChoices;
  };
  const combine = (next: Next): boolean => {
    let choices = NO_CHOICES;
    for (const variable of all) {
      if (variable.choices.length > 0)
        choices = choices.length === 0 ? variable.choices : choices.concat(variable.choices);
    }
    return expander.combine(choices, 0, next);
  };

  const { add, finish } = compileOutput(ast, scope);
  const where: Check = ast.where ? compileCondition(ast.where, scope) : () => true;
  const addIfTrue: Next = () => where() === true && add();
  const tested = new Set(pathsOf([ast.where]).map(({ variable }) => variables.get(variable)));
  const [inWhere, others] = [all.filter((each) => tested.has(each)), all.filter((each) => !tested.has(each))];
  // When WHERE has one row to judge, the other variables are read only if it passes.
  const next: Next = () => {
    if (!fill(inWhere)) return where() === true && (fill(others) ? combine(add) : add());
    fill(others);
    return combine(addIfTrue);
  };

  const guards = new Map<ClassNode, () => boolean>();
  for (const [expression, conditions] of earlyConditions(ast)) {
    const only = [variables.get(expression.variable!)!];
    const check = compileJunction("and", conditions, scope);
    guards.set(expression, () => fill(only) || check() === true);
  }
  return { parts: compileFrom(ast.from, { ...outer, store, bound, guards }, next), finish };
}

/** Gives each variable that is used a tree and a range of the row, in the order of FROM. */
function layOut(
  { columns, where, orderBy = [] }: Ast,
  classes: readonly ClassNode[],
  scope: Scope,
): Map<string, Variable> {
  const clauses = [...columns, where, ...orderBy];
  const used = new Set<string | undefined>(pathsOf(clauses).map(({ variable }) => variable));
  const paths = new Map<string, PathNode[]>();
  for (const path of pathsOf(clauses, false)) addTo(paths, path.variable, path);
  const variables = new Map<string, Variable>();
  let start = 0;
  for (const [index, { name, variable }] of classes.entries()) {
    if (variable === undefined || !used.has(variable)) continue;
    const tree = new PathTree(name, paths.get(variable) ?? [], start, scope);
    variables.set(variable, { index, tree, position: undefined, choices: NO_CHOICES });
    start = tree.root.end;
  }
  return variables;
}

/**
 * The conjuncts of WHERE that speak of one class alone, which can rule out its node before the rest of FROM is
 * sought. For the last class of a chain nothing would be saved.
 */
export function earlyConditions({ from, where }: Ast): Map<ClassNode, ConditionNode[]> {
  const required = requiredClasses(from);
  const isChain = required.every(({ contains }) => !contains || contains.type === "class") && from.type === "class";
  const last = isChain ? classesOf(from).at(-1) : undefined;
  const byVariable = new Map(required.filter((each) => each !== last).map((each) => [each.variable, each]));
  const conditions = new Map<ClassNode, ConditionNode[]>();
  for (const conjunct of conjunctsOf(where)) {
    const [only, second] = new Set(pathsOf([conjunct]).map(({ variable }) => variable));
    const expression = only === undefined || second !== undefined ? undefined : byVariable.get(only);
    if (expression) addTo(conditions, expression, conjunct);
  }
  return conditions;
}
