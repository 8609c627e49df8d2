import type { Statement } from "../../ast/qql/block.js";
import type { Expression } from "../../ast/qql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { limitError } from "../../core/limits.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { parseStatements } from "./block.js";
import { parseExpression } from "./expression.js";
import { type Parser, parseList, parseName, type Tokens } from "./parser.js";

/** A snippet, and the index of the token at which its block starts. */
export interface Declaration {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: number;
}

/** An argument, and the length that it has with its own parameters replaced. */
interface Given {
  readonly value: Expression;
  readonly length: number;
}

/**
 * The `include` of a text with these snippets. It parses the snippet's block again each time, with its parameters
 * replaced. What is spliced in counts toward the length of the query, so that doubling snippets are refused early.
 */
export function includer(declared: readonly Declaration[], text: Tokens, maxLength: number): Parser["include"] {
  const snippets = new Map(declared.map((snippet) => [snippet.name.toLowerCase(), snippet]));
  const open = new Set<Declaration>();
  let length = 0;
  const grow = (by: number): void => {
    length += by;
    if (length > maxLength) throw limitError("maxQueryLength", maxLength, "the snippets make the query too long");
  };

  const splice = (parser: Parser, snippet: Declaration, given: readonly Given[]): Statement[] => {
    const values = new Map(snippet.parameters.map((name, i) => [name.toLowerCase(), given[i]!]));
    const argument = (name: string): Expression | undefined => {
      const found = values.get(name.toLowerCase());
      grow(found?.length ?? 0);
      return found?.value;
    };
    const { index, depth } = text;
    text.index = snippet.body;
    text.depth = parser.tokens.depth;
    const { start } = text.peek();
    open.add(snippet);
    const statements = parseStatements({ ...parser, tokens: text, argument });
    open.delete(snippet);
    grow(text.peek(-1).end - start);
    Object.assign(text, { index, depth });
    return statements;
  };

  return (parser) => {
    const { tokens } = parser;
    const start = tokens.peek();
    const name = parseName(tokens, "a snippet");
    const given = parseGiven(parser, () => length);
    const place = tokens.located(start, {});
    const snippet = snippets.get(name.toLowerCase());
    if (!snippet) {
      const known = declared.map((each) => each.name);
      throw errorAt(place, "name", `unknown snippet ${quoted(name)}`, didYouMean(name, known));
    }
    if (open.has(snippet)) throw errorAt(place, "name", `the snippet ${quoted(name)} includes itself`);
    if (given.length !== snippet.parameters.length) {
      const takes = `${quoted(name)} takes (${snippet.parameters.join(", ")})`;
      throw errorAt(place, "syntax", `wrong number of arguments: the snippet ${takes}`);
    }
    return splice(parser, snippet, given);
  };
}

/** [ "(" [ expr { "," expr } ] ")" ] */
export function parseGiven(parser: Parser, spliced: () => number): Given[] {
  const { tokens } = parser;
  if (!tokens.at("(")) return [];
  return parseList(tokens, "(", ")", () => {
    const before = tokens.peek().start + spliced();
    const value = parseExpression(parser);
    return { value, length: tokens.peek(-1).end + spliced() - before };
  });
}
