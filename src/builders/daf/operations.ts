import type { Dtype, FloatDtype, NumericDtype } from "../../ast/daf/dtypes.js";
import type {
  Always,
  Clamped,
  Eltwise,
  IsWhole,
  Keeps,
  Reduction,
  ToFloat,
  ToInteger,
  ToTotal,
  ToUnsigned,
  Typed,
} from "../../types/daf/dtypes.js";
import type {
  ClampParameters,
  EpsParameters,
  LogParameters,
  QuantileParameters,
  SignificantParameters,
  TypeParameter,
} from "../../types/daf/parameters.js";
import { eltwise, reduction } from "./call.js";

/** `% Abs`: the absolute value. A signed integer becomes unsigned. */
export function Abs<T extends NumericDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Eltwise<Typed<NoInfer<T>, ToUnsigned>> {
  return eltwise("Abs", parameters);
}

/** `% Clamp min 0.0 max 1.0`: each value, limited to a range. */
export function Clamp<
  T extends NumericDtype | undefined = undefined,
  const Min extends number | undefined = undefined,
  const Max extends number | undefined = undefined,
>(parameters?: ClampParameters<T, Min, Max>): Eltwise<Typed<NoInfer<T>, Clamped<IsWhole<Min>, IsWhole<Max>>>> {
  return eltwise("Clamp", parameters);
}

/** `% Convert type Float32`: the same value in another dtype. */
export function Convert<T extends NumericDtype>(parameters: Required<TypeParameter<T>>): Eltwise<Always<T>> {
  return eltwise("Convert", parameters);
}

/** `% Fraction`: each value over the sum of the vector, or of its column of the matrix. */
export function Fraction<T extends FloatDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Eltwise<Typed<NoInfer<T>, ToFloat>> {
  return eltwise("Fraction", parameters);
}

/** `% Log base 2.0 eps 0.0`: the logarithm of the value plus `eps`. */
export function Log<T extends FloatDtype | undefined = undefined>(
  parameters?: LogParameters<T>,
): Eltwise<Typed<NoInfer<T>, ToFloat>> {
  return eltwise("Log", parameters);
}

/** `% Round`: the nearest integer, with halves to even. */
export function Round<T extends NumericDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Eltwise<Typed<NoInfer<T>, ToInteger>> {
  return eltwise("Round", parameters);
}

/** `% Significant high 3.0 low 2.0` zeroes small values; `% Significant digits 2` rounds. */
export function Significant(parameters: SignificantParameters): Eltwise<Keeps> {
  return eltwise("Significant", parameters);
}

/** `>> Count`: the number of elements, zeros and empty strings included. */
export function Count<T extends NumericDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, Always<"UInt32", Dtype>, Dtype>> {
  return reduction("Count", parameters);
}

/** `>> GeoMean eps 0.0`: the geometric mean of the values plus `eps`, less `eps`. */
export function GeoMean<T extends FloatDtype | undefined = undefined>(
  parameters?: EpsParameters<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("GeoMean", parameters);
}

/** `>> Max`: the greatest value. */
export function Max(): Reduction<Keeps> {
  return reduction("Max", {});
}

/** `>> Mean`: the arithmetic mean. */
export function Mean<T extends FloatDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("Mean", parameters);
}

/** `>> Median`: the middle value, or the mean of the middle two. */
export function Median<T extends FloatDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("Median", parameters);
}

/** `>> Min`: the least value. */
export function Min(): Reduction<Keeps> {
  return reduction("Min", {});
}

/** `>> Mode`: the commonest value, of strings too. In a tie, the first to reach that count. */
export function Mode(): Reduction<Keeps<Dtype>> {
  return reduction("Mode", {});
}

/** `>> Quantile p 0.9`: interpolates between the sorted values. */
export function Quantile<T extends FloatDtype | undefined = undefined>(
  parameters: QuantileParameters<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("Quantile", parameters);
}

/** `>> Std`: the standard deviation of the population. */
export function Std<T extends FloatDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("Std", parameters);
}

/** `>> StdN eps 0.0`: the standard deviation, over the mean plus `eps`. */
export function StdN<T extends FloatDtype | undefined = undefined>(
  parameters?: EpsParameters<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("StdN", parameters);
}

/** `>> Sum`: the total. Narrow integers widen to 32 bits, and an overflow is an error. */
export function Sum<T extends NumericDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, ToTotal>> {
  return reduction("Sum", parameters);
}

/** `>> Var`: the variance of the population. */
export function Var<T extends FloatDtype | undefined = undefined>(
  parameters?: TypeParameter<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("Var", parameters);
}

/** `>> VarN eps 0.0`: the variance, over the mean plus `eps`. */
export function VarN<T extends FloatDtype | undefined = undefined>(
  parameters?: EpsParameters<T>,
): Reduction<Typed<NoInfer<T>, ToFloat>> {
  return reduction("VarN", parameters);
}
