import { match } from "ts-pattern";
import { declaredClass, isContainer } from "../../ast/aql/classes.js";
import { COMPARES_WITH } from "../../ast/aql/model.js";
import type {
  Ast,
  ColumnNode,
  ComparisonNode,
  ConditionNode,
  ContainmentNode,
  Node,
  OperandNode,
  PredicateNode,
  StepNode,
  UriNode,
} from "../../ast/aql/nodes.js";
import { classesOf, pathsOf } from "../../ast/aql/parts.js";
import { withShortcuts } from "../../ast/aql/shortcuts.js";
import { isBuiltIn, SIGNATURES } from "../../ast/aql/signatures.js";
import { astOf } from "../../ast/node.js";
import type { Query } from "../../canonical/aql/print.js";
import { getOwn } from "../../core/json.js";
import {
  arrayCode,
  arrowCode,
  callCode,
  chainCode,
  constantNames,
  literalCode,
  objectCode,
  operatorCalls,
} from "../code.js";
import { COMPARISONS } from "./expressions.js";

/** Code for a value, and the class that the compiler gives it. */
interface Typed {
  readonly code: string;
  readonly className: string;
}

/** The constant for each variable. That of a predicate's own node is under `""`. */
type Scope = ReadonlyMap<string, Typed>;

/** The classes that have a builder of their own. */
const NAMED =
  /^(EHR|EHR_STATUS|FOLDER|VERSION|COMPOSITION|EVENT_CONTEXT|SECTION|OBSERVATION|EVALUATION|INSTRUCTION|ACTION|ADMIN_ENTRY|ACTIVITY|EVENT|CLUSTER|ELEMENT)$/;
const USED_IN_CALLBACKS = "param alias call decimal uri COUNT COUNT_DISTINCT MIN MAX SUM AVG TERMINOLOGY";

/** One expression, in JavaScript and TypeScript alike, that builds the query from this module's exports. */
export function toBuilderCode(query: Query): string {
  const { from, columns, where, orderBy, ...rest }: Ast = astOf(query, "select");
  const constantName = constantNames([...USED_IN_CALLBACKS.split(" "), ...Object.keys(SIGNATURES)]);
  const scope: Scope = new Map(
    classesOf(from).flatMap(({ variable, name }) =>
      variable ? [[variable, { code: constantName(variable), className: known(name) }]] : [],
    ),
  );
  const clause = (method: string, parts: readonly Node[], body: string): string => {
    const used = [...new Set(pathsOf(parts).map(({ variable }) => variable))];
    const names = used.map((name) => (scope.get(name)!.code === name ? name : `${name}: ${scope.get(name)!.code}`));
    return callCode(method, arrowCode(names.length > 0 ? `{ ${names.join(", ")} }` : "", body));
  };
  const keys = orderBy?.map(({ path, descending }) => valueCode(path, scope).code + (descending ? ".desc()" : ""));
  const calls = [
    where && clause("where", [where], testCode(where, scope)),
    clause("select", columns, columnsCode(columns, scope)),
    rest.distinct && "distinct()",
    keys && clause("orderBy", orderBy!, keys.length > 1 ? arrayCode(keys) : keys[0]!),
    rest.top !== undefined && callCode("top", literalCode(rest.top), rest.backward ? '"backward"' : []),
    rest.limit !== undefined && callCode("limit", literalCode(rest.limit), rest.offset ? literalCode(rest.offset) : []),
  ];
  return chainCode(
    callCode("from", containmentCode(from)),
    calls.filter((call) => typeof call === "string"),
  );
}

const known = (name: string): string => (isContainer(name) ? name : "ANY");

function containmentCode(from: ContainmentNode): string {
  if (from.type !== "class") {
    const [first, ...rest] = from.operands.map(containmentCode);
    return chainCode(
      first!,
      rest.map((code) => callCode(from.type, code)),
    );
  }
  const { name, variable, predicate, allVersions, negated, contains } = from;
  const takesId = NAMED.test(name) && variable !== undefined && predicate?.type === "nodeId";
  const given = [!NAMED.test(name) && name, variable, takesId && predicate.id].flatMap((text) =>
    text ? literalCode(text) : [],
  );
  const calls = [
    ...(takesId ? [] : predicateCalls(predicate, known(name))),
    ...(allVersions ? ["allVersions()"] : []),
    ...(contains ? [callCode(negated ? "notContains" : "contains", containmentCode(contains))] : []),
  ];
  return chainCode(callCode(NAMED.test(name) ? name : "rmClass", given), calls);
}

function predicateCalls(predicate: PredicateNode | undefined, className: string): string[] {
  if (!predicate) return [];
  const scope: Scope = new Map([["", { code: "n", className }]]);
  const [only, second] = withShortcuts(predicate);
  if (second || only?.type !== "shortcut" || only.name?.type === "codedName")
    return [callCode("where", arrowCode("n", testCode(predicate, scope)))];
  const id = typeof only.id === "string" ? literalCode(only.id) : valueCode(only.id, scope).code;
  return [callCode("at", id, only.name ? valueCode(only.name, scope).code : [])];
}

