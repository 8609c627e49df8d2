import { match } from "ts-pattern";
import { plainName } from "../../ast/jsonql/constructors.js";
import { rootOf } from "../../ast/jsonql/constructs.js";
import { isFollow, parametersOf } from "../../ast/jsonql/functions.js";
import type {
  Ast,
  CallNode,
  Content,
  DictionaryNode,
  Expression,
  JoinNode,
  ObjectNode,
  PairNode,
  Query,
} from "../../ast/jsonql/nodes.js";
import {
  arrayCode,
  arrowCode,
  callCode,
  chainCode,
  constantNames,
  fieldCode,
  keepsOrder,
  literalCode,
  objectCode,
  operatorCalls,
} from "../code.js";
import { ARITHMETIC, COMPARISONS } from "./expression.js";

interface Scope {
  /** The parameter for the subject. */
  readonly subject: string;
  /** The parameters for the labels of the constructs further out. */
  readonly outer: ReadonlyMap<string, string>;
  readonly own: string | undefined;
  readonly constantName: (name: string) => string;
}

const EXPORTS = "object array value all pair join label param literal count iif call s q".split(" ");

/** One expression, in JavaScript and TypeScript alike, that builds the query from this module's exports. */
export function toBuilderCode(query: Query): string {
  return constructCode(rootOf(query), {
    subject: "s",
    outer: new Map(),
    own: undefined,
    constantName: constantNames(EXPORTS),
  });
}

function enter({ label }: Ast | JoinNode, around: Scope): Scope {
  const outer = new Map(around.outer);
  if (around.own !== undefined) outer.set(around.own, around.subject);
  if (label !== undefined) outer.delete(label);
  return { ...around, outer, own: label, subject: label === undefined ? "s" : around.constantName(label) };
}

const labelCall = ({ label }: Ast | JoinNode): string[] =>
  label === undefined ? [] : [callCode("as", literalCode(label))];
const listCode = (items: readonly string[]): string => (items.length === 1 ? items[0]! : arrayCode(items));
const methodFor = (methods: Readonly<Record<string, string>>, operator: string): string =>
  Object.keys(methods).find((name) => methods[name] === operator)!;

function constructCode(ast: Ast, around: Scope): string {
  const scope = enter(ast, around);
  const { where, groupBy, orderBy, mergeAll, nameMap } = ast;
  const clause = (method: string, body: string): string => callCode(method, arrowCode(scope.subject, body));
  const items = match(ast)
    .with({ type: "object" }, (object) => itemsCode(object, scope))
    .with({ type: "array" }, (array) => arrayCode(array.items.map((item) => contentCode(item, scope))))
    .otherwise((value) => contentCode(value.items[0], scope));
  const sorts = orderBy?.map(({ by, direction }) =>
    direction === "desc" ? `${receiverCode(by, scope)}.desc()` : contentCode(by, scope),
  );
  const calls = [
    ...labelCall(ast),
    where && clause("where", contentCode(where, scope)),
    groupBy && clause("groupBy", listCode(groupBy.map((key) => contentCode(key, scope)))),
    sorts && clause("orderBy", listCode(sorts)),
    ...(["limit", "offset", "depth"] as const).map(
      (name) => ast[name] !== undefined && callCode(name, literalCode(ast[name])),
    ),
    mergeAll && "mergeAll()",
    nameMap && callCode("nameMap", dictionaryCode(nameMap)),
  ];
  return chainCode(
    clause(ast.type, items),
    calls.filter((call) => typeof call === "string"),
  );
}

function dictionaryCode({ entries }: DictionaryNode): string {
  return objectCode(
    entries.map(({ key, value }) => [key, typeof value === "string" ? literalCode(value) : dictionaryCode(value)]),
  );
}

