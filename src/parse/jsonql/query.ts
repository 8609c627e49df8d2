import { literal, maybe, plainName, property } from "../../ast/jsonql/constructors.js";
import { construct, hasClause, pair } from "../../ast/jsonql/constructs.js";
import type { ArrayNode, Ast, Content, Node, ObjectNode, PairNode } from "../../ast/jsonql/nodes.js";
import { QueryError } from "../../core/error.js";
import { Cursor } from "../cursor.js";
import { finished, type QueryInput } from "../input.js";
import { clauseAt, parseCriteria } from "./criteria.js";
import { atInfix, atOperand, parseExpression, takeDeclaration, takeWildcard } from "./expression.js";
import { LEXICON, type Tokens } from "./lexicon.js";

/** query = object | array | "(" expression criteria ")" */
export function parseQuery(input: QueryInput): Ast {
  const tokens: Tokens = new Cursor(input, LEXICON);
  if (!["{", "[", "("].includes(tokens.spelling())) {
    throw tokens.expected('"{", "[" or "("', "a query is a pattern such as {title}, [title] or (title)");
  }
  const ast = tokens.at("{") ? parseObject(tokens) : tokens.at("[") ? parseArray(tokens) : parseValue(tokens);
  tokens.expectKind("end", "the end of the query");
  return finished(ast, input);
}

function parseValue(tokens: Tokens): Ast {
  return tokens.nested(() => {
    const start = tokens.next();
    const items = [parseExpression(tokens)];
    const criteria = parseCriteria(tokens);
    tokens.expect(")");
    return tokens.build(start, () => construct({ type: "value", items, ...criteria }));
  });
}

/** object = "{" [label [","]] { item [","] } criteria "}" */
function parseObject(tokens: Tokens): ObjectNode {
  return parseConstruct(tokens, "object", "}", parseItem) as ObjectNode;
}

/** array = "[" [label [","]] { content [","] } criteria "]" */
function parseArray(tokens: Tokens): ArrayNode {
  return parseConstruct(tokens, "array", "]", parseContent) as ArrayNode;
}

function parseConstruct(tokens: Tokens, type: Ast["type"], close: string, parse: (tokens: Tokens) => Node): Ast {
  return tokens.nested(() => {
    const start = tokens.next();
    const label = takeDeclaration(tokens);
    const items: Node[] = [];
    while (atOperand(tokens) || ["*", "[", "omitnull"].includes(tokens.spelling())) {
      items.push(parse(tokens));
      tokens.take(",");
    }
    const criteria = parseCriteria(tokens);
    const { kind, value } = tokens.peek();
    const isKeyword = kind === "word" && !clauseAt(tokens);
    tokens.expect(close, isKeyword ? `a property of that name is written <${value}>` : undefined);
    return tokens.build(start, () => construct({ type, label, items, ...criteria }));
  });
}

/** item = "*" | "id" | short | "[" short "]" | ["omitnull"] expression ":" value */
function parseItem(tokens: Tokens): Node {
  if (tokens.at("*")) return takeWildcard(tokens)!;
  const start = tokens.peek();
  if (tokens.take("[")) {
    const item = parseShort(tokens, true);
    tokens.expect("]");
    return tokens.located(start, item);
  }
  const before = tokens.index;
  const omitNull = tokens.take("omitnull");
  const key = parseExpression(tokens);
  if (tokens.take(":")) return tokens.located(start, parsePairValue(tokens, key, omitNull));
  const next = tokens.peek();
  if (next.kind === "parameter" && !tokens.at(":", 1)) {
    throw tokens.error(
      `":${next.value}" is a parameter, and no item`,
      next,
      `to give a value, write ": ${next.value}"`,
    );
  }
  const after = tokens.index;
  if (after === before + 1 && key.type === "variable" && !key.label)
    return tokens.located(start, pair(literal("id"), key));
  tokens.index = before;
  const isShort = plainName(key.type === "prefix" && key.operator === "maybe" ? key.operand : key) !== undefined;
  if (isShort) return tokens.located(start, parseShort(tokens, false));
  tokens.index = after;
  throw tokens.expected('":"', "only a property name can stand without a key: write 'key' : expression");
}

/** short = ["omitnull"] ["maybe"] name */
function parseShort(tokens: Tokens, forceList: boolean): PairNode {
  const omitNull = tokens.take("omitnull");
  const isOptional = tokens.take("maybe");
  const name = tokens.takeKind("quoted") ?? tokens.expectKind("name", "a property name");
  const value = tokens.build(name, () => property(undefined, [name.value]));
  return pair(literal(name.value), isOptional ? maybe(value) : value, { omitNull, forceList });
}

/** value = ["omitnull"] (content | "[" content "]") — brackets around one item and nothing else are forcelist. */
function parsePairValue(tokens: Tokens, key: PairNode["key"], isOmitted: boolean): PairNode {
  const omitNull = tokens.take("omitnull") || isOmitted;
  const value = parseContent(tokens);
  const forceList = value.type === "array" && value.items.length === 1 && !value.label && !hasClause(value);
  return pair(key, forceList ? value.items[0]! : value, { omitNull, forceList });
}

/** content = "*" | object | array | expression */
function parseContent(tokens: Tokens): Content {
  if (tokens.at("[")) return parseArray(tokens);
  return takeWildcard(tokens) ?? (tokens.at("{") ? parseBraces(tokens) : parseExpression(tokens));
}

/** Braces are a nested object if they parse as one, and otherwise a join. If neither, the one that got further errs. */
function parseBraces(tokens: Tokens): Content {
  const start = tokens.index;
  const asObject = tryParse(() => parseObject(tokens));
  // A sign may start the next item, but no other operator can.
  const isOperand = atInfix(tokens) && !tokens.at("+") && !tokens.at("-");
  if (!(asObject instanceof QueryError || isOperand)) return asObject;
  const reached = tokens.index;
  tokens.index = start;
  const asJoin = tryParse(() => parseExpression(tokens));
  if (!(asJoin instanceof QueryError)) return asJoin;
  const isFurther = tokens.index > reached || !(asObject instanceof QueryError);
  tokens.index = Math.max(tokens.index, reached);
  throw isFurther ? asJoin : asObject;
}

function tryParse<Parsed>(parse: () => Parsed): Parsed | QueryError {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof QueryError && thrown.code === "syntax") return thrown;
    throw thrown;
  }
}
