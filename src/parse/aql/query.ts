import type { Result } from "neverthrow";
import {
  type Clauses,
  checkDeclared,
  column,
  orderKey,
  rowCount,
  select,
  type Variables,
  variablesOf,
} from "../../ast/aql/constructors.js";
import type { AggregateNode, Ast, ColumnNode, OrderKeyNode, PathNode } from "../../ast/aql/nodes.js";
import { pathsOf } from "../../ast/aql/parts.js";
import { AGGREGATES } from "../../ast/aql/signatures.js";
import { aggregate } from "../../ast/aql/values.js";
import { errorAt } from "../../ast/spans.js";
import { attempt } from "../../core/attempt.js";
import type { QueryError } from "../../core/error.js";
import { Cursor } from "../cursor.js";
import { finished, type ParseOptions, type QueryInput, templateInput, textInput } from "../input.js";
import { parseContainment } from "./from.js";
import { LEXICON, type Tokens } from "./lexicon.js";
import { parsePath } from "./path.js";
import { parseTerminal, parseWhere } from "./where.js";
import { parseIdentifier } from "./words.js";

/** Reads AQL text. It refuses bad syntax, and what is wrong whatever the data, such as an undeclared variable. */
export function parse(text: string, options?: ParseOptions): Result<Ast, QueryError> {
  return attempt(() => parseQuery(textInput(text, options)));
}

/**
 * Reads AQL text in which each `${…}` is one value, never syntax: a string, number, boolean, date or null. It may
 * also be a node id in brackets, a count after LIMIT, or an array in `MATCHES {…}`.
 */
export function template(strings: TemplateStringsArray, ...values: readonly unknown[]): Result<Ast, QueryError> {
  return attempt(() => parseQuery(templateInput(strings, values)));
}

/** query = "SELECT" [ "DISTINCT" ] [ top ] columns "FROM" containsExpr [ "WHERE" whereExpr ] [ orderBy ] [ limit ] */
export function parseQuery(input: QueryInput): Ast {
  const tokens = new Cursor(input, LEXICON);
  if (!tokens.take("select")) throw tokens.expected("SELECT");
  const distinct = tokens.take("distinct");
  const top = parseTop(tokens);
  const { columns, from, variables } = parseColumnsAndFrom(tokens);
  const where = tokens.take("where") ? parseWhere(tokens, variables) : undefined;
  const orderBy = parseOrderBy(tokens, variables, columns);
  const last = tokens.peek();
  const limit = parseLimit(tokens);
  tokens.take("--");
  if (tokens.peek().kind !== "end") throw tokens.expected("the end of the query", leftoverHint(tokens));
  checkDeclared([...columns, where, ...orderBy], variables);
  return finished(
    tokens.build(last, () => select({ distinct, ...top, columns, from, where, orderBy, ...limit })),
    input,
  );
}

function leftoverHint(tokens: Tokens): string | undefined {
  if (tokens.at("offset")) return "OFFSET goes after LIMIT";
  if (tokens.at("order") || tokens.at("where")) return "the clauses go in the order WHERE, ORDER BY, LIMIT";
  const isGrouping = tokens.at("group") || (tokens.at("by") && tokens.at("group", -1));
  return isGrouping ? "AQL has no GROUP BY: beside an aggregate, the other columns are the groups" : undefined;
}

/** Columns come before the FROM that spells their variables. If one is spelt in another case, they are read again. */
function parseColumnsAndFrom(tokens: Tokens): Pick<Clauses, "columns" | "from"> & { variables: Variables } {
  const start = tokens.index;
  const parseColumns = (known: Variables): ColumnNode[] => tokens.separated(",", () => parseColumn(tokens, known));
  let columns = parseColumns(new Map());
  if (!tokens.take("from")) {
    throw tokens.expected('"," or FROM', tokens.peek().kind === "word" ? "an alias needs AS before it" : undefined);
  }
  const from = parseContainment(tokens);
  const variables = variablesOf(from);
  if (pathsOf(columns).some(({ variable }) => variables.get(variable.toLowerCase()) !== variable)) {
    const end = tokens.index;
    tokens.index = start;
    columns = parseColumns(variables);
    tokens.index = end;
  }
  return { columns, from, variables };
}