function itemsCode({ items }: ObjectNode, scope: Scope): string {
  const valueCode = ({ value, omitNull, forceList }: PairNode): string => {
    const modifiers = (omitNull ? ".omitNull()" : "") + (forceList ? ".forceList()" : "");
    return (modifiers && value.type === "literal" ? receiverCode(value, scope) : contentCode(value, scope)) + modifiers;
  };
  const nameOf = (item: ObjectNode["items"][number]): string | undefined =>
    item.type === "pair" && item.key.type === "literal" && typeof item.key.value === "string"
      ? item.key.value
      : undefined;
  const names = items.map(nameOf);
  if (names.every((name) => name !== undefined) && keepsOrder(names))
    return objectCode(items.map((item, i) => [names[i]!, valueCode(item as PairNode)]));
  return arrayCode(
    items.map((item, i) => {
      if (item.type === "wildcard") return "all";
      return names[i] === undefined
        ? callCode("pair", contentCode(item.key, scope), valueCode(item))
        : objectCode([[names[i], valueCode(item)]]);
    }),
  );
}

function contentCode(content: Content, scope: Scope): string {
  if (content.type === "wildcard") return "all";
  if (content.type === "object" || content.type === "array") return constructCode(content, scope);
  return content.type === "literal" ? literalCode(content.value) : receiverCode(content, scope);
}

/** Code that methods can be called on. */
function receiverCode(expression: Expression, scope: Scope): string {
  const codeOf = (each: Expression): string => contentCode(each, scope);
  const on = (receiver: Expression, ...calls: (string | string[])[]): string =>
    chainCode(receiverCode(receiver, scope), calls.flat());
  const variableCode = (label: string | undefined): string =>
    label === undefined ? scope.subject : (scope.outer.get(label) ?? callCode("label", literalCode(label)));
  return match(expression)
    .with({ type: "literal" }, ({ value }) => callCode("literal", literalCode(value)))
    .with({ type: "parameter" }, ({ name }) => callCode("param", literalCode(name)))
    .with({ type: "variable" }, ({ label }) => (label === undefined ? `${scope.subject}.id` : variableCode(label)))
    .with({ type: "property" }, ({ label, path, id }) =>
      chainCode(variableCode(label), [
        ...path.map((name) =>
          name === "id" || name[0] === "~" ? callCode("get", literalCode(name)) : fieldCode(name),
        ),
        ...(id ? ["id"] : []),
      ]),
    )
    .with({ type: "join" }, (join) => {
      const inner = enter(join, scope);
      return chainCode(callCode("join", arrowCode(inner.subject, contentCode(join.condition, inner))), labelCall(join));
    })
    .with({ type: "prefix" }, ({ operator, operand }) => on(operand, `${operator === "-" ? "negate" : operator}()`))
    .with({ type: "logical" }, ({ operator, operands: [first, ...rest] }) =>
      on(
        first!,
        operatorCalls(
          rest.map((each) => [operator, codeOf(each)]),
          [operator],
        ),
      ),
    )
    .with({ type: "comparison" }, ({ left, operator, right }) =>
      on(left, callCode(methodFor(COMPARISONS, operator), codeOf(right))),
    )
    .with({ type: "membership" }, ({ operand, operator, items }) =>
      on(
        operand,
        callCode(
          operator === "in" ? "in" : "notIn",
          items[0]!.type === "literal" ? arrayCode(items.map(codeOf)) : listCode(items.map(codeOf)),
        ),
      ),
    )
    .with({ type: "arithmetic" }, ({ first, rest }) =>
      on(
        first,
        rest.map(({ operator, operand }) => callCode(methodFor(ARITHMETIC, operator), codeOf(operand))),
      ),
    )
    .with({ type: "call" }, (call) => functionCode(call, scope))
    .exhaustive();
}

function functionCode({ name, arguments: given }: CallNode, scope: Scope): string {
  const codes = (items: readonly Content[]): string[] =>
    items.map((each, i) => (i === 0 && isFollow(name) ? literalCode(plainName(each)!) : contentCode(each, scope)));
  const [first, ...rest] = given;
  if (first?.type === "wildcard") return "count()";
  if (name === "if") return callCode("iif", codes(given));
  if (!first || !parametersOf(name)) return callCode("call", literalCode(name), codes(given));
  return `${receiverCode(first, scope)}.${callCode(name, codes(rest))}`;
}
