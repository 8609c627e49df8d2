/** The expressions that callbacks get and give. */
import { block } from "../../ast/qql/block.js";
import * as make from "../../ast/qql/constructors.js";
import type { Argument, Expression, InfixOperator, Step } from "../../ast/qql/nodes.js";
import { valueNode } from "../../ast/qql/value.js";
import { INFIX } from "../../ast/qql/words.js";
import { printItem } from "../../canonical/qql/print.js";
import { QueryError } from "../../core/error.js";
import { getOwn, isObject, isPlainObject } from "../../core/json.js";
import type { AnyExpr } from "../../types/qql/untyped.js";
import { fieldProxy, type ProxyRules, stateOf, unknownMethod } from "../proxy.js";
import { bareFunction, currentSetting, isOuter, owned, type Row } from "./rows.js";
import { type Draft, Entry, type Expressions, isSectionMethod, SECTION_METHODS, withSection } from "./sections.js";
import { capitalized, FUNCTIONS, MACRO_METHODS, OPERATORS, POSTFIXES, PREFIXES, TAKES_MANY } from "./vocabulary.js";

interface State {
  readonly node: Expression;
  /** For the row itself, whose members are bare names. */
  readonly row?: Row & { readonly global?: boolean };
  /** For an expression that ends in a block, which further sections go into. */
  readonly open?: Draft & { readonly of: Expression };
}

const RULES: ProxyRules<State> = {
  field: ({ node, row }, name) => ({ node: row ? rootName(row, name) : make.path(node, [make.member(name)]) }),
  method,
  describe: ({ node }) => printItem(node),
};

const proxyFor = (state: State): AnyExpr => fieldProxy(state, RULES) as AnyExpr;
export const proxyOf = (node: Expression): AnyExpr => proxyFor({ node });
export const isExpression = (given: unknown): boolean => stateOf(given, RULES) !== undefined;

export function expressionOf(given: unknown): Expression {
  return valueNode(given, (other) => stateOf(other, RULES)?.node);
}

export const EXPRESSIONS: Expressions = {
  of: expressionOf,
  row: (row) => proxyFor({ node: owned(make.row("current"), row), row }),
};

function rootName(row: NonNullable<State["row"]>, name: string): Expression {
  if (row.setting.foreign?.has(name.toLowerCase())) return owned(make.override("property", name), row);
  return row.global || row.variables.has(name.toLowerCase())
    ? make.name(name, row.global)
    : owned(make.name(name), row);
}

/** An object among the arguments holds named ones. */
export function argumentsOf(given: readonly unknown[]): Argument[] {
  return given.flatMap((each): Argument[] =>
    isObject(each) && isPlainObject(each)
      ? Object.entries(each).map(([name, value]) => ({ name, value: expressionOf(value) }))
      : [{ value: expressionOf(each) }],
  );
}

/** A function with no arguments is written without `()`, unless a name would hide it. */
export function needsParentheses(name: string, row?: Row): boolean {
  const { members, foreign } = currentSetting();
  return [members, foreign, row?.variables].some((names) => names?.has(name.toLowerCase()));
}

function rowMethod(
  row: NonNullable<State["row"]>,
  name: string,
  [first, ...rest]: readonly unknown[],
): State | Entry | undefined {
  const { global = false } = row;
  const macro = getOwn(MACRO_METHODS, name);
  if ((macro || /^(?:count|objects|loadgroup|isEmpty|isNotEmpty)$/.test(name)) && isOuter(row)) {
    throw new QueryError("usage", `${name}() of an outer row cannot be spelt in an inner block`, {
      hint: "give it a name with let in the outer block, and use that",
    });
  }
  if (macro) return { node: make.macro(macro) };
  if (name === "global") return { node: make.row("current", true), row: { ...row, global: true } };
  if (name === "current" || name === "predecessor") return { node: owned(make.row(name, global), row) };
  if (name === "objects") return { node: make.objects() };
  if (name === "property") return { node: owned(make.override(name, first as string), row) };
  if (name === "loadgroup") return { node: make.override(name, first as string) };
  if (name === "variable") return { node: make.name(first as string) };
  if (name === "call") return { node: make.call(first as string, argumentsOf(rest), global) };
  if (name === "isEmpty" || name === "isNotEmpty") return new Entry({ item: make.emptiness(name === "isEmpty") });
  if (name !== "count") return undefined;
  return { node: needsParentheses(name, row) ? make.call("Count", [], global) : bareFunction("Count", global) };
}

function withBlock({ node, open }: State, name: string, given: unknown): State {
  const isObjects =
    (node.type === "path" && node.steps.every(({ type }) => type === "block") ? node.head : node).type === "objects";
  const start = open && name !== "block" ? open : { of: node, statements: [], isGrouped: false, isObjects };
  const draft = name === "block" ? start : withSection(start, name, given, currentSetting(), EXPRESSIONS);
  const made = block(draft.statements);
  return {
    node: draft.isGrouped ? make.group(start.of, made) : make.path(start.of, [made]),
    open: { ...draft, of: start.of },
  };
}

function operation(node: Expression, name: string, given: readonly unknown[]): Expression {
  const isSensitive =
    !TAKES_MANY.includes(name) && (given[1] as { caseSensitive?: boolean } | undefined)?.caseSensitive;
  const operator = `${isSensitive ? "cs_" : ""}${OPERATORS[name]}` as InfixOperator;
  if (!INFIX.has(operator)) throw new QueryError("usage", `${name} has no case-sensitive form`);
  return make.operation(
    node,
    (TAKES_MANY.includes(name) ? given : [given[0]]).map((each) => ({ operator, operand: expressionOf(each) })),
  );
}

function stepFor(name: string, given: readonly unknown[]): Step | undefined {
  if (name === "at") return make.index(given.map(expressionOf));
  if (name === "predecessor") return make.outward();
  if (name === "call") return make.method(given[0] as string, argumentsOf(given.slice(1)));
  if (!FUNCTIONS.includes(name)) return undefined;
  return given.length > 0 || needsParentheses(name)
    ? make.method(capitalized(name), argumentsOf(given))
    : make.member(capitalized(name));
}

function method(state: State, name: string, values: readonly unknown[]): unknown {
  const { node, row } = state;
  const given = FUNCTIONS.includes(name) && values.at(-1) === undefined ? values.slice(0, -1) : values;
  const own = row && rowMethod(row, name, given);
  if (own) return own instanceof Entry ? own : proxyFor(own);
  if (name === "pipe") return (given[0] as (expression: AnyExpr) => unknown)(proxyFor(state));
  if (name === "toString") return printItem(node);
  if (name === "as" || name === "asc" || name === "desc") return new Entry({ item: node })[name](given[0] as never);
  if (name === "block" || isSectionMethod(name)) return proxyFor(withBlock(state, name, given[0]));
  if (Object.hasOwn(OPERATORS, name)) return proxyOf(operation(node, name, given));
  const [prefix, postfix, step] = [getOwn(PREFIXES, name), getOwn(POSTFIXES, name), stepFor(name, given)];
  if (prefix) return proxyOf(make.unary(prefix, node));
  if (postfix) return proxyOf(make.operation(node, [{ operator: postfix }]));
  if (step) return proxyOf(make.path(node, [step]));
  throw unknownMethod(name, [
    ...[OPERATORS, PREFIXES, POSTFIXES, SECTION_METHODS, MACRO_METHODS].flatMap(Object.keys),
    ...FUNCTIONS,
  ]);
}
