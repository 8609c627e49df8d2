import { child, type NodeSchemas } from "../stored.js";
import type { Node } from "./nodes.js";

/** The fields of each node, for `fromJson`. */
export function nodeSchemas(): NodeSchemas<Node> {
  const kinds = "literal parameter variable property join call prefix logical comparison membership arithmetic";
  const expressionOr = (...others: string[]): object => child(...kinds.split(" "), ...others);
  const expression = expressionOr();
  const content = expressionOr("wildcard", "object", "array");
  const list = (item: object | string): unknown[] => [item, "[]"];
  const some = (item: object | string): unknown[] => [item, "...", list(item)];
  const label = { "label?": "string" };
  const criteria = {
    "where?": expression,
    "groupBy?": some(expression),
    "orderBy?": some(child("sort")),
    "limit?": "number",
    "offset?": "number",
    "depth?": "number",
    "mergeAll?": "true",
    "nameMap?": child("dictionary"),
  };
  return {
    literal: { value: "string | number | boolean | null" },
    parameter: { name: "string" },
    variable: label,
    property: { ...label, path: some("string"), "id?": "true" },
    join: { ...label, condition: expression },
    call: { name: "string", arguments: list(expressionOr("wildcard")) },
    prefix: { operator: "'maybe' | 'not' | '-'", operand: expression },
    logical: { operator: "'and' | 'or'", operands: some(expression) },
    comparison: { left: expression, operator: "'=' | '!=' | '<' | '<=' | '>' | '>='", right: expression },
    membership: { operand: expression, operator: "'in' | 'not in'", items: some(expression) },
    arithmetic: { first: expression, rest: some({ operator: "'+' | '-' | '*' | '/' | '%'", operand: expression }) },
    wildcard: {},
    pair: { key: expression, value: content, "omitNull?": "true", "forceList?": "true" },
    sort: { by: expression, direction: "'asc' | 'desc'" },
    dictionary: { entries: list({ key: "string", value: ["string", "|", child("dictionary")] }) },
    object: { ...label, items: list(child("pair", "wildcard")), ...criteria },
    array: { ...label, items: list(content), ...criteria },
    value: { ...label, items: [expression], ...criteria },
  };
}
