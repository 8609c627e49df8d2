import { match, P } from "ts-pattern";
import { defaultValue, ifMissingLiteral, queryAst } from "../../ast/daf/constructors.js";
import type { IfMissingNode, OperationNode, Operator, Query } from "../../ast/daf/nodes.js";
import { ELTWISE, familyOf, REDUCTIONS, signatureOf } from "../../ast/daf/operations.js";
import { argumentsOf, dtypeOf } from "../../ast/daf/parameters.js";
import { COMPARISONS } from "../../ast/daf/symbols.js";
import { literalText } from "../../ast/daf/values.js";
import { callCode, chainCode, literalCode, objectCode } from "../code.js";

/**
 * One expression, in JavaScript and TypeScript alike, that builds the query from this module's exports.
 *
 * @example
 * parse("@ cell : age >> Mean").map(toBuilderCode); // Axis("cell").lookupVector("age").reduce(Mean())
 */
export function toBuilderCode(query: Query): string {
  const [first, ...rest] = queryAst(query).operators;
  const calls = rest.map(methodCode);
  return chainCode(
    first?.type === "names" ? callCode("Names", literalCode(first.of)) : capitalized(methodCode(first!)),
    calls,
  );
}

function capitalized(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1);
}

function methodCode(operator: Operator): string {
  return match(operator)
    .with({ type: P.union("endMask", "names") }, ({ type }) => callCode(type))
    .with({ type: "compare" }, ({ operator: symbol, value }) =>
      callCode(COMPARISONS[symbol], symbol.endsWith("~") ? literalCode(value) : valueCode(value)),
    )
    .with({ type: P.union("squareColumnIs", "squareRowIs") }, ({ type, value }) => callCode(type, literalCode(value)))
    .with({ type: "ifNot" }, ({ type, value }) => callCode(type, value === undefined ? [] : valueCode(value)))
    .with({ type: "ifMissing" }, (node) => callCode(node.type, defaultCode(node)))
    .with({ parameters: P.nonNullable }, (node) => callCode(node.type, operationCode(node)))
    .with({ negated: true }, ({ type, name }) => callCode(type.replace("Mask", "NegatedMask"), literalCode(name)))
    .otherwise((node) => callCode(node.type, "name" in node && node.name !== undefined ? literalCode(node.name) : []));
}

/** A value keeps its spelling, so it is a number only if JavaScript spells that number the same. */
function valueCode(text: string): string {
  const number = Number(text);
  return literalCode(Number.isFinite(number) && literalText(number) === text ? number : text);
}

function defaultCode(node: IfMissingNode): string[] {
  const exact = defaultValue(node);
  const isShort = typeof exact === "bigint" ? Number.isSafeInteger(Number(exact)) : node.dtype === "Float32";
  const value = isShort && Number.isFinite(Number(exact)) ? Number(node.value) : exact;
  const code = typeof value === "number" ? numberCode(value) : literalCode(value);
  return ifMissingLiteral(value).dtype === node.dtype ? [code] : [code, literalCode(node.dtype)];
}

function numberCode(value: number): string {
  if (value === Math.E) return "Math.E";
  return value === Math.PI ? "Math.PI" : literalCode(value);
}

/** Leaves out the parameters that have their defaults. */
function operationCode(node: OperationNode): string {
  const family = familyOf(node.type);
  const values = argumentsOf(node);
  const dtype = dtypeOf(node);
  const entries = (signatureOf(family, node.name)?.parameters ?? [])
    .filter(({ name }) => Object.hasOwn(values, name))
    .filter(
      (rule) => !Object.is(values[rule.name], typeof rule.default === "string" ? values[rule.default] : rule.default),
    )
    .map(({ name }) => [name, numberCode(values[name]!)] as const);
  const all = dtype ? [["type", literalCode(dtype)] as const, ...entries] : entries;
  const given = all.length > 0 ? [objectCode(all)] : [];
  if (Object.hasOwn(family === "eltwise" ? ELTWISE : REDUCTIONS, node.name)) return callCode(node.name, given);
  return callCode(`${capitalized(family)}Named`, literalCode(node.name), given);
}
