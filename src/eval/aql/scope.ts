/** What a run gives the parts of a query: its parameters, the user's functions and the answers about terminology. */
import type { Ast, Node, OperandNode, ParameterNode, TerminologyNode, UriNode } from "../../ast/aql/nodes.js";
import { errorAt } from "../../ast/spans.js";
import { walkNodes } from "../../ast/walk.js";
import type { Json } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import type { Run } from "../run.js";

/** A function of your own. It gets `null` for what is missing, and must not change its arguments. */
export type UserFunction = (...values: Json[]) => Json | undefined;

export type Primitive = string | number | boolean;
export type Lookup = TerminologyNode | UriNode;

export interface Scope {
  readonly run: Run;
  readonly parameters: Readonly<Record<string, Primitive | Primitive[]>>;
  /** By their names in upper case. */
  readonly functions: ReadonlyMap<string, UserFunction>;
  answer(lookup: Lookup): Json;
}

/** The values of the parameters that a query uses. A list may stand only in MATCHES. */
export function readParameters(ast: Ast, run: Run): Scope["parameters"] {
  const values: Record<string, Primitive | Primitive[]> = Object.create(null);
  walkNodes<Node>(ast, {
    parameter(parameter, parent) {
      const given = values[parameter.name] ?? run.param(parameter.name, parameter);
      if (!Array.isArray(given) || parent?.type !== "matches") values[parameter.name] = primitive(given, parameter);
      else values[parameter.name] ??= Array.from(given, (item) => primitive(item, parameter));
    },
  });
  return values;
}

function primitive(value: unknown, at: ParameterNode): Primitive {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value as Primitive;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const message = `the parameter ${quoted(at.name)} must be a string, a finite number, a boolean or a date`;
  throw errorAt(at, "parameter", message, Array.isArray(value) ? "a list can stand only in MATCHES {…}" : undefined);
}

/** The value of a literal or a parameter. Any other operand has none. */
export function constantOf(operand: OperandNode, { parameters }: Scope): Primitive | null | undefined {
  if (operand.type === "literal") return operand.value;
  if (operand.type === "longNumber") return Number(operand.text);
  return operand.type === "parameter" ? (parameters[operand.name] as Primitive) : undefined;
}
