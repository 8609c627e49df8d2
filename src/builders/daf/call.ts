import { operation } from "../../ast/daf/constructors.js";
import type { Parameter } from "../../ast/daf/nodes.js";
import { literalText } from "../../ast/daf/values.js";
import { QueryError } from "../../core/error.js";
import type { DtypeRule, Eltwise, Reduction } from "../../types/daf/dtypes.js";

export function eltwise<Rule extends DtypeRule>(name: string, given: object | undefined): Eltwise<Rule> {
  return Object.freeze({ family: "eltwise", name, parameters: checked("eltwise", name, given) });
}

export function reduction<Rule extends DtypeRule>(name: string, given: object | undefined): Reduction<Rule> {
  return Object.freeze({ family: "reduction", name, parameters: checked("reduce", name, given) });
}

function checked(type: "eltwise" | "reduce", name: string, given: object = {}): readonly Parameter[] {
  if (typeof given !== "object" || given === null)
    throw new QueryError("usage", `${name} takes an object of parameters`);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return operation(
    type,
    name,
    entries.map(([key, value]) => ({ name: key, value: literalText(value) })),
  ).parameters;
}