/** column = ( aggregate | terminal ) [ "AS" IDENTIFIER ] */
function parseColumn(tokens: Tokens, variables: Variables): ColumnNode {
  const start = tokens.peek();
  if (tokens.at("*")) throw tokens.expected("a column", "AQL has no SELECT *: name a variable to get its whole object");
  const value = takeAggregate(tokens, variables) ?? parseTerminal(tokens, variables, "a column");
  const alias = tokens.take("as") ? parseIdentifier(tokens, "an alias") : undefined;
  return tokens.build(start, () => column(value, alias));
}

/** aggregate = "COUNT" "(" ( "*" | [ "DISTINCT" ] path ) ")" | ( "MIN" | "MAX" | "SUM" | "AVG" ) "(" path ")" */
function takeAggregate(tokens: Tokens, variables: Variables): AggregateNode | undefined {
  const spelling = tokens.spelling().toUpperCase();
  const name = AGGREGATES.find((each) => each === spelling);
  if (!name) return undefined;
  tokens.next();
  tokens.expect("(");
  const distinct = name === "COUNT" && tokens.take("distinct");
  const path = name === "COUNT" && !distinct && tokens.take("*") ? undefined : parsePath(tokens, variables);
  tokens.expect(")");
  return aggregate(name, path, distinct);
}

/** orderBy = "ORDER" "BY" path [ direction ] { "," path [ direction ] } */
function parseOrderBy(tokens: Tokens, variables: Variables, columns: readonly ColumnNode[]): OrderKeyNode[] {
  if (!tokens.take("order")) return [];
  tokens.expect("by");
  const aliases = new Map(columns.toReversed().map((each) => [each.alias?.toLowerCase(), each.value]));
  return tokens.separated(",", () => {
    const path = resolveAlias(parsePath(tokens, variables), variables, aliases);
    const direction = tokens.takeOneOf(["asc", "ascending", "desc", "descending"]);
    return orderKey(path, direction?.startsWith("desc") ?? false);
  });
}

/** A bare name that is no variable stands for the path of the first column with that alias. */
function resolveAlias(path: PathNode, variables: Variables, aliases: Map<unknown, ColumnNode["value"]>): PathNode {
  const name = path.variable.toLowerCase();
  const aliased = path.predicate || path.steps.length > 0 || variables.has(name) ? undefined : aliases.get(name);
  if (!aliased || aliased.type === "path") return aliased ?? path;
  throw errorAt(path, "syntax", `ORDER BY takes a path, and the column ${path.variable} is not one`);
}

/** top = "TOP" INTEGER [ "FORWARD" | "BACKWARD" ] */
function parseTop(tokens: Tokens): Pick<Clauses, "top" | "backward"> {
  if (!tokens.take("top")) return {};
  return { top: parseCount(tokens, "TOP"), backward: tokens.takeOneOf(["forward", "backward"]) === "backward" };
}

/** limit = "LIMIT" INTEGER [ "OFFSET" INTEGER ] */
function parseLimit(tokens: Tokens): Pick<Clauses, "limit" | "offset"> {
  if (!tokens.take("limit")) return {};
  return { limit: parseCount(tokens, "LIMIT"), offset: tokens.take("offset") ? parseCount(tokens, "OFFSET") : 0 };
}

function parseCount(tokens: Tokens, keyword: "TOP" | "LIMIT" | "OFFSET"): number {
  const token = tokens.next();
  const given = token.kind === "number" && /^\d+$/.test(token.value) ? Number(token.value) : token.hole;
  return tokens.build(token, () => ({ count: rowCount(given, keyword) })).count;
}
