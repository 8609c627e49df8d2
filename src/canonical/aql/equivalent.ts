import { attributesOf, isVersion, STRUCTURE } from "../../ast/aql/classes.js";
import { isCode } from "../../ast/aql/names.js";
import type {
  Ast,
  ClassNode,
  ConditionNode,
  ContainmentNode,
  OperandNode,
  PredicateNode,
} from "../../ast/aql/nodes.js";
import { conjunctsOf, isLookup, pathsOf, requiredClasses } from "../../ast/aql/parts.js";
import { fixedBy, NODE_ID } from "../../ast/aql/shortcuts.js";
import { astOf } from "../../ast/node.js";
import { getOwn } from "../../core/json.js";
import { comparisonKey, operandKey, predicateKey } from "./keys.js";
import { print, type Query } from "./print.js";

/**
 * Whether two queries must give the same rows under the same names. It sees through renamed variables, the order of
 * operands, mirrored comparisons, NOT, lists in MATCHES, the shortcuts of predicates, and a predicate of FROM that is
 * written in WHERE instead. `false` means only that this is not proved.
 */
export function equivalent(a: Query, b: Query): boolean {
  return queryKey(astOf(a, "select")) === queryKey(astOf(b, "select"));
}

const OPPOSITE = { "=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;

type Key = (operand: OperandNode) => string;

/** For each class, the keys of the conjuncts of WHERE that could stand in its predicate. */
type Facts = Map<ClassNode, string[]>;

function queryKey(ast: Ast): string {
  const { facts, rest } = moveIntoFrom(ast);
  // The order of FROM's operands decides the order of rows, which nothing promises but a cut or a sum would show.
  const isCut = ast.limit !== undefined || ast.top !== undefined;
  const isSummed = ast.columns.some(({ value }) => value.type === "aggregate" && value.name !== "COUNT");
  const from = shapeOf(ast.from, undefined, facts, !isCut && !isSummed && !ast.orderBy);
  const numbers = new Map(from.classes.map(({ variable }, i) => [variable, `#${i}`]));
  const key: Key = (operand) => operandKey(operand, print, (name) => numbers.get(name)!);
  const columns = ast.columns.map(({ value, alias }) =>
    value.type === "aggregate"
      ? [alias, value.name, value.distinct, value.path && key(value.path)]
      : [alias, key(value)],
  );
  const where = junctionOf(
    "and",
    rest.map((condition) => normalForm(condition, false, key)),
  );
  const orderBy = ast.orderBy?.map(({ path, descending }) => [key(path), descending]);
  const cut = [ast.limit ?? ast.top, ast.backward, ast.offset];
  return JSON.stringify([ast.distinct, columns, from.key, where.key, orderBy, cut]);
}

/** A test of one value that every row's node must pass means the same in WHERE as in the class's predicate. */
function moveIntoFrom({ columns, from, where, orderBy = [] }: Ast): { facts: Facts; rest: ConditionNode[] } {
  const classes = new Map(requiredClasses(from).map((each) => [each.variable, each]));
  // A path without predicates would join steps that have them into one branch.
  const parted = new Set(
    pathsOf([...columns, where, ...orderBy]).flatMap(({ variable, steps }) =>
      steps.some((step) => step.predicate) ? `${variable}/${steps[0]!.attribute}` : [],
    ),
  );
  const facts: Facts = new Map();
  const isMoved = (condition: ConditionNode): boolean => {
    if (condition.type !== "comparison") return false;
    const { left, operator, right } = condition;
    if (left.type !== "path" || left.predicate || !["literal", "parameter"].includes(right.type)) return false;
    const owner = classes.get(left.variable);
    const attributes = left.steps.map(({ attribute }) => attribute);
    if (!owner || isVersion(owner.name) || !isSingle(owner.name, attributes)) return false;
    if (parted.has(`${left.variable}/${attributes[0]}`)) return false;
    const moved: PredicateNode = {
      type: "comparison",
      left: { type: "relativePath", steps: left.steps },
      operator,
      right,
    };
    if (!facts.has(owner)) facts.set(owner, []);
    facts.get(owner)!.push(predicateKey(moved, print));
    return true;
  };
  return { facts, rest: conjunctsOf(where).filter((condition) => !isMoved(condition)) };
}

/** Whether the Reference Model says that the attributes lead to at most one value, through no structure. */
function isSingle(className: string, attributes: readonly string[]): boolean {
  let owner = className;
  for (const attribute of attributes) {
    const declared = getOwn(attributesOf(owner), attribute);
    if (typeof declared !== "string" || declared === "ANY" || STRUCTURE.has(attribute)) return false;
    owner = declared;
  }
  return attributes.length > 0;
}

interface Shape {
  readonly key: string;
  /** In the order in which the key has them. */
  readonly classes: readonly ClassNode[];
}

function shapeOf(from: ContainmentNode, parent: ClassNode | undefined, facts: Facts, maySort: boolean): Shape {
  if (from.type !== "class") {
    const shapes = from.operands.map((operand) => shapeOf(operand, parent, facts, maySort));
    if (maySort) shapes.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
    return {
      key: `${from.type}(${shapes.map(({ key }) => key).join()})`,
      classes: shapes.flatMap(({ classes }) => classes),
    };
  }
  const tests = conjunctsOf(from.predicate).map((part) => predicateKey(part, print));
  const head = from.name + [...new Set(tests.concat(facts.get(from) ?? []))].sort().join("");
  // In FROM, but not in WHERE, a code under a parent with a node id is sought only in the parent's archetype.
  const codes = fixedBy(parent?.predicate, NODE_ID).length === 0 ? [] : fixedBy(from.predicate, NODE_ID);
  const local = codes.filter((id) => id.type !== "literal" || isCode(String(id.value))).map(print);
  const inner = from.contains && shapeOf(from.contains, from, facts, maySort);
  const key = `${head}<${local.sort().join()}>${from.allVersions ? "*" : ""}${from.negated ? "!" : ""}{${inner?.key ?? ""}}`;
  return { key, classes: [from, ...(inner?.classes ?? [])] };
}

/** A condition with NOT only before tests. A junction also keeps its operands, for one of its type to take over. */
interface Form {
  readonly key: string;
  readonly type?: "and" | "or";
  readonly operands?: readonly Form[];
}

function junctionOf(type: "and" | "or", forms: readonly Form[]): Form {
  const byKey = new Map(
    forms.flatMap((form) => (form.type === type ? form.operands! : form)).map((form) => [form.key, form]),
  );
  const operands = [...byKey.values()];
  return operands.length === 1 ? operands[0]! : { key: `${type}(${[...byKey.keys()].sort().join()})`, type, operands };
}

/** De Morgan's laws, and the opposites of comparisons, hold in logic of three values too. */
function normalForm(condition: ConditionNode, isDenied: boolean, key: Key): Form {
  const test = (text: string): Form => ({ key: isDenied ? `not(${text})` : text });
  switch (condition.type) {
    case "not":
      return normalForm(condition.operand, !isDenied, key);
    case "exists":
      return test(`exists(${key(condition.path)})`);
    case "like":
      return test(`like(${key(condition.path)},${key(condition.pattern)})`);
    case "comparison": {
      const { left, operator, right } = condition;
      return { key: comparisonKey(key(left), isDenied ? OPPOSITE[operator] : operator, key(right)) };
    }
    case "matches": {
      const path = key(condition.path);
      // Beside a look-up, a value also matches a CODE_PHRASE, which `=` does not.
      const isOfCodes = condition.items.some(isLookup);
      const forms = condition.items.map((item) =>
        item.type === "literal" && !isOfCodes
          ? { key: comparisonKey(path, isDenied ? "!=" : "=", key(item)) }
          : test(`${isOfCodes ? "code" : "in"}(${path},${print(item)})`),
      );
      return junctionOf(isDenied ? "and" : "or", forms);
    }
    default: {
      const forms = condition.operands.map((operand) => normalForm(operand, isDenied, key));
      return junctionOf((condition.type === "and") === isDenied ? "or" : "and", forms);
    }
  }
}
