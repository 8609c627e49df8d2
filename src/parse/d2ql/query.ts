import { checkExpression, checkProgram } from "../../ast/d2ql/check.js";
import type { FunctionOptions } from "../../ast/d2ql/functions.js";
import type { Expression } from "../../ast/d2ql/nodes.js";
import * as make from "../../ast/d2ql/program-constructors.js";
import type { Ast, Definition } from "../../ast/d2ql/program-nodes.js";
import { Cursor } from "../cursor.js";
import { finished, type QueryInput } from "../input.js";
import { parseExpression } from "./expression.js";
import { expectName, LEXICON, type Tokens } from "./lexicon.js";
import { parsePipeline } from "./pipeline.js";

/** The names of the host's functions. */
export function functionNames(options: FunctionOptions | undefined): ReadonlySet<string> {
  return new Set(Object.keys(options?.functions ?? {}));
}

/** program = { definition } [ pipeline ]. Without `functions`, a call of an unknown function is left for the run. */
export function parseProgram(input: QueryInput, functions?: ReadonlySet<string>): Ast {
  const tokens = new Cursor(input, LEXICON);
  const definitions: Definition[] = [];
  while (tokens.at("define")) definitions.push(tokens.build(tokens.next(), () => parseDefinition(tokens)));
  const pipeline = tokens.peek().kind === "end" ? undefined : parsePipeline(tokens);
  expectEnd(tokens, pipeline?.sink ? "the end of the query" : '"|", ">>" or the end of the query');
  const ast = finished(make.program(definitions, pipeline), input);
  return checkProgram(ast, { functions, maxDepth: input.maxDepth });
}

/** A d2path text is one expression. */
export function parseLoneExpression(input: QueryInput, functions?: ReadonlySet<string>): Expression {
  const tokens = new Cursor(input, LEXICON);
  const expression = parseExpression(tokens);
  expectEnd(tokens, "an operator or the end of the expression");
  return checkExpression(finished(expression, input), { functions, maxDepth: input.maxDepth });
}

/** definition = "define" NAME ":" pipeline | "define" "function" NAME "(" [ NAME { "," NAME } ] ")" ":" expr */
function parseDefinition(tokens: Tokens): Definition {
  const isFunction = tokens.take("function");
  const name = expectName(tokens, "a name to define");
  const parameters = isFunction && parseParameters(tokens);
  tokens.expect(":");
  return parameters
    ? make.defineFunction(name, parameters, parseExpression(tokens))
    : make.define(name, parsePipeline(tokens));
}

function parseParameters(tokens: Tokens): string[] {
  tokens.expect("(");
  const names = tokens.at(")") ? [] : tokens.separated(",", () => expectName(tokens, "a parameter, without its $"));
  tokens.expect(")");
  return names;
}

function expectEnd(tokens: Tokens, what: string): void {
  if (tokens.peek().kind !== "end") throw tokens.expected(what, hintAtEnd(tokens));
}

function hintAtEnd(tokens: Tokens): string | undefined {
  if (tokens.at("define")) return "definitions come before the pipeline";
  if (tokens.at("not", -1)) return "not is a function: write not(x) or x.not()";
  return tokens.at("|") && tokens.peek(1).kind !== "end" ? "two collections are joined by a.union(b)" : undefined;
}
