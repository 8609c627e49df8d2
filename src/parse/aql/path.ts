import { junction, regex, standardPredicate, type Variables } from "../../ast/aql/constructors.js";
import { isCode } from "../../ast/aql/names.js";
import type { OperandNode, PathNode, PredicateNode, RelativePathNode, StepNode } from "../../ast/aql/nodes.js";
import { type CodedName, expandShortcut } from "../../ast/aql/shortcuts.js";
import { literal, path as pathNode, relativePath, step } from "../../ast/aql/values.js";
import { limitError } from "../../core/limits.js";
import type { Tokens } from "./lexicon.js";
import { COMPARISONS, parseIdentifier, parseJunctions, takeValue } from "./words.js";

/** identifiedPath = IDENTIFIER [ predicate ] { "/" step } */
export function parsePath(tokens: Tokens, variables: Variables): PathNode {
  const start = tokens.peek();
  const written = parseIdentifier(tokens, "a path");
  const predicate = takePredicate(tokens);
  const steps = parseSteps(tokens, []);
  return tokens.located(start, pathNode(variables.get(written.toLowerCase()) ?? written, predicate, steps));
}

/** objectPath = IDENTIFIER [ predicate ] { "/" step } */
function parseRelativePath(tokens: Tokens, what: string): RelativePathNode {
  return relativePath(parseSteps(tokens, [step(parseIdentifier(tokens, what), takePredicate(tokens))]));
}

/** Each step goes one level into the data, so a path may be no longer than data may be deep. */
function parseSteps(tokens: Tokens, steps: StepNode[]): StepNode[] {
  const { maxDepth, text } = tokens.input;
  while (tokens.take("/")) {
    const attribute = tokens.expectKind("attribute", "an attribute");
    if (steps.length >= maxDepth) {
      throw limitError("maxDepth", maxDepth, "the path has too many steps", { span: attribute, query: text });
    }
    steps.push(step(attribute.value, takePredicate(tokens)));
  }
  return steps;
}

/** predicate = "[" junctions of nodePredicate "]" */
export function takePredicate(tokens: Tokens): PredicateNode | undefined {
  if (!tokens.take("[")) return undefined;
  const predicate = tokens.nested(() => parseJunctions(tokens, () => parseNodePredicate(tokens)));
  tokens.expect("]");
  return predicate;
}

/** nodePredicate = nodeId [ "," name ] | PARAMETER | objectPath "matches" REGEX | standardPredicate */
function parseNodePredicate(tokens: Tokens): PredicateNode {
  const start = tokens.peek();
  if (start.kind === "parameter") return junction("and", expandShortcut(takeValue(tokens)!));
  if (start.kind === "nodeId" || start.kind === "hole") {
    const id = start.kind === "hole" ? takeValue(tokens)! : tokens.next().value;
    return junction("and", expandShortcut(id, tokens.take(",") ? parseName(tokens) : undefined));
  }
  const left = parseRelativePath(tokens, "a node id, an archetype id or a comparison");
  if (!tokens.take("matches")) return parseComparison(tokens, left);
  const pattern = tokens.expectKind("regex", "a regular expression, as in {/[A-Z].*/}");
  return tokens.located(pattern, regex(left, pattern.value));
}

/** standardPredicate = objectPath COMPARISON ( value | code | objectPath ) */
export function parseStandardPredicate(tokens: Tokens): PredicateNode {
  return parseComparison(tokens, parseRelativePath(tokens, "LATEST_VERSION, ALL_VERSIONS or a comparison"));
}

function parseComparison(tokens: Tokens, left: RelativePathNode): PredicateNode {
  const operator = tokens.takeOneOf(COMPARISONS);
  if (!operator)
    throw tokens.expected(
      "a comparison",
      tokens.at("-") ? "an archetype id ends in its version, as in .v1" : undefined,
    );
  const code = tokens.takeKind("nodeId");
  const right = code ? literal(code.value) : (takeValue(tokens) ?? parseRelativePath(tokens, "a value or a path"));
  return standardPredicate(left, operator, right);
}

/** name = STRING | PARAMETER | TERM_CODE | code */
function parseName(tokens: Tokens): OperandNode | CodedName {
  const { kind, value } = tokens.peek();
  if (kind === "string" || kind === "parameter" || kind === "hole") return takeValue(tokens)!;
  if (kind !== "termCode" && !(kind === "nodeId" && isCode(value)))
    throw tokens.expected("a name in quotes, or a code");
  tokens.next();
  const [code = "", terminology = "local"] = value.split("::").reverse();
  return { type: "codedName", terminology, code };
}
