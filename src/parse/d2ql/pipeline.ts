import * as make from "../../ast/d2ql/program-constructors.js";
import type {
  ColumnNode,
  OrderKeyNode,
  PipelineNode,
  SinkFormat,
  SinkNode,
  SourceNode,
  Stage,
} from "../../ast/d2ql/program-nodes.js";
import { SINK_FORMATS } from "../../ast/d2ql/vocabulary.js";
import { getOwn } from "../../core/json.js";
import { didYouMean } from "../../core/nearest.js";
import {
  atKey,
  atQuoted,
  operatorAt,
  parseEntry,
  parseExpression,
  parseList,
  parseObject,
  parseSubscript,
} from "./expression.js";
import { atName, expectName, type Tokens } from "./lexicon.js";

/** What follows the first word of each stage. */
const STAGES: Readonly<Record<string, (tokens: Tokens) => Stage>> = {
  where: (tokens) => make.where(parseExpression(tokens)),
  select: (tokens) => make.select(tokens.separated(",", () => parseColumn(tokens))),
  transform: (tokens) => make.transform(parseExpression(tokens)),
  order: (tokens) => make.order(tokens.separated(",", () => parseOrderKey(tokens))),
  limit: (tokens) => make.paging("limit", parseCount(tokens)),
  skip: (tokens) => make.paging("skip", parseCount(tokens)),
  count: make.count,
  group(tokens) {
    tokens.expect("by");
    return make.group(parseExpression(tokens), parseObject(tokens));
  },
  fold: (tokens) => make.fold(parseObject(tokens)),
};

/** pipeline = source [ "[" expr "]" ] { "|" stage } [ ">>" sink ] */
export function parsePipeline(tokens: Tokens): PipelineNode {
  const start = tokens.peek();
  const source = tokens.build(start, () => parseSource(tokens));
  const stages: Stage[] = [];
  if (source.type === "namedSource" && tokens.at("[")) {
    stages.push(tokens.build(tokens.peek(), () => make.where(parseSubscript(tokens))));
  }
  while (tokens.take("|")) stages.push(parseStage(tokens));
  const sink = tokens.take(">>") ? tokens.build(tokens.peek(), () => parseSink(tokens)) : undefined;
  return tokens.located(start, make.pipeline(source, stages, sink));
}

/** source = "read" "(" STRING ")" | NAME "(" fields ")" | NAME | expr */
function parseSource(tokens: Tokens): SourceNode {
  if (tokens.take("read")) {
    tokens.expect("(");
    const path = parsePath(tokens, "a path in quotes");
    tokens.expect(")");
    return make.fileSource(path);
  }
  if (atName(tokens) && tokens.at("(", 1) && atKey(tokens, 2) && tokens.at(":", 3)) {
    const name = tokens.next().value;
    tokens.next();
    return make.callSource(name, parseList(tokens, ")", parseEntry));
  }
  const isNamed = atName(tokens) && !tokens.at(".", 1) && !tokens.at("(", 1) && !operatorAt(tokens, 1);
  return isNamed ? make.namedSource(tokens.next().value) : make.expressionSource(parseExpression(tokens));
}

function parseStage(tokens: Tokens): Stage {
  const word = tokens.spelling();
  const parse = getOwn(STAGES, word);
  if (!parse) throw tokens.expected("a stage", didYouMean(word, Object.keys(STAGES)));
  return tokens.build(tokens.next(), () => parse(tokens));
}

/** column = expr [ "as" NAME ] */
function parseColumn(tokens: Tokens): ColumnNode {
  return tokens.build(tokens.peek(), () =>
    make.column(parseExpression(tokens), tokens.take("as") ? expectName(tokens, "a name for the column") : undefined),
  );
}

/** key = expr [ "asc" | "desc" ] */
function parseOrderKey(tokens: Tokens): OrderKeyNode {
  return tokens.build(tokens.peek(), () =>
    make.orderKey(parseExpression(tokens), tokens.takeOneOf(["asc", "desc"]) ?? "asc"),
  );
}

/** sink = ("stdout" | STRING) [ "as" format ] | format */
function parseSink(tokens: Tokens): SinkNode {
  const bare = tokens.takeOneOf(SINK_FORMATS);
  if (bare) return make.sink(undefined, bare);
  const path = tokens.take("stdout") ? undefined : parsePath(tokens, "stdout, a format, or a path in quotes");
  return make.sink(path, tokens.take("as") ? parseFormat(tokens) : undefined);
}

function parseFormat(tokens: Tokens): SinkFormat {
  const format = tokens.takeOneOf(SINK_FORMATS);
  if (!format) throw tokens.expected("json, ndjson or csv");
  return format;
}

function parseCount(tokens: Tokens): number {
  const { hole } = tokens.peek();
  if (typeof hole !== "number") return Number(tokens.expectKind("integer", "a whole number").value);
  tokens.next();
  return hole;
}

function parsePath(tokens: Tokens, what: string): string {
  const { hole, value } = tokens.peek();
  if (typeof hole !== "string" && !atQuoted(tokens)) throw tokens.expected(what);
  tokens.next();
  return typeof hole === "string" ? hole : value;
}
