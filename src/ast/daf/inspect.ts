/** What can be told of a query without any data. */
import { phrasesOf } from "./constructors.js";
import { Trail } from "./facts.js";
import type { Ast } from "./nodes.js";

const DIMENSIONS = { names: -1, scalar: 0, vector: 1, matrix: 2 } as const;

export function dimensionsOf({ kind }: Ast): -1 | 0 | 1 | 2 {
  return DIMENSIONS[kind];
}

/** Whether the query is an axis and nothing but masks. */
export function isAxisAst(ast: Ast): boolean {
  const { start, steps } = phrasesOf(ast);
  return start.phrase === "axis" && steps.every(({ phrase }) => phrase === "mask");
}

/** The axis whose entries are the names of a vector query's result, if there is one. */
export function nameAxisOf({ kind, operators }: Ast): string | undefined {
  return kind === "vector" ? new Trail(operators).facts.names[0] : undefined;
}