/** Some steps from a value. An attribute that the Reference Model does not have there is asked for by name. */
export function stepsCode(start: Typed, steps: readonly StepNode[]): Typed {
  return steps.reduce(({ code, className: owner }, { attribute, predicate }) => {
    const declared = declaredClass(owner, attribute);
    const className = declared ?? "ANY";
    const calls = [
      declared ? attribute : callCode("get", literalCode(attribute)),
      ...predicateCalls(predicate, className),
    ];
    return { code: [code, ...calls].join("."), className };
  }, start);
}

function valueCode(value: OperandNode | ColumnNode["value"] | UriNode, scope: Scope): Typed {
  const codeOf = (each: OperandNode): string => valueCode(each, scope).code;
  if (value.type === "relativePath") return stepsCode(scope.get("")!, value.steps);
  if (value.type === "path") {
    const { code, className } = scope.get(value.variable)!;
    return stepsCode({ code: [code, ...predicateCalls(value.predicate, className)].join("."), className }, value.steps);
  }
  const code = match(value)
    .with({ type: "literal" }, (literal) => literalCode(literal.value))
    .with({ type: "longNumber" }, ({ text }) => callCode("decimal", literalCode(text)))
    .with({ type: "parameter" }, ({ name }) => callCode("param", literalCode(name)))
    .with({ type: "uri" }, ({ uri }) => callCode("uri", literalCode(uri)))
    .with({ type: "terminology" }, ({ operation, service, parameters }) =>
      callCode("TERMINOLOGY", [operation, service, parameters].map(literalCode)),
    )
    .with({ type: "aggregate" }, ({ name, distinct, path }) =>
      callCode(distinct ? "COUNT_DISTINCT" : name, path ? codeOf(path) : []),
    )
    .with({ type: "call" }, ({ name, operands }) =>
      callCode(isBuiltIn(name) ? name : "call", isBuiltIn(name) ? [] : literalCode(name), operands.map(codeOf)),
    )
    .exhaustive();
  return { code, className: value.type === "call" && isBuiltIn(value.name) ? SIGNATURES[value.name].gives : "ANY" };
}

/** A comparison that the types would refuse, since it is across kinds, is made on a value of no known class. */
function comparisonCode({ left, operator, right }: ComparisonNode, scope: Scope): string {
  const method = Object.keys(COMPARISONS).find((name) => COMPARISONS[name] === operator)!;
  const { code, className } = valueCode(left, scope);
  const kind = getOwn<string>(COMPARES_WITH, className);
  const fits =
    kind !== undefined &&
    (kind === "primitive" || right.type !== "literal" || right.value === null || typeof right.value === kind);
  const loose =
    left.type === "call"
      ? callCode(
          "call",
          literalCode(left.name),
          left.operands.map((each) => valueCode(each, scope).code),
        )
      : `${code}.as("ANY")`;
  return `${fits ? code : loose}.${callCode(method, valueCode(right, scope).code)}`;
}

function testCode(test: ConditionNode | PredicateNode, scope: Scope): string {
  const codeOf = (value: OperandNode | UriNode): string => valueCode(value, scope).code;
  switch (test.type) {
    case "comparison":
      return comparisonCode(test, scope);
    case "nodeId":
      return `${stepsCode(scope.get("")!, [{ type: "step", attribute: "archetype_node_id" }]).code}.eq(${literalCode(test.id)})`;
    case "regex":
      return `${codeOf(test.path)}.matchesPattern(${literalCode(test.pattern)})`;
    case "like":
      return `${codeOf(test.path)}.like(${codeOf(test.pattern)})`;
    case "matches":
      return `${codeOf(test.path)}.matches(${arrayCode(test.items.map(codeOf))})`;
    case "exists":
      return `${codeOf(test.path)}.exists()`;
    case "not":
      return `${testCode(test.operand, scope)}.not()`;
    default: {
      const [first, ...rest] = test.operands.map((operand) => testCode(operand, scope));
      return chainCode(
        first!,
        operatorCalls(
          rest.map((code) => [test.type, code]),
          [test.type],
        ),
      );
    }
  }
}

function columnsCode(columns: readonly ColumnNode[], scope: Scope): string {
  const pairs = columns.map(({ value, alias = "" }) => [alias, valueCode(value, scope).code] as const);
  const aliases = new Set(pairs.map(([alias]) => alias));
  if (!aliases.has("") && aliases.size === columns.length) return objectCode(pairs);
  return arrayCode(pairs.map(([alias, code]) => (alias ? callCode("alias", code, literalCode(alias)) : code)));
}
