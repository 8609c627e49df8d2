import { match, P } from "ts-pattern";
import { rootOf } from "../../ast/qql/constructors.js";
import type {
  Argument,
  BindingNode,
  BlockNode,
  ClassNode,
  Expression,
  Item,
  Link,
  OrderingNode,
  Piece,
  Query,
  Step,
} from "../../ast/qql/nodes.js";
import { valueNode } from "../../ast/qql/value.js";
import { sameJson } from "../../core/json.js";
import {
  arrayCode,
  arrowCode,
  callCode,
  chainCode,
  fieldCode,
  literalCode,
  objectCode,
  operatorCalls,
} from "../code.js";
import {
  capitalized,
  FUNCTIONS,
  MACRO_METHODS,
  OPERATORS,
  POSTFIXES,
  PREFIXES,
  SECTION_ORDER,
  TAKES_MANY,
} from "./vocabulary.js";

/** Every callback names its row alike, since the text reaches an outer one only by `predecessor`. */
const ROW = "row";

/** The functions written without `()` that a variable of the blocks around a node hides, in lower case. */
type Scope = readonly string[];

/** One expression, in JavaScript and TypeScript alike, that builds the query from this module's exports. */
export function toBuilderCode(query: Query): string {
  const ast = rootOf(query);
  if (ast.type === "query") return chainCode(classCode("from", ast.from), blockCalls(ast.block, ast.grouped, []));
  const each = ast.snippets.map(({ name, parameters, block }) =>
    objectCode([
      ["name", literalCode(name)],
      ["parameters", arrayCode(parameters.map(literalCode))],
      ["body", arrowCode("block", chainCode("block", blockCalls(block, false, [])))],
    ]),
  );
  return callCode("snippets", each);
}

const methodFor = (methods: Readonly<Record<string, string>>, text: string): string =>
  Object.keys(methods).find((name) => methods[name] === text)!;
const classCode = (callee: string, { name, model }: ClassNode): string =>
  callCode(callee, literalCode(name), model === undefined ? [] : literalCode(model));

function blockCalls(block: BlockNode, isGrouped: boolean, around: Scope): string[] {
  const scope = ["count", "now"].filter(
    (hidden) => around.includes(hidden) || block.var.some(({ name }) => name.toLowerCase() === hidden),
  );
  // The last variables are declared where they are first items, as far as that keeps their order.
  const left = [...block.var];
  const sections = SECTION_ORDER.toReversed().map(([section, method]) => {
    const codes = block[section]?.toReversed().map((entry: Item | OrderingNode) => {
      const item = entry.type === "ordering" ? entry.by : entry;
      const isDeclared =
        item.type === "name" && !item.global && item.name === left.at(-1)?.name && !isItemBefore(block, entry);
      const code = isDeclared
        ? bindingCode(left.pop()!, scope)
        : item.type === "emptiness"
          ? `${ROW}.${item.empty ? "isEmpty" : "isNotEmpty"}()`
          : receiverCode(item, scope);
      return entry.type === "ordering" && entry.descending ? `${code}.desc()` : code;
    });
    const name = method === "groupBy" && !isGrouped ? "by" : method;
    if (codes?.length) return callback(name, codes.reverse());
    return codes && (section === "distinct" || section === "orderby") ? `${name}()` : undefined;
  });
  return [
    isGrouped && block.groupby.length === 0 && "group()",
    left.length > 0 &&
      callback(
        "let",
        left.map((each) => bindingCode(each, scope)),
      ),
    ...sections.reverse(),
    block.offset && callCode("offset", operandCode(block.offset, scope)),
    block.limit && callCode("limit", operandCode(block.limit, scope)),
  ].filter((call) => typeof call === "string");
}

/** Whether an earlier section has the same variable as an item, and so is the place to declare it. */
function isItemBefore(block: BlockNode, entry: Item | OrderingNode): boolean {
  const item = entry.type === "ordering" ? entry.by : entry;
  const own = SECTION_ORDER.findIndex(([section]) => (block[section] as unknown[] | undefined)?.includes(entry));
  return SECTION_ORDER.slice(0, own).some(([section]) => block[section]?.some((other) => sameJson(other, item)));
}

function callback(method: string, items: readonly string[]): string {
  return callCode(method, arrowCode(ROW, items.length === 1 && method !== "select" ? items[0]! : arrayCode(items)));
}

const bindingCode = ({ name, value }: BindingNode, scope: Scope): string =>
  `${receiverCode(value, scope)}.${callCode("as", literalCode(name))}`;

/** The JavaScript value that makes just this node, if there is one. */
function constantCode(node: Expression, scope: Scope): string | undefined {
  if (node.type === "set") return arrayCode(node.items.map((each) => operandCode(each, scope)));
  const value = match(node)
    .with({ type: P.union("literal", "string") }, (constant) => constant.value)
    .with({ type: "number" }, ({ text }) => Number(text))
    .with({ type: "unary", operator: "-", operand: { type: "number" } }, ({ operand }) => -Number(operand.text))
    .with({ type: "formatted", pieces: [{ type: "constant" }] }, ({ pieces }) => pieces[0].value)
    .otherwise(() => undefined);
  return value !== undefined && sameJson(valueNode(value), node) ? literalCode(value) : undefined;
}

