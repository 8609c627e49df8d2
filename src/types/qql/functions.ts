import type { PropertyType } from "./model.js";

/** The type of a parameter: that of a property, or the name of a class. With `[]` after it, a list of those. */
export type ParameterType = PropertyType | `${PropertyType}[]` | (string & {});

/** One overload of a function of your own. */
export interface UserFunction {
  /** The parameters in order, by name. One with a default is optional. */
  readonly parameters?: Readonly<
    Record<string, ParameterType | { readonly type: ParameterType; readonly default: unknown }>
  >;
  /** The type of the result. */
  readonly returns: PropertyType | `${PropertyType}[]`;
  /** Gets its arguments as a result would have them, nulls too. An object comes with all its properties. */
  call(...values: never[]): unknown;
}

/** Functions by `Name` or `Namespace.Name`. A list holds overloads. */
export type Functions = Readonly<Record<string, UserFunction | readonly UserFunction[]>>;
