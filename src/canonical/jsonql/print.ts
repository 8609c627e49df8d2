import { plainName, underMaybe } from "../../ast/jsonql/constructors.js";
import { rootOf } from "../../ast/jsonql/constructs.js";
import type { Ast, Content, DictionaryNode, PairNode, Query } from "../../ast/jsonql/nodes.js";
import type { CanonicalOptions } from "../print.js";
import { declare, expressionText, printName, printScalar } from "./expression.js";

const BRACKETS = { object: "{}", array: "[]", value: "()" };
/** A nested construct of up to this many characters stays on one line. */
const SHORT = 48;

/** The normalized text of a query. Two queries have the same text exactly when their ASTs are equal. */
export function canonical(query: Query, options?: CanonicalOptions): string {
  return printConstruct(rootOf(query), options?.pretty ?? false);
}

function printConstruct(ast: Ast, pretty: boolean): string {
  const [open, close] = BRACKETS[ast.type];
  const texts = ast.items.map((item) => {
    if (item.type === "pair") return printPair(item, pretty);
    return ast.type === "value" ? expressionText(ast.items[0]) : printContent(item, pretty);
  });
  const items = ast.type === "value" ? texts : declare(ast.label, texts);
  const lines = items.map((text, i) => (i < items.length - 1 ? `${text},` : text)).concat(printCriteria(ast));
  const line = lines.join(" ");
  if (!pretty || line.length <= SHORT) return open + line + close;
  return `${open}${`\n${lines.join("\n")}`.replaceAll("\n", "\n  ")}\n${close}`;
}

export function printCriteria({ where, groupBy, orderBy, limit, offset, depth, mergeAll, nameMap }: Ast): string[] {
  const sorts = orderBy?.map(({ by, direction }) => expressionText(by) + (direction === "desc" ? " DESC" : ""));
  return [
    where && `WHERE(${expressionText(where)})`,
    groupBy && `GROUPBY(${groupBy.map(expressionText).join(", ")})`,
    sorts && `ORDERBY(${sorts.join(", ")})`,
    limit !== undefined && `LIMIT ${limit}`,
    offset !== undefined && `OFFSET ${offset}`,
    depth !== undefined && `DEPTH ${depth}`,
    mergeAll && "MERGEALL",
    nameMap && `NAMEMAP = ${printDictionary(nameMap)}`,
  ].filter((clause) => typeof clause === "string");
}

function printDictionary({ entries }: DictionaryNode): string {
  const texts = entries.map(
    ({ key, value }) =>
      `${printScalar(key)} : ${typeof value === "string" ? printScalar(value) : printDictionary(value)}`,
  );
  return `{${texts.join(", ")}}`;
}

function printPair({ key, value, omitNull, forceList }: PairNode, pretty: boolean): string {
  const omit = omitNull ? "omitnull " : "";
  const name = key.type === "literal" ? key.value : null;
  if (name === "id" && value.type === "variable" && !value.label && !omitNull && !forceList) return "id";
  const optional = underMaybe(value);
  if (name === plainName(optional ?? value)) {
    const short = omit + (optional ? "maybe " : "") + printName(name);
    return forceList ? `[${short}]` : short;
  }
  const text = printContent(value, pretty);
  return `${omit}${expressionText(key)} : ${forceList ? `[${declare(undefined, [text])[0]}]` : text}`;
}

function printContent(content: Content, pretty: boolean): string {
  if (content.type === "wildcard") return "*";
  if (content.type === "object" || content.type === "array") return printConstruct(content, pretty);
  const text = expressionText(content);
  // Braces that could be read as a nested object are a join only within an expression.
  const isPlainJoin = content.type === "join" && ["comparison", "logical"].includes(content.condition.type);
  return text.startsWith("{") && !isPlainJoin ? `(${text})` : text;
}
