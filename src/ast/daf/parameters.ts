/** From the parameters as given to those of a node, and from those to numbers. */
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";
import { errorAt } from "../spans.js";
import { isFloat, NUMERIC_DTYPES, type NumericDtype, numericDtypeNamed } from "./dtypes.js";
import type { OperationNode, Parameter } from "./nodes.js";
import { type Arguments, type ParameterRule, parameterNames, type Signature } from "./operations.js";
import { floatText, readNumberOrConstant } from "./values.js";

/** Checks the parameters and completes them. An error points at the one at fault, if it has a place. */
export function normalParameters(operation: string, signature: Signature, given: readonly Parameter[]): Parameter[] {
  const byName = indexByName(operation, signature, given);
  const dtype = dtypeGiven(operation, signature, byName.get("type"));
  const normal: Parameter[] = dtype ? [{ name: "type", value: dtype }] : [];
  const earlier: Record<string, number> = {};
  for (const rule of rulesInForce(operation, signature, byName)) {
    const value = numberGiven(operation, rule, byName.get(rule.name), earlier);
    earlier[rule.name] = value;
    normal.push({ name: rule.name, value: rule.alone ? String(value) : parameterText(value) });
  }
  return normal;
}

function indexByName(operation: string, signature: Signature, given: readonly Parameter[]): Map<string, Parameter> {
  const known = parameterNames(signature);
  const byName = new Map<string, Parameter>();
  for (const parameter of given) {
    const name = signature.parameters?.find(({ alias }) => alias === parameter.name)?.name ?? parameter.name;
    if (!known.includes(name)) {
      const hint = didYouMean(name, known) ?? "it takes none";
      throw errorAt(parameter, "syntax", `${operation} has no parameter ${quoted(name)}`, hint);
    }
    if (byName.has(name)) throw errorAt(parameter, "syntax", `the ${name} of ${operation} is given twice`);
    byName.set(name, parameter);
  }
  return byName;
}

function dtypeGiven(operation: string, { type }: Signature, given: Parameter | undefined): NumericDtype | undefined {
  if (!given || given.value === "auto") {
    if (type === "required") throw errorAt(given, "syntax", `${operation} needs the parameter type`);
    return undefined;
  }
  const allowed = type === "float" ? NUMERIC_DTYPES.filter(isFloat) : NUMERIC_DTYPES;
  const dtype = numericDtypeNamed(given.value);
  if (dtype && allowed.includes(dtype)) return dtype;
  throw errorAt(
    given,
    "syntax",
    `the type of ${operation} cannot be ${quoted(given.value)}`,
    `use ${allowed.join(", ")}`,
  );
}

function rulesInForce(operation: string, { parameters = [] }: Signature, byName: Map<string, Parameter>) {
  const alone = parameters.find((rule) => rule.alone && byName.has(rule.name));
  if (!alone) return parameters.filter((rule) => !rule.alone);
  if (byName.size === 1) return [alone];
  throw errorAt(byName.get(alone.name), "syntax", `${operation} takes no other parameter with ${alone.name}`);
}

function numberGiven(operation: string, rule: ParameterRule, given: Parameter | undefined, earlier: Arguments): number {
  const fallback = typeof rule.default === "string" ? earlier[rule.default] : rule.default;
  const value = given ? readNumberOrConstant(given.value) : fallback;
  if (value !== undefined && (rule.must?.[1](value, earlier) ?? true)) return value;
  if (!given) throw errorAt(given, "syntax", `${operation} needs the parameter ${rule.name}`);
  const wanted = value === undefined ? "a number" : rule.must?.[0];
  throw errorAt(given, "syntax", `the ${rule.name} of ${operation} must be ${wanted}, not ${quoted(given.value)}`);
}

function parameterText(value: number): string {
  if (value === Math.E) return "e";
  return value === Math.PI ? "pi" : floatText(value);
}

/** The result dtype that an operation asks for, if it does. */
export function dtypeOf({ parameters: [first] }: OperationNode): NumericDtype | undefined {
  return first?.name === "type" ? (first.value as NumericDtype) : undefined;
}

/** The other parameters, defaults included. `Significant` has either `digits`, or `high` and `low`. */
export function argumentsOf({ parameters }: OperationNode): Arguments {
  const numeric = parameters.filter(({ name }) => name !== "type");
  return Object.fromEntries(numeric.map(({ name, value }) => [name, readNumberOrConstant(value)!]));
}
