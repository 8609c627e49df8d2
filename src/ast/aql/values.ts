/** The constructors of what is compared or selected. */
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { node } from "../node.js";
import { checkIdentifier, checkWord, spells, URI } from "./names.js";
import type {
  AggregateNode,
  CallNode,
  LiteralNode,
  LongNumberNode,
  OperandNode,
  ParameterNode,
  PathNode,
  PredicateNode,
  RelativePathNode,
  StepNode,
  TerminologyNode,
  UriNode,
} from "./nodes.js";
import { isBuiltIn, SIGNATURES, signatureText, takesCount } from "./signatures.js";

const NUMBER = /^(-?)(?=\.?\d)(\d*)(?:\.(\d+))?(?:e([-+]?\d+))?$/i;
/** JavaScript writes a number with an exponent from this many digits on. */
const PLAIN_DIGITS = 21;

/** The literal for a value from code. A date is its ISO 8601 text. */
export function literal(value: unknown): LiteralNode | LongNumberNode {
  if (value === null || typeof value === "string" || typeof value === "boolean") {
    return node<LiteralNode>({ type: "literal", value });
  }
  if (typeof value === "bigint" || Number.isFinite(value)) return number(String(value));
  if (value instanceof Date && !Number.isNaN(value.getTime())) return literal(value.toISOString());
  const given = typeof value === "number" || value === undefined ? String(value) : `this ${typeof value}`;
  throw new QueryError("usage", `a value must be a string, a finite number, a boolean, a date or null, not ${given}`);
}

/** The literal for a number as text spells it. One that JavaScript would round keeps its digits. */
export function number(spelling: string): LiteralNode | LongNumberNode {
  const value = Number(spelling) || 0;
  if (String(value) === spelling && Number.isSafeInteger(value)) return node<LiteralNode>({ type: "literal", value });
  const text = exactText(spelling);
  const isLong = text !== String(value) || (Math.abs(value) > 2 ** 53 && !text.includes("e"));
  return isLong ? node<LongNumberNode>({ type: "longNumber", text }) : node<LiteralNode>({ type: "literal", value });
}

/** One spelling for each value, which is JavaScript's own wherever JavaScript can hold the value. */
function exactText(spelling: string): string {
  const [, sign, whole = "", fraction = "", exponent = "0"] = NUMBER.exec(spelling) ?? [];
  if (sign === undefined || !(Math.abs(Number(exponent)) < 1e15)) {
    throw new QueryError("syntax", `${quoted(spelling)} is not a number that AQL can hold`);
  }
  const all = whole + fraction;
  const first = all.search(/[1-9]/);
  if (first < 0) return "0";
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const digits = all.slice(first, end);
  const point = whole.length - first + Number(exponent);
  const split = (at: number): string => digits.slice(0, at) + (at < digits.length ? `.${digits.slice(at)}` : "");
  if (point > -6 && point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  if (point > 0 && point <= Math.max(PLAIN_DIGITS, digits.length)) return sign + split(point).padEnd(point, "0");
  return `${sign}${split(1)}e${point > 0 ? "+" : ""}${point - 1}`;
}

export function parameter(name: string): ParameterNode {
  return node<ParameterNode>({ type: "parameter", name: checkWord(name, "a parameter") });
}

export function step(attribute: string, predicate?: PredicateNode): StepNode {
  return node<StepNode>({ type: "step", attribute: checkWord(attribute, "an attribute"), predicate });
}

export function path(variable: string, predicate: PredicateNode | undefined, steps: readonly StepNode[]): PathNode {
  return node<PathNode>({ type: "path", variable, predicate, steps });
}

export function relativePath(steps: readonly StepNode[]): RelativePathNode {
  if (!steps[0]) throw new QueryError("syntax", "a predicate compares an attribute of its node, not the node itself");
  checkIdentifier(steps[0].attribute, "the first attribute in a predicate");
  return node<RelativePathNode>({ type: "relativePath", steps });
}

export function call(spelling: string, operands: readonly OperandNode[]): CallNode | TerminologyNode {
  const upper = checkWord(spelling, "a function").toUpperCase();
  const name = upper === "CURRENT_DATE_TIME" ? "NOW" : upper;
  if (name === "TERMINOLOGY") return terminology(operands);
  if (!isBuiltIn(name)) checkIdentifier(name, "a single-row function");
  else if (!takesCount(SIGNATURES[name], operands.length)) {
    const given = operands.length === 1 ? "1 argument" : `${operands.length} arguments`;
    throw new QueryError("syntax", `${upper} cannot take ${given}`, { hint: `write ${signatureText(name)}` });
  }
  return node<CallNode>({ type: "call", name, operands });
}

function terminology(operands: readonly OperandNode[]): TerminologyNode {
  const [operation, service, parameters] = operands.map(stringOf);
  if (operands.length !== 3 || operation === undefined || service === undefined || parameters === undefined) {
    throw new QueryError("syntax", "TERMINOLOGY takes three strings: an operation, a service and its parameters");
  }
  return node<TerminologyNode>({ type: "terminology", operation, service, parameters });
}

export function aggregate(name: AggregateNode["name"], path?: PathNode, distinct = false): AggregateNode {
  return node<AggregateNode>({ type: "aggregate", name, distinct: distinct || undefined, path });
}

export function uri(text: string): UriNode {
  if (spells(URI, text)) return node<UriNode>({ type: "uri", uri: text });
  throw new QueryError("syntax", `${quoted(String(text))} is not a URI`, { hint: "percent-encode spaces and braces" });
}

/** The value of a string literal. */
export function stringOf(operand: OperandNode): string | undefined {
  return operand.type === "literal" && typeof operand.value === "string" ? operand.value : undefined;
}
