/** The functions of the language: their names and parameters, for checking and for completion. */
import { getOwn } from "../../core/json.js";
import type { Node } from "./nodes.js";

export const SCALAR_FUNCTIONS = {
  number: "x",
  string: "x",
  ref: "x",
  bool: "x",
  upper: "text",
  lower: "text",
  trim: "text, characters?",
  ltrim: "text, characters?",
  rtrim: "text, characters?",
  isref: "x",
  isbnode: "x",
} as const;

export const AGGREGATES = { count: "x", sum: "x", total: "x", avg: "x", min: "x", max: "x" } as const;

/** Other spellings of the operators. */
export const OPERATOR_FUNCTIONS = { add: "+", sub: "-", mul: "*", div: "/", mod: "%" } as const;

const WALK = "start, property, skipStart?, endsOnly?";
const OTHERS = { if: "condition, then, else", follow: WALK, rfollow: WALK, negate: "x" } as const;

/** The parameters of a function, where `?` marks an optional one; undefined if the language has no such function. */
export function parametersOf(name: string): string | undefined {
  if (getOwn(OPERATOR_FUNCTIONS, name)) return "a, b";
  return getOwn<string>(SCALAR_FUNCTIONS, name) ?? getOwn(AGGREGATES, name) ?? getOwn(OTHERS, name);
}

export function functionNames(): string[] {
  return [AGGREGATES, SCALAR_FUNCTIONS, OTHERS, OPERATOR_FUNCTIONS].flatMap(Object.keys);
}

export function isAggregate(node: Node): boolean {
  return node.type === "call" && Object.hasOwn(AGGREGATES, node.name);
}

export function isFollow(name: string): boolean {
  return name === "follow" || name === "rfollow";
}
