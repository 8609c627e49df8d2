import type { AstNode } from "../ast/node.js";
import { checkHeight } from "../ast/walk.js";
import { QueryError, type Span } from "../core/error.js";
import { type Limits, limitError, resolveLimits } from "../core/limits.js";

/** The options of `parse` and `fromJson`. */
export interface ParseOptions {
  /** `maxQueryLength` and `maxDepth` apply here. */
  readonly limits?: Limits | undefined;
}

/** Text to parse. That of a template has a mark in the place of each hole, and the values beside it. */
export interface QueryInput {
  readonly text: string;
  readonly holes: readonly (Span & { readonly value: unknown })[];
  readonly maxDepth: number;
}

const HOLE_MARK = "$" + "{…}";

export function textInput(text: string, options?: ParseOptions): QueryInput {
  if (typeof text !== "string") throw new QueryError("usage", `query text must be a string, not ${typeof text}`);
  const { maxQueryLength, maxDepth } = resolveLimits(options?.limits);
  if (text.length > maxQueryLength) {
    throw limitError("maxQueryLength", maxQueryLength, `the query is ${text.length} characters long`);
  }
  return { text, holes: [], maxDepth };
}

/** The text is taken raw, so that a backslash means what it does in the query language. */
export function templateInput(strings: TemplateStringsArray, values: readonly unknown[]): QueryInput {
  const parts = strings?.raw ?? strings;
  if (!Array.isArray(parts) || parts.length !== values.length + 1) {
    throw new QueryError("usage", "template is a tag: write template`…`, or call parse on a string");
  }
  let end = 0;
  const holes = values.map((value, i) => {
    const start = end + parts[i].length;
    end = start + HOLE_MARK.length;
    return { start, end, value };
  });
  return { ...textInput(parts.join(HOLE_MARK)), holes };
}

/** The last step of parsing. Text shorter than the limit on nesting cannot pass it, and is spared the check. */
export function finished<Ast extends AstNode>(ast: Ast, { text, maxDepth }: QueryInput): Ast {
  if (text.length > maxDepth * 2) checkHeight(ast, maxDepth);
  return ast;
}
