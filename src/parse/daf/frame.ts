/** The rows and columns of a frame, from the short forms that they may be given in to whole queries. */
import { plainOperator, queryAst, wholeQuery } from "../../ast/daf/constructors.js";
import { isAxisAst } from "../../ast/daf/inspect.js";
import type { Ast, Operator, Query } from "../../ast/daf/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";
import { type ParseOptions, textInput } from "../input.js";
import { ofKind, parseOperators, parseQuery } from "./query.js";

/**
 * A column of a frame: the name of a vector, or a title and what to show under it. That is `"="` for the vector that
 * the title names, the name of another, steps to follow the frame's axis (`": type : color"`), or a whole vector
 * query, in which `@ __axis__` stands for the frame's axis with its masks.
 */
export type FrameColumn = string | readonly [title: string, query: string | Query<"vector">];

const PLACEHOLDER = "__axis__";
const STARTS_AS_QUERY = /^\s*[#@:[/%=<>!~?*]/;

/** An axis query, from one or from the name of an axis. */
export function frameRows(axis: string | Query, options: ParseOptions | undefined): Ast {
  const isName = typeof axis === "string" && !STARTS_AS_QUERY.test(axis);
  if (isName) return wholeQuery([plainOperator({ type: "axis", name: axis })]);
  const ast = typeof axis === "string" ? parseQuery(textInput(axis, options)) : queryAst(axis);
  if (isAxisAst(ast)) return ast;
  throw errorAt(ast, "type", "the rows of a frame must be an axis, followed by nothing but masks");
}

export function frameColumns(rows: Ast, columns: readonly FrameColumn[], options: ParseOptions): Map<string, Ast> {
  const misuse = (): QueryError =>
    new QueryError("usage", "columns must be an array of names and [title, query] pairs");
  if (!Array.isArray(columns)) throw misuse();
  const queries = new Map<string, Ast>();
  for (const column of columns as readonly FrameColumn[]) {
    if (typeof column !== "string" && (!Array.isArray(column) || typeof column[0] !== "string")) throw misuse();
    const [title, query] = typeof column === "string" ? [column, "="] : column;
    if (queries.has(title)) throw new QueryError("name", `the column ${quoted(title)} is given twice`);
    const own = operatorsOf(title, query, options);
    const operators =
      own[0]?.type === "axis"
        ? own.flatMap((it) => (it.type === "axis" && it.name === PLACEHOLDER ? rows.operators : [it]))
        : [...rows.operators, ...own];
    queries.set(title, ofKind(wholeQuery(operators), "vector"));
  }
  return queries;
}

function operatorsOf(title: string, query: string | Query, options: ParseOptions): readonly Operator[] {
  if (typeof query !== "string") return queryAst(query).operators;
  if (query !== "=" && STARTS_AS_QUERY.test(query)) return parseOperators(query, options);
  return [plainOperator({ type: "lookupVector", name: query === "=" ? title : query })];
}
