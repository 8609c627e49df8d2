import { isCode } from "../../ast/aql/names.js";
import type { Ast, ClassNode, ContainmentNode, Node, PredicateNode } from "../../ast/aql/nodes.js";
import { type Shortcut, withShortcuts } from "../../ast/aql/shortcuts.js";
import { astOf, type HasAst } from "../../ast/node.js";
import type { CanonicalOptions } from "../print.js";

/** A query: an AST, or a builder that has got as far as `select`. */
export type Query = Ast | HasAst<Ast>;

/** The normalized text of a query. Two queries have the same text exactly when their ASTs are equal. */
export function canonical(query: Query, { pretty = false }: CanonicalOptions = {}): string {
  return printQuery(astOf(query, "select"), pretty);
}

function printQuery(ast: Ast, pretty: boolean): string {
  const { distinct, top, backward, columns, from, where, orderBy, limit, offset } = ast;
  const line = pretty ? "\n" : " ";
  const inner = pretty ? "\n  " : " ";
  const list = (items: readonly Node[]): string =>
    (items.length > 1 ? inner : " ") + items.map(print).join(`,${inner}`);
  let text = distinct ? "SELECT DISTINCT" : "SELECT";
  if (top !== undefined) text += ` TOP ${top}${backward ? " BACKWARD" : ""}`;
  text += `${list(columns)}${line}FROM ${printContainment(from, line)}`;
  if (where) text += `${line}WHERE ${"operands" in where ? printJunction(where, inner) : print(where)}`;
  if (orderBy) text += `${line}ORDER BY${list(orderBy)}`;
  if (limit !== undefined) text += `${line}LIMIT ${limit}`;
  return offset === undefined ? text : `${text} OFFSET ${offset}`;
}

type Junction = Extract<Node, { type: "and" | "or" }>;
type Printers = { readonly [Type in Node["type"]]: (node: Node & { type: Type }) => string };

const PRINTERS: Printers = {
  select: (ast) => printQuery(ast, false),
  column: ({ value, alias }) => (alias === undefined ? print(value) : `${print(value)} AS ${alias}`),
  orderKey: ({ path, descending }) => `${print(path)} ${descending ? "DESC" : "ASC"}`,
  class: (expression) => printContainment(expression, " "),
  and: (junction) => printJunction(junction, " "),
  or: (junction) => printJunction(junction, " "),
  not: ({ operand }) => ("operands" in operand ? `NOT (${print(operand)})` : `NOT ${print(operand)}`),
  exists: ({ path }) => `EXISTS ${print(path)}`,
  comparison: ({ left, operator, right }) => `${print(left)} ${operator} ${print(right)}`,
  like: ({ path, pattern }) => `${print(path)} LIKE ${print(pattern)}`,
  matches: ({ path, items }) => `${print(path)} MATCHES {${items.map(print).join(", ")}}`,
  nodeId: ({ id }) => `archetype_node_id = ${printString(id)}`,
  regex: ({ path, pattern }) => `${print(path)} MATCHES {/${pattern}/}`,
  path: ({ variable, predicate, steps }) => [variable + bracketed(predicate)].concat(steps.map(print)).join("/"),
  relativePath: ({ steps }) => steps.map(print).join("/"),
  step: ({ attribute, predicate }) => attribute + bracketed(predicate),
  literal: ({ value }) => (typeof value === "string" ? printString(value) : String(value ?? "NULL")),
  longNumber: ({ text }) => text,
  parameter: ({ name }) => `$${name}`,
  call: ({ name, operands }) => `${name}(${operands.map(print).join(", ")})`,
  aggregate: ({ name, distinct, path }) => `${name}(${distinct ? "DISTINCT " : ""}${path ? print(path) : "*"})`,
  terminology: ({ operation, service, parameters }) =>
    `TERMINOLOGY(${[operation, service, parameters].map(printString).join(", ")})`,
  uri: ({ uri }) => uri,
};

/** The text of any node, on one line. */
export function print(node: Node): string {
  return (PRINTERS[node.type] as (node: Node) => string)(node);
}

function printJunction({ type, operands }: Junction, gap: string): string {
  const texts = operands.map((operand) => (operand.type === "or" ? `(${print(operand)})` : print(operand)));
  return texts.join(`${gap}${type.toUpperCase()} `);
}

/** CONTAINS takes everything to its right. Parsers have differed on that, so parentheses always show it. */
function printContainment(from: ContainmentNode, line: string): string {
  const deeper = line === " " ? line : `${line}  `;
  if (from.type !== "class") {
    const texts = from.operands.map((operand) => {
      const text = printContainment(operand, deeper);
      return operand.type === "or" || "contains" in operand ? `(${text})` : text;
    });
    return texts.join(`${deeper}${from.type.toUpperCase()} `);
  }
  const { contains, negated } = from;
  if (!contains) return printClass(from);
  const inner = printContainment(contains, deeper);
  return `${printClass(from)}${deeper}${negated ? "NOT " : ""}CONTAINS ${contains.type === "class" ? inner : `(${inner})`}`;
}

/** A class expression without what it contains. */
export function printClass({ name, variable, predicate, allVersions }: ClassNode): string {
  const head = variable === undefined ? name : `${name} ${variable}`;
  if (name !== "VERSION") return head + bracketed(predicate);
  return `${head}[${predicate ? print(predicate) : allVersions ? "ALL_VERSIONS" : "LATEST_VERSION"}]`;
}

function bracketed(predicate: PredicateNode | undefined): string {
  if (!predicate) return "";
  if (predicate.type === "nodeId") return `[${predicate.id}]`;
  const alternatives = (predicate.type === "or" ? predicate.operands : [predicate]).map((alternative) =>
    withShortcuts(alternative)
      .map((part) => (part.type === "shortcut" ? printShortcut(part) : print(part)))
      .join(" AND "),
  );
  return `[${alternatives.join(" OR ")}]`;
}

function printShortcut({ id, name }: Shortcut): string {
  if (typeof id !== "string") return print(id);
  if (name?.type !== "codedName") return name ? `${id}, ${print(name)}` : id;
  return `${id}, ${name.terminology === "local" && isCode(name.code) ? "" : `${name.terminology}::`}${name.code}`;
}

const ESCAPES: Readonly<Record<string, string>> = { "'": "\\'", "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function printString(text: string): string {
  const escaped = text.replace(
    /['\\\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufeff]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `'${escaped}'`;
}