const operandCode = (node: Expression, scope: Scope): string => constantCode(node, scope) ?? receiverCode(node, scope);

function argumentCodes(given: readonly Argument[], scope: Scope): string[] {
  return given.map(({ name, value }) =>
    name === undefined ? operandCode(value, scope) : objectCode([[name, operandCode(value, scope)]]),
  );
}

/** Code that methods can be called on. */
function receiverCode(node: Expression, scope: Scope): string {
  const constant = constantCode(node, scope);
  if (constant !== undefined) return callCode("literal", constant);
  const row = "global" in node && node.global ? `${ROW}.global()` : ROW;
  const verbatim = (is: boolean): string => objectCode([["verbatim", String(is)]]);
  return match(node)
    .with(
      { type: "name" },
      ({ name }) => scope.includes(name.toLowerCase()),
      ({ name }) => chainCode(row, [fieldCode(name)]),
    )
    .with({ type: "name", name: "Now", global: false }, () => "now()")
    .with({ type: "name" }, ({ name }) => chainCode(row, [name === "Count" ? "count()" : fieldCode(name)]))
    .with({ type: "path" }, ({ head, steps }) =>
      chainCode(
        receiverCode(head, scope),
        steps.flatMap((step, i) => stepCalls(step, steps[i - 1] ?? head, scope)),
      ),
    )
    .with({ type: "operation" }, ({ first, rest }) => chainCode(receiverCode(first, scope), linkCalls(rest, scope)))
    .with(
      { type: "unary" },
      ({ operator, operand }) => `${receiverCode(operand, scope)}.${methodFor(PREFIXES, operator)}()`,
    )
    .with({ type: "number" }, ({ text }) => callCode("number", literalCode(text)))
    .with({ type: "string" }, (text) => callCode("literal", literalCode(text.value), verbatim(text.verbatim)))
    .with({ type: "formatted" }, (text) =>
      callCode("formatted", piecesCode(text.pieces, scope), text.verbatim ? verbatim(true) : []),
    )
    .with({ type: "parameter" }, ({ name }) => callCode("param", literalCode(name)))
    .with({ type: "call" }, (call) =>
      callCode(call.global ? `${row}.call` : "call", literalCode(call.name), argumentCodes(call.arguments, scope)),
    )
    .with({ type: "class" }, (of) => classCode("classOf", of))
    .with({ type: "macro" }, ({ name }) => `${row}.${methodFor(MACRO_METHODS, name)}()`)
    .with({ type: P.union("property", "loadgroup") }, ({ type, name }) => callCode(`${row}.${type}`, literalCode(name)))
    .with({ type: "group" }, ({ of, block }) => chainCode(receiverCode(of, scope), blockCalls(block, true, scope)))
    .otherwise(({ type }) => `${row}.${type}()`);
}

function stepCalls(step: Step, before: Step | Expression, scope: Scope): string[] {
  const method = "name" in step ? FUNCTIONS.find((name) => capitalized(name) === step.name) : undefined;
  if (step.type === "outward") return ["predecessor()"];
  if (step.type === "index")
    return [
      callCode(
        "at",
        step.positions.map((each) => operandCode(each, scope)),
      ),
    ];
  if (step.type === "member") return [method ? `${method}()` : fieldCode(step.name)];
  if (step.type === "method") {
    const given = argumentCodes(step.arguments, scope);
    return [method && given.length > 0 ? callCode(method, given) : callCode("call", literalCode(step.name), given)];
  }
  const calls = blockCalls(step, false, scope);
  return calls.length === 0 || before.type === "block" || before.type === "group" ? ["block()", ...calls] : calls;
}

function linkCalls(links: readonly Link[], scope: Scope): string[] {
  const pairs = links.map(({ operator, operand }): [string, string] => {
    if (!operand) return [methodFor(POSTFIXES, operator), ""];
    const plain = operator.replace("cs_", "");
    return [
      methodFor(OPERATORS, plain),
      operandCode(operand, scope) + (plain === operator ? "" : ", { caseSensitive: true }"),
    ];
  });
  return operatorCalls(pairs, TAKES_MANY);
}

function piecesCode(pieces: readonly Piece[], scope: Scope): string {
  const codeOf = (piece: Piece): string => {
    if (piece.type === "formattingGroup")
      return objectCode([["group", arrayCode(piece.parts.map((each) => piecesCode(each, scope)))]]);
    if (piece.type === "constant")
      return piece.spelling === undefined
        ? literalCode(piece.value)
        : objectCode([["escaped", literalCode(piece.spelling)]]);
    if (piece.format === undefined) return receiverCode(piece.value, scope);
    return objectCode([
      ["value", operandCode(piece.value, scope)],
      ["format", literalCode(piece.format)],
    ]);
  };
  return arrayCode(pieces.map(codeOf));
}
