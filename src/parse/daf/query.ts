import { wholeQuery } from "../../ast/daf/constructors.js";
import type { Ast, Kind, Operator } from "../../ast/daf/nodes.js";
import { errorAt, locate } from "../../ast/spans.js";
import { QueryError, type Span } from "../../core/error.js";
import { Cursor } from "../cursor.js";
import { type ParseOptions, type QueryInput, textInput } from "../input.js";
import { LEXICON } from "./lexicon.js";
import { parseOperator } from "./operators.js";
import { withTokenHint } from "./quoting.js";

/** query = {operator}, grouped into phrases. */
export function parseQuery(input: QueryInput): Ast {
  const query = input.text;
  try {
    const { operators, spans } = parseSequence(input);
    const placeAt = (index: number) => ({ query, span: spans[Math.min(index, operators.length)]! });
    const ast = wholeQuery(operators, { maxDepth: input.maxDepth, placeAt });
    return locate(ast, { query, span: { start: spans[0]!.start, end: spans.at(-1)!.end } });
  } catch (thrown) {
    throw thrown instanceof QueryError ? withTokenHint(thrown) : thrown;
  }
}

/** The operators of text that need not be a whole query, such as a column of a frame. */
export function parseOperators(text: string, options?: ParseOptions): Operator[] {
  return parseSequence(textInput(text, options)).operators;
}

/** The operators, and the whole text of each; the last span is the end of the query. */
function parseSequence(input: QueryInput): { operators: Operator[]; spans: Span[] } {
  const tokens = new Cursor(input, LEXICON);
  const operators: Operator[] = [];
  const spans: Span[] = [];
  for (let first = tokens.peek(); first.kind !== "end"; first = tokens.peek()) {
    operators.push(parseOperator(tokens));
    spans.push({ start: first.start, end: tokens.peek(-1).end });
  }
  spans.push(tokens.peek());
  return { operators, spans };
}

const GIVES: Readonly<Record<Kind, string>> = {
  names: "names",
  scalar: "a scalar",
  vector: "a vector",
  matrix: "a matrix",
};

/** Refuses a query of another kind than the caller asked for. */
export function ofKind(ast: Ast, kind: Kind | undefined): Ast {
  if (kind === undefined || kind === ast.kind) return ast;
  if (!Object.hasOwn(GIVES, kind)) throw new QueryError("usage", `kind must be ${Object.keys(GIVES).join(", ")}`);
  throw errorAt(ast, "type", `expected a query that gives ${GIVES[kind]}, but this one gives ${GIVES[ast.kind]}`);
}
