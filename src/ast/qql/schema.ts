import { child, type NodeSchemas } from "../stored.js";
import type { Node } from "./nodes.js";
import { INFIX, MACROS } from "./words.js";

const oneOf = (values: Iterable<string>): string => Array.from(values, (value) => `'${value}'`).join(" | ");
const list = (item: unknown): unknown[] => [item, "[]"];

/** The shape of each node, for `fromJson`. */
export function nodeSchemas(): NodeSchemas<Node> {
  const expressions = [
    ..."number string formatted parameter class operation path literal set name call current".split(" "),
    ..."predecessor property loadgroup macro objects group unary".split(" "),
  ];
  const expression = child(...expressions);
  const items = list(child(...expressions, "emptiness"));
  const pieces = list(child("constant", "hole", "formattingGroup"));
  const given = list({ "name?": "string", value: expression });
  const count = child("number", "parameter");
  const block = child("block");
  return {
    query: { grouped: "boolean", from: child("class"), block },
    snippets: { snippets: list(child("snippet")) },
    snippet: { name: "string", parameters: "string[]", block },
    block: {
      var: list(child("binding")),
      groupby: items,
      select: items,
      "distinct?": items,
      where: items,
      having: items,
      "orderby?": list(child("ordering")),
      "offset?": count,
      "limit?": count,
    },
    binding: { name: "string", value: expression },
    ordering: { by: expression, descending: "boolean" },
    emptiness: { empty: "boolean" },
    number: { text: "string" },
    string: { value: "string", verbatim: "boolean" },
    formatted: { pieces, verbatim: "boolean" },
    constant: { value: "string", "spelling?": "string" },
    hole: { value: expression, "format?": "string" },
    formattingGroup: { parts: list(pieces) },
    parameter: { name: "string" },
    class: { "model?": "string", name: "string" },
    operation: {
      first: expression,
      rest: [
        list({ operator: oneOf([...INFIX.keys(), "empty", "not empty"]), "operand?": expression }),
        "&",
        "unknown[] > 0",
      ],
    },
    path: { head: expression, steps: list(child("member", "method", "outward", "index", "block")) },
    member: { name: "string" },
    method: { name: "string", arguments: given },
    outward: {},
    index: { positions: list(expression) },
    literal: { value: "boolean | null" },
    set: { items: list(expression) },
    name: { name: "string", global: "boolean" },
    call: { name: "string", arguments: given, global: "boolean" },
    current: { global: "boolean" },
    predecessor: { global: "boolean" },
    property: { name: "string" },
    loadgroup: { name: "string" },
    macro: { name: oneOf(MACROS) },
    objects: {},
    group: { of: expression, block },
    unary: { operator: "'-' | 'not' | 'isnull'", operand: expression },
  };
}
