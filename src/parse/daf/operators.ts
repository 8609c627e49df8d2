/** Tokens to operators. Each node is located at its operand, which is what an error in evaluation underlines. */
import { ifMissing, ifMissingLiteral, operation, plainOperator } from "../../ast/daf/constructors.js";
import type { Comparison, MaskNode, NamesNode, OperationNode, Operator, Parameter } from "../../ast/daf/nodes.js";
import { COMPARISONS, NAMES_SYMBOLS, SYMBOLS } from "../../ast/daf/symbols.js";
import { literalText } from "../../ast/daf/values.js";
import { within } from "../../ast/spans.js";
import { quoted } from "../../core/text.js";
import type { Cursor } from "../cursor.js";
import type { ValueKind } from "./lexicon.js";

export type Tokens = Cursor<ValueKind>;

function inverse<Key extends string>(table: Readonly<Record<Key, string>>): ReadonlyMap<string, Key> {
  return new Map(Object.entries<string>(table).map(([key, symbol]) => [symbol, key as Key]));
}

export const TYPE_OF_SYMBOL = /* @__PURE__ */ inverse(SYMBOLS);
const NAMES_OF_SYMBOL = /* @__PURE__ */ inverse<NamesNode["of"]>(NAMES_SYMBOLS);

/** operator = SYMBOL {VALUE} */
export function parseOperator(tokens: Tokens): Operator {
  const symbol = tokens.spelling();
  const type = Object.hasOwn(COMPARISONS, symbol) ? "compare" : TYPE_OF_SYMBOL.get(symbol);
  if (!type) throw notAnOperator(tokens);
  const first = tokens.next();
  const of = NAMES_OF_SYMBOL.get(symbol);
  if (of && tokens.take("?")) return tokens.located(first, plainOperator({ type: "names", of }));
  const operand = atValue(tokens) ? tokens.peek() : first;
  const plain = (fields: Parameters<typeof plainOperator>[0]): Operator =>
    tokens.located(operand, plainOperator(fields));
  switch (type) {
    case "endMask":
      return plain({ type });
    case "asAxis":
      return plain(atValue(tokens) ? { type, name: parseValue(tokens) } : { type });
    case "ifNot":
      return plain(atValue(tokens) ? { type, value: parseValue(tokens) } : { type });
    case "compare":
      return plain({ type, operator: symbol as Comparison, value: parseValue(tokens) });
    case "squareColumnIs":
    case "squareRowIs":
      return plain({ type, value: parseValue(tokens, "an entry") });
    case "beginMask":
    case "andMask":
    case "orMask":
    case "xorMask":
      return parseTerm(tokens, type);
    case "ifMissing":
      return parseDefault(tokens);
    case "eltwise":
    case "reduce":
    case "reduceToRow":
    case "reduceToColumn":
      return parseOperation(tokens, type);
    default:
      return plain({ type, name: parseValue(tokens, type === "axis" ? "an axis" : "a property") });
  }
}

/** term = ["!"] NAME */
function parseTerm(tokens: Tokens, type: MaskNode["type"]): Operator {
  const negated = tokens.take("!");
  return tokens.located(tokens.peek(), plainOperator({ type, name: parseValue(tokens, "a property"), negated }));
}

/** dflt = VALUE [["type"] TYPE] */
function parseDefault(tokens: Tokens): Operator {
  const first = tokens.peek();
  const text = parseValue(tokens, "a default");
  let type = tokens.takeKind("value")?.value;
  if (type === "type") type = tokens.expectKind("value", "a type").value;
  return tokens.build(first, () =>
    first.kind === "hole" ? ifMissingLiteral(first.hole, type) : ifMissing(text, type),
  );
}

/** operation = NAME {NAME [":"] VALUE} */
function parseOperation(tokens: Tokens, type: OperationNode["type"]): Operator {
  const name = tokens.expectKind("value", type === "eltwise" ? "an element-wise operation" : "a reduction");
  const parameters: Parameter[] = [];
  for (let key = tokens.takeKind("value"); key; key = tokens.takeKind("value")) {
    tokens.take(":");
    parameters.push(tokens.located(key, { name: key.value, value: parseValue(tokens) }));
  }
  return tokens.build(name, () => operation(type, name.value, parameters));
}

function atValue(tokens: Tokens): boolean {
  const { kind } = tokens.peek();
  return kind === "value" || kind === "hole";
}

function parseValue(tokens: Tokens, what = "a value"): string {
  if (!atValue(tokens)) {
    const before = tokens.peek(-1);
    throw tokens.expected(`${what} after ${quoted(before.value)}`);
  }
  const token = tokens.next();
  return token.kind === "hole" ? within(tokens.located(token, {}), () => literalText(token.hole)) : token.value;
}

function notAnOperator(tokens: Tokens): Error {
  if (tokens.at("?"))
    return tokens.error(`"?" must follow ".", "@", ":" or "::"`, undefined, "@ cell : ? lists the vectors of cell");
  if (tokens.at("!")) return tokens.error(`"!" must follow "[", "&", "|" or "^"`);
  if (tokens.index === 0) return tokens.expected("an operator", "a query starts with @ axis or . scalar");
  return tokens.expected(
    "an operator",
    tokens.peek().kind === "value" ? "put a value with spaces in double quotes" : undefined,
  );
}
