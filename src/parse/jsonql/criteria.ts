import { dictionary, sort } from "../../ast/jsonql/constructs.js";
import type { Criteria, DictionaryNode, Expression, SortNode } from "../../ast/jsonql/nodes.js";
import { atOperand, parseExpression } from "./expression.js";
import { pairAt, type Tokens } from "./lexicon.js";

/** Each clause's keyword, and what parses the rest of it. */
const CLAUSES: Readonly<Record<string, (tokens: Tokens, isPair: boolean) => Criteria>> = {
  where: (tokens) => ({ where: parseWhere(tokens) }),
  groupby: (tokens, isPair) => ({ groupBy: parseKeys(tokens, isPair, parseExpression) }),
  orderby: (tokens, isPair) => ({ orderBy: parseKeys(tokens, isPair, parseSort) }),
  limit: (tokens) => ({ limit: parseCount(tokens) }),
  offset: (tokens) => ({ offset: parseCount(tokens) }),
  depth: (tokens) => ({ depth: parseCount(tokens) }),
  mergeall: () => ({ mergeAll: true }),
  namemap(tokens) {
    tokens.expect("=");
    return { nameMap: parseDictionary(tokens) };
  },
};

/** The keyword of the clause that starts there, if one does. */
export function clauseAt(tokens: Tokens, ahead = 0): string | undefined {
  const word = tokens.spelling(ahead);
  return Object.hasOwn(CLAUSES, word) ? word : pairAt(tokens, ahead);
}

/** criteria = { [","] clause } [","] — in any order, each at most once */
export function parseCriteria(tokens: Tokens): Criteria {
  const criteria: Criteria = {};
  const seen: string[] = [];
  tokens.take(",");
  for (let clause = clauseAt(tokens); clause; clause = clauseAt(tokens)) {
    if (seen.includes(clause)) throw tokens.error(`a construct has only one ${clause.toUpperCase()}`);
    seen.push(clause);
    const isPair = tokens.next().kind === "name";
    if (isPair) tokens.next();
    Object.assign(criteria, CLAUSES[clause]!(tokens, isPair));
    tokens.take(",");
  }
  return criteria;
}

/** The parentheses of `WHERE(…)` are optional, and so are no level of nesting. */
function parseWhere(tokens: Tokens): Expression {
  const spare = tokens.at("(") ? 1 : 0;
  tokens.depth -= spare;
  try {
    return parseExpression(tokens);
  } finally {
    tokens.depth += spare;
  }
}

/** keys = "(" { key [","] }+ ")" after one word, or key { "," key } after two */
function parseKeys<Key>(tokens: Tokens, isPair: boolean, parseKey: (tokens: Tokens) => Key): Key[] {
  if (!isPair) tokens.expect("(");
  const keys = [parseKey(tokens)];
  while ((tokens.take(",") || !isPair) && atOperand(tokens)) keys.push(parseKey(tokens));
  if (!isPair) tokens.expect(")");
  return keys;
}

/** sort = expression ["asc" | "desc"] */
function parseSort(tokens: Tokens): SortNode {
  const start = tokens.peek();
  const by = parseExpression(tokens);
  return tokens.located(start, sort(by, tokens.takeOneOf(["asc", "desc"]) ?? "asc"));
}

function parseCount(tokens: Tokens): number {
  const { kind, value, hole } = tokens.peek();
  const digits = typeof hole === "number" ? String(hole) : kind === "number" ? value : "";
  if (!/^\d+$/.test(digits)) {
    const keyword = tokens.peek(-1).value;
    throw tokens.expected(`a whole number after ${keyword.toUpperCase()}`, `a property is written <${keyword}>`);
  }
  tokens.next();
  return Number(digits);
}

/** dictionary = "{" { (name | string) ":" (string | dictionary) [","] } "}" */
function parseDictionary(tokens: Tokens): DictionaryNode {
  const start = tokens.peek();
  tokens.expect("{");
  const entries: [string, string | DictionaryNode][] = [];
  while (!tokens.take("}")) {
    const key = (tokens.takeKind("name") ?? tokens.takeKind("word"))?.value ?? parseText(tokens, 'a key or "}"');
    tokens.expect(":");
    const value = tokens.at("{") ? tokens.nested(() => parseDictionary(tokens)) : parseText(tokens, 'a string or "{"');
    entries.push([key, value]);
    tokens.take(",");
  }
  return tokens.located(start, dictionary(entries));
}

function parseText(tokens: Tokens, what: string): string {
  return typeof tokens.peek().hole === "string"
    ? (tokens.next().hole as string)
    : tokens.expectKind("string", what).value;
}
