import { comparison, exists, like, matches, not, type Variables } from "../../ast/aql/constructors.js";
import type { ConditionNode, MatchesNode, OperandNode, PathNode } from "../../ast/aql/nodes.js";
import { AGGREGATES } from "../../ast/aql/signatures.js";
import { call, literal, uri } from "../../ast/aql/values.js";
import { within } from "../../ast/spans.js";
import type { Tokens } from "./lexicon.js";
import { parsePath } from "./path.js";
import { atIdentifier, COMPARISONS, parseJunctions, takeValue } from "./words.js";

/** whereExpr = junctions of condition */
export function parseWhere(tokens: Tokens, variables: Variables): ConditionNode {
  return parseJunctions(tokens, () => parseCondition(tokens, variables));
}

/** condition = "NOT" condition | "(" whereExpr ")" | "EXISTS" path | identifiedExpr */
function parseCondition(tokens: Tokens, variables: Variables): ConditionNode {
  if (tokens.take("not")) return not(tokens.nested(() => parseCondition(tokens, variables)));
  if (tokens.take("exists")) return exists(parsePath(tokens, variables));
  if (!tokens.take("(")) return parseIdentifiedExpression(tokens, variables);
  const inner = tokens.nested(() => parseWhere(tokens, variables));
  tokens.expect(")");
  return inner;
}

/** identifiedExpr = ( path | call ) COMPARISON terminal | path "LIKE" pattern | path "matches" matchesOperand */
function parseIdentifiedExpression(tokens: Tokens, variables: Variables): ConditionNode {
  const start = tokens.peek();
  const left = parseTerminal(tokens, variables, "a condition");
  if (left.type === "path" && tokens.take("matches")) return parseMatches(tokens, variables, left);
  if (left.type === "path" && tokens.take("like")) {
    const pattern = parseTerminal(tokens, variables, "a pattern in quotes");
    return within(pattern, () => like(left, pattern));
  }
  const operator = tokens.takeOneOf(COMPARISONS);
  if (!operator) {
    throw tokens.expected(
      left.type === "path" ? "a comparison, LIKE or MATCHES" : "a comparison",
      operatorHint(tokens, left),
    );
  }
  const right = parseTerminal(tokens, variables, "a value, a parameter, a path or a function");
  return tokens.build(start, () => comparison(left, operator, right));
}

function operatorHint(tokens: Tokens, left: OperandNode): string | undefined {
  if (tokens.at("<>")) return "write != for not equal";
  if (tokens.at("in")) return "write MATCHES {a, b}";
  if (tokens.at("is")) return "write EXISTS or NOT EXISTS before the path";
  if (tokens.at("not")) return "NOT goes before the whole condition";
  return left.type === "path" ? undefined : "a call alone is no condition: add = true";
}

/** matchesOperand = "{" ( URI | item { "," item } ) "}" | terminologyFunction */
function parseMatches(tokens: Tokens, variables: Variables, path: PathNode): MatchesNode {
  const start = tokens.peek();
  if (tokens.at("terminology") && tokens.at("(", 1)) return matches(path, [parseCall(tokens, variables)]);
  tokens.expect("{", start.kind === "regex" ? "a regular expression can stand only in a predicate" : undefined);
  const address = tokens.takeKind("uri");
  const items = address
    ? [tokens.located(address, uri(address.value))]
    : tokens.separated(",", () => parseItems(tokens, variables)).flat();
  tokens.expect("}");
  return tokens.build(start, () => matches(path, items));
}

/** An item of a list. A template's hole may hold several. */
function parseItems(tokens: Tokens, variables: Variables): OperandNode[] {
  const { hole } = tokens.peek();
  if (!Array.isArray(hole)) return [parseTerminal(tokens, variables, "a value")];
  const token = tokens.next();
  return Array.from(hole, (value) => tokens.build(token, () => literal(value)));
}

/** terminal = value | call | path */
export function parseTerminal(tokens: Tokens, variables: Variables, what: string): OperandNode {
  const value = takeValue(tokens);
  if (value) return value;
  if (tokens.at("(", 1) && (atIdentifier(tokens) || tokens.at("contains"))) return parseCall(tokens, variables);
  if (atIdentifier(tokens)) return parsePath(tokens, variables);
  const isAggregate = AGGREGATES.some((name) => tokens.at(name.toLowerCase()));
  throw tokens.expected(what, isAggregate ? "an aggregate function can only be a whole column" : undefined);
}

/** call = NAME "(" [ terminal { "," terminal } ] ")" */
function parseCall(tokens: Tokens, variables: Variables): OperandNode {
  const name = tokens.next();
  tokens.expect("(");
  const parseArgument = (): OperandNode => parseTerminal(tokens, variables, "an argument");
  const operands = tokens.at(")") ? [] : tokens.nested(() => tokens.separated(",", parseArgument));
  tokens.expect(")");
  return tokens.build(name, () => call(name.value, operands));
}
