/** Operations that users add. */
import type { NumericDtype } from "../../ast/daf/dtypes.js";
import {
  type Family,
  REGISTERED_ELTWISE,
  REGISTERED_REDUCTIONS,
  type Registered,
  signatureOf,
} from "../../ast/daf/operations.js";
import { QueryError } from "../../core/error.js";
import { isObject } from "../../core/json.js";
import { quoted } from "../../core/text.js";
import type { Always, Eltwise, Reduction, Typed } from "../../types/daf/dtypes.js";
import type { TypeParameter } from "../../types/daf/parameters.js";
import { eltwise, reduction } from "./call.js";

/** The parameters of an operation of your own, which are numbers: each with its default, or `"required"`. */
export type ParameterDefaults = Readonly<Record<string, number | "required">>;

/** An operation of your own. It takes numeric data, and gives `Float64` unless the query gives it a `type`. */
export interface OperationDefinition<Input, Defaults extends ParameterDefaults> {
  /** Its parameters, besides `type`. */
  readonly parameters?: Defaults;
  /** Computes a result. It must depend on its arguments alone: it is not called for every zero of sparse data. */
  apply(input: Input, parameters: { readonly [Name in keyof Defaults]: number }): number;
}

/** The arguments of the builder of an operation of your own. */
export type CustomArguments<Defaults, T> = "required" extends Defaults[keyof Defaults]
  ? [
      parameters: TypeParameter<T> & { readonly [Name in keyof Defaults]?: number } & {
        readonly [Name in keyof Defaults as "required" extends Defaults[Name] ? Name : never]: number;
      },
    ]
  : [parameters?: TypeParameter<T> & { readonly [Name in keyof Defaults]?: number }];

/**
 * Adds an element-wise operation for the rest of the program, and gives its builder. A name that is taken is an error.
 *
 * @example
 * const Power = registerEltwise("Power", { parameters: { by: 2 }, apply: (x, { by }) => x ** by });
 * Axis("cell").lookupVector("age").eltwise(Power({ by: 3 })); // @ cell : age % Power by 3.0
 */
export function registerEltwise<Defaults extends ParameterDefaults = Record<never, never>>(
  name: string,
  definition: OperationDefinition<number, Defaults>,
): <T extends NumericDtype | undefined = undefined>(
  ...given: CustomArguments<Defaults, T>
) => Eltwise<Typed<NoInfer<T>, Always<"Float64">>> {
  REGISTERED_ELTWISE.set(name, entryFor("eltwise", name, definition));
  return (...given) => eltwise(name, given[0]);
}

/**
 * Adds a reduction for the rest of the program, and gives its builder. A name that is taken is an error. `apply` gets
 * at least one value.
 *
 * @example
 * const Last = registerReduction("Last", { apply: (values) => values[values.length - 1] });
 * Axis("cell").lookupVector("age").reduce(Last()); // @ cell : age >> Last
 */
export function registerReduction<Defaults extends ParameterDefaults = Record<never, never>>(
  name: string,
  definition: OperationDefinition<Float64Array, Defaults>,
): <T extends NumericDtype | undefined = undefined>(
  ...given: CustomArguments<Defaults, T>
) => Reduction<Typed<NoInfer<T>, Always<"Float64">>> {
  REGISTERED_REDUCTIONS.set(name, entryFor("reduction", name, definition));
  return (...given) => reduction(name, given[0]);
}

/** `% name`: an element-wise operation by its name, for one whose own builder is not at hand. */
export function EltwiseNamed(name: string, parameters?: Readonly<Record<string, number | NumericDtype>>): Eltwise {
  return eltwise(name, parameters);
}

/** `>> name`: a reduction of numbers by its name, for one whose own builder is not at hand. */
export function ReductionNamed(name: string, parameters?: Readonly<Record<string, number | NumericDtype>>): Reduction {
  return reduction(name, parameters);
}

const NAME = /^[A-Za-z]\w*$/;

function entryFor<Input>(
  family: Family,
  name: string,
  definition: OperationDefinition<Input, ParameterDefaults>,
): Registered<Input> {
  if (typeof name !== "string" || !NAME.test(name)) {
    throw new QueryError("usage", "the name of an operation must be a letter, and then letters, digits or _");
  }
  if (signatureOf(family, name)) throw new QueryError("name", `the operation ${quoted(name)} exists already`);
  const defaults = definition?.parameters ?? {};
  if (typeof definition?.apply !== "function" || !isObject(defaults)) {
    throw new QueryError("usage", `${name} must be defined as { parameters?, apply }`);
  }
  const parameters = Object.entries(defaults).map(([key, value]) => {
    if (!NAME.test(key) || key === "type") throw new QueryError("usage", `${quoted(key)} cannot name a parameter`);
    if (typeof value === "number") return { name: key, default: value };
    if (value === "required") return { name: key };
    throw new QueryError("usage", `the default of ${quoted(key)} must be a number or "required"`);
  });
  return { type: "numeric", parameters, apply: definition.apply.bind(definition) };
}
