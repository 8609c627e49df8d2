import { child, type NodeSchemas } from "../stored.js";
import type { Node } from "./nodes.js";
import { COMPARISONS, SYMBOLS } from "./symbols.js";

const oneOf = (texts: readonly string[]): string => texts.map((text) => `'${text}'`).join(" | ");

function nodeSchemas(): NodeSchemas<Node> {
  const named = { name: "string" };
  const valued = { value: "string" };
  const term = { name: "string", negated: "boolean" };
  const operation = { name: "string", parameters: [{ name: "string", value: "string" }, "[]"] };
  return {
    daf: { kind: "string", operators: [child(...Object.keys(SYMBOLS), "compare", "names"), "[]"] },
    axis: named,
    asAxis: { "name?": "string" },
    lookupScalar: named,
    lookupVector: named,
    lookupMatrix: named,
    groupBy: named,
    groupRowsBy: named,
    groupColumnsBy: named,
    countBy: named,
    beginMask: term,
    andMask: term,
    orMask: term,
    xorMask: term,
    endMask: {},
    squareColumnIs: valued,
    squareRowIs: valued,
    compare: { operator: oneOf(Object.keys(COMPARISONS)), value: "string" },
    ifMissing: { value: "string", dtype: "string" },
    ifNot: { "value?": "string" },
    names: { of: oneOf(["scalars", "axes", "vectors", "matrices"]) },
    eltwise: operation,
    reduce: operation,
    reduceToRow: operation,
    reduceToColumn: operation,
  };
}

/** The fields of each node, as arktype definitions. */
export const NODE_SCHEMAS = /* @__PURE__ */ nodeSchemas();
