/** The parser and the builder make nodes through these, so that one query has one AST. */
import { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { astOf, node } from "../node.js";
import { type Dtype, isFloat, NUMERIC_DTYPES, numericDtypeNamed } from "./dtypes.js";
import { readPhrases } from "./grammar.js";
import type { Ast, IfMissingNode, OperationNode, Operator, Parameter, Query } from "./nodes.js";
import { type Family, familyOf, operationNames, signatureOf } from "./operations.js";
import { normalParameters } from "./parameters.js";
import type { Phrases } from "./phrases.js";
import type { Written } from "./reader.js";
import { impliedDtype, type Literal, literalText, readNumberOrConstant, readValue, valueText } from "./values.js";

/** A whole query. Throws if the operators make none. */
export function wholeQuery(operators: readonly Operator[], written?: Written): Ast {
  return node<Ast>({ type: "daf", kind: readPhrases(operators, written).kind, operators });
}

/** The AST of an AST or a builder. */
export function queryAst(query: Query): Ast {
  return astOf<Ast>(query, "daf");
}

/** The phrases of a query, in time linear in its length. */
export function phrasesOf(query: Query): Phrases {
  return readPhrases(queryAst(query).operators);
}

/** An operator that has nothing to normalize. */
export function plainOperator(fields: Exclude<Operator, IfMissingNode | OperationNode>): Operator {
  return node<Operator>(fields);
}

/** `|| value type` */
export function ifMissing(text: string, typeName = "auto"): IfMissingNode {
  const dtype = typeName === "auto" ? impliedDtype(text) : dtypeNamed(typeName);
  const isConstant = isFloat(dtype) && (text === "e" || text === "pi");
  const value = readValue(isConstant ? String(readNumberOrConstant(text)) : text, dtype);
  if (value === undefined) throw new QueryError("syntax", `the default ${quoted(text)} does not fit ${dtype}`);
  return node<IfMissingNode>({ type: "ifMissing", value: valueText(value, dtype), dtype });
}

/** `||` with a value from a builder or a template, where a string stays a string even if it reads as a number. */
export function ifMissingLiteral(value: unknown, typeName?: string): IfMissingNode {
  return ifMissing(literalText(value), typeName ?? (typeof value === "string" ? "String" : "auto"));
}

/** The value of a default, which is known to fit its dtype. */
export function defaultValue({ value, dtype }: IfMissingNode): Literal {
  return readValue(value, dtype)!;
}

function dtypeNamed(name: string): Dtype {
  const dtype = name === "String" ? name : numericDtypeNamed(name);
  if (dtype) return dtype;
  const hint = didYouMean(name, [...NUMERIC_DTYPES, "String"]);
  throw new QueryError("syntax", `unknown type ${quoted(name)}`, { hint });
}

/** An operation, with its parameters checked, completed and put in order. */
export function operation(type: OperationNode["type"], name: string, given: readonly Parameter[]): OperationNode {
  const signature = signatureOf(familyOf(type), name);
  if (!signature) throw unknownOperation(familyOf(type), name);
  return node<OperationNode>({ type, name, parameters: normalParameters(name, signature, given) });
}

function unknownOperation(family: Family, name: string): QueryError {
  const [what, other, advice] =
    family === "eltwise"
      ? (["element-wise operation", "reduction", "a reduction: write it after >>, >- or >|"] as const)
      : (["reduction", "eltwise", "element-wise: write it after %"] as const);
  const known = operationNames(family);
  const hint = signatureOf(other, name)
    ? `${name} is ${advice}`
    : (didYouMean(name, known) ?? `use ${known.join(", ")}`);
  return new QueryError("name", `unknown ${what} ${quoted(name)}`, { hint });
}
