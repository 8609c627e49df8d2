import { type ClassParts, classExpression } from "../../ast/aql/constructors.js";
import type { ContainmentNode } from "../../ast/aql/nodes.js";
import { locate } from "../../ast/spans.js";
import type { Tokens } from "./lexicon.js";
import { parseStandardPredicate, takePredicate } from "./path.js";
import { atIdentifier, parseIdentifier, parseJunctions } from "./words.js";

/**
 * containsExpr = junctions of operand
 *
 * The canonical text adds parentheses after CONTAINS and around it. So that it nests no deeper than the text that it
 * came from, such a pair counts as one level: `isPaid` says that the level for the first operand is already open.
 */
export function parseContainment(tokens: Tokens, isPaid = false): ContainmentNode {
  const first = tokens.index;
  return parseJunctions(tokens, () => parseOperand(tokens, isPaid && tokens.index === first));
}

/** operand = "(" containsExpr ")" | class [ variable ] [ predicate ] [ [ "NOT" ] "CONTAINS" containsExpr ] */
function parseOperand(tokens: Tokens, isPaid: boolean): ContainmentNode {
  const parseInner = (shares: boolean): ContainmentNode =>
    isPaid ? parseContainment(tokens) : tokens.nested(() => parseContainment(tokens, shares));
  if (tokens.take("(")) {
    const inner = parseInner(!tokens.at("("));
    tokens.expect(")");
    return inner;
  }
  const { start } = tokens.peek();
  if (tokens.at("not")) throw tokens.expected("a class", "write NOT CONTAINS, not CONTAINS NOT");
  const name = tokens.take("version") ? "VERSION" : parseIdentifier(tokens, "a class, such as COMPOSITION");
  const variable = atIdentifier(tokens) ? tokens.next().value : undefined;
  const chosen = name === "VERSION" ? parseVersionPredicate(tokens) : { predicate: takePredicate(tokens) };
  const place = { span: { start, end: tokens.peek(-1).end }, query: tokens.input.text };
  const negated = tokens.take("not");
  if (negated) tokens.expect("contains");
  const contains = negated || tokens.take("contains") ? parseInner(tokens.at("(")) : undefined;
  return locate(classExpression(name, { variable, ...chosen, negated, contains }), place);
}

/** versionPredicate = "[" ( "LATEST_VERSION" | "ALL_VERSIONS" | standardPredicate ) "]" */
function parseVersionPredicate(tokens: Tokens): ClassParts {
  if (!tokens.take("[")) return {};
  const keyword = tokens.takeOneOf(["latest_version", "all_versions"]);
  const predicate = keyword ? undefined : parseStandardPredicate(tokens);
  tokens.expect("]", "VERSION takes one comparison; put others in WHERE");
  return { predicate, allVersions: keyword === "all_versions" };
}
