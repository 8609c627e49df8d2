import { child, type NodeSchemas } from "../stored.js";
import type { Node } from "./nodes.js";

/** The fields of each node of a stored query. Which node may stand where is settled by printing and parsing it. */
export function nodeSchemas(): NodeSchemas<Node> {
  const values = ["literal", "longNumber", "parameter", "terminology"];
  const operands = [...values, "path", "relativePath", "call"];
  const conditions = ["and", "or", "not", "comparison", "like", "matches", "exists"];
  const predicates = ["and", "or", "comparison", "nodeId", "regex"];
  const containment = child("class", "and", "or");
  const predicate = child(...predicates);
  const path = child("path");
  const steps = [child("step"), "[]"];
  const junction = { operands: [child(...conditions, ...predicates, "class"), "[]"] };
  return {
    select: {
      "distinct?": "true",
      "top?": "number",
      "backward?": "true",
      columns: [child("column"), "[]"],
      from: containment,
      "where?": child(...conditions),
      "orderBy?": [child("orderKey"), "[]"],
      "limit?": "number",
      "offset?": "number",
    },
    column: { value: child(...operands, "aggregate"), "alias?": "string" },
    orderKey: { path, "descending?": "true" },
    class: {
      name: "string",
      "variable?": "string",
      "predicate?": predicate,
      "allVersions?": "true",
      "negated?": "true",
      "contains?": containment,
    },
    and: junction,
    or: junction,
    not: { operand: child(...conditions) },
    exists: { path },
    comparison: { left: child(...operands), operator: "string", right: child(...operands) },
    like: { path, pattern: child("literal", "parameter") },
    matches: { path, items: [child(...values, "uri"), "[]"] },
    nodeId: { id: "string" },
    regex: { path: child("relativePath"), pattern: "string" },
    path: { variable: "string", "predicate?": predicate, steps },
    relativePath: { steps },
    step: { attribute: "string", "predicate?": predicate },
    literal: { value: "string | number | boolean | null" },
    longNumber: { text: "string" },
    parameter: { name: "string" },
    call: { name: "string", operands: [child(...operands), "[]"] },
    aggregate: { name: "string", "distinct?": "true", "path?": path },
    terminology: { operation: "string", service: "string", parameters: "string" },
    uri: { uri: "string" },
  };
}
