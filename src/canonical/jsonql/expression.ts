import { match } from "ts-pattern";
import { isAdditive } from "../../ast/jsonql/constructors.js";
import { isBareName } from "../../ast/jsonql/names.js";
import type { Expression, MembershipNode, PrefixNode, PropertyNode, Scalar } from "../../ast/jsonql/nodes.js";
import { operand, type Printed, printChain } from "../print.js";

const PRECEDENCE = { or: 1, and: 2, not: 3, in: 4, comparison: 5, sum: 6, product: 7, sign: 8, atom: 9 };
const ESCAPES: Readonly<Record<string, string>> = { "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t" };

/** Spells out the backslash, the delimiters, lone surrogates, and what would command a terminal. */
function escaped(text: string, delimiters: string): string {
  return text.replace(/['<>\\\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    if ("'<>".includes(character)) return delimiters.includes(character) ? `\\${character}` : character;
    if (character === "\\") return "\\\\";
    return `\\${ESCAPES[character] ?? `u${character.charCodeAt(0).toString(16).padStart(4, "0")}`}`;
  });
}

export function printScalar(value: Scalar): string {
  return typeof value === "string" ? `'${escaped(value, "'")}'` : String(value);
}

export function printName(name: string): string {
  return isBareName(name) ? name : `<${escaped(name, "<>")}>`;
}

/**
 * The text that opens a construct or a join. With no label to declare, a first item that starts like a declaration
 * is written `?x.id`, which is the same value.
 */
export function declare(label: string | undefined, parts: readonly string[]): string[] {
  if (label !== undefined) return [`?${label}`, ...parts];
  return parts.map((text, i) => (i > 0 ? text : text.replace(/^\?[\w$]+(?=$| \*)/, "$&.id")));
}

export function expressionText(expression: Expression): string {
  return print(expression).text;
}

const atom = (text: string): Printed => ({ text, precedence: PRECEDENCE.atom });

function print(expression: Expression): Printed {
  return match<Expression, Printed>(expression)
    .with({ type: "property" }, (node) => atom(printProperty(node)))
    .with({ type: "literal" }, ({ value }) => atom(printScalar(value)))
    .with({ type: "variable" }, ({ label }) => atom(label === undefined ? "id" : `?${label}`))
    .with({ type: "comparison" }, ({ left, operator, right }) => ({
      text: [left, right].map((side) => operand(print(side), PRECEDENCE.sum)).join(` ${operator} `),
      precedence: PRECEDENCE.comparison,
    }))
    .with({ type: "logical" }, ({ operator, operands }) => ({
      text: operands.map((each) => operand(print(each), PRECEDENCE[operator])).join(` ${operator} `),
      precedence: PRECEDENCE[operator],
    }))
    .with({ type: "call" }, ({ name, arguments: values }) => {
      const texts = values.map((value) => (value.type === "wildcard" ? "*" : expressionText(value)));
      return atom(`${printName(name)}(${texts.join(", ")})`);
    })
    .with({ type: "prefix" }, printPrefix)
    .with({ type: "arithmetic" }, (chain) =>
      printChain(chain, isAdditive(chain.rest[0]!.operator) ? PRECEDENCE.sum : PRECEDENCE.product, print),
    )
    .with({ type: "membership" }, printMembership)
    .with({ type: "parameter" }, ({ name }) => atom(`:${name}`))
    .with({ type: "join" }, ({ label, condition }) =>
      atom(`{${declare(label, [expressionText(condition)]).join(", ")}}`),
    )
    .exhaustive();
}

function printProperty({ label, path, id }: PropertyNode): string {
  return (label === undefined ? "" : `?${label}.`) + path.map(printName).join(".") + (id ? ".id" : "");
}

function printPrefix({ operator, operand: inner }: PrefixNode): Printed {
  const precedence = operator === "-" ? PRECEDENCE.sign : PRECEDENCE.not;
  return { text: (operator === "-" ? "-" : `${operator} `) + operand(print(inner), precedence), precedence };
}

function printMembership({ operand: sought, operator, items }: MembershipNode): Printed {
  const list = items.map(expressionText).join(", ");
  const isBare = items.length === 1 && ["parameter", "property", "call"].includes(items[0]!.type);
  const text = `${operand(print(sought), PRECEDENCE.in)} ${operator} ${isBare ? list : `(${list})`}`;
  return { text, precedence: PRECEDENCE.in };
}
