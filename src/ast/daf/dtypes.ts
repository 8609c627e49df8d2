/** The signed and unsigned integer dtypes. */
export type IntegerDtype = "Int8" | "Int16" | "Int32" | "Int64" | "UInt8" | "UInt16" | "UInt32" | "UInt64";

/** The floating-point dtypes. */
export type FloatDtype = "Float32" | "Float64";

/** The dtypes that arithmetic takes. `Bool` counts as 0 or 1. */
export type NumericDtype = "Bool" | IntegerDtype | FloatDtype;

/** The type of a scalar, or of the elements of a vector or matrix. */
export type Dtype = NumericDtype | "String";

export const NUMERIC_DTYPES: readonly NumericDtype[] = [
  "Bool",
  "Int8",
  "Int16",
  "Int32",
  "Int64",
  "UInt8",
  "UInt16",
  "UInt32",
  "UInt64",
  "Float32",
  "Float64",
];

export function isFloat(dtype: string): dtype is FloatDtype {
  return dtype === "Float32" || dtype === "Float64";
}

/** The dtype that a type name means: a numeric dtype, also in lower case, or `Int` for `Int64`. */
export function numericDtypeNamed(name: string): NumericDtype | undefined {
  if (name === "Int" || name === "int") return "Int64";
  return NUMERIC_DTYPES.find((dtype) => name === dtype || name === dtype.toLowerCase());
}
