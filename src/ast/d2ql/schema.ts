import { child, type NodeSchemas } from "../stored.js";
import type { Node } from "./program-nodes.js";
import { EXPRESSION_TYPES, LEVELS, SINK_FORMATS } from "./vocabulary.js";

const oneOf = (words: readonly string[]): string => words.map((word) => `'${word}'`).join(" | ");
const listOf = (item: object): unknown => [item, "[]"];
const someOf = (item: object): unknown => [listOf(item), "&", "unknown[] > 0"];

function makeSchemas(): NodeSchemas<Node> {
  const expression = child(...EXPRESSION_TYPES);
  const paging = { count: "number >= 0" };
  return {
    program: { definitions: listOf(child("define", "defineFunction")), "pipeline?": child("pipeline") },
    define: { name: "string", body: child("pipeline") },
    defineFunction: { name: "string", parameters: "string[]", body: expression },
    pipeline: {
      source: child("namedSource", "fileSource", "callSource", "expressionSource"),
      stages: listOf(child("where", "select", "transform", "order", "limit", "skip", "count", "group", "fold")),
      "sink?": child("sink"),
    },
    namedSource: { name: "string" },
    fileSource: { path: "string" },
    callSource: { name: "string", entries: someOf(child("entry")) },
    expressionSource: { value: expression },
    where: { predicate: expression },
    select: { columns: someOf(child("column")) },
    column: { value: expression, "alias?": "string" },
    transform: { value: expression },
    order: { keys: someOf(child("orderKey")) },
    orderKey: { by: expression, direction: "'asc' | 'desc'" },
    limit: paging,
    skip: paging,
    count: {},
    group: { key: expression, fields: child("object") },
    fold: { fields: child("object") },
    sink: { "path?": "string", "format?": oneOf(SINK_FORMATS) },
    literal: { value: "string | number | boolean | null" },
    variable: { name: "string" },
    array: { elements: listOf(expression) },
    object: { entries: listOf(child("entry")) },
    entry: { key: "string", value: expression },
    unary: { operator: "'-' | '+'", operand: expression },
    operation: { first: expression, rest: someOf({ operator: oneOf(LEVELS.flat()), operand: expression }) },
    path: { "from?": expression, steps: someOf(child("field", "index", "call")) },
    field: { name: "string" },
    index: { index: expression },
    call: { name: "string", args: listOf(expression) },
  };
}

export const SCHEMAS: NodeSchemas<Node> = /* @__PURE__ */ makeSchemas();
