/** The dtypes that operations take and give, as in Julia. */
import type { FloatDtype, NumericDtype } from "../../../ast/daf/dtypes.js";
import type { OperationNode } from "../../../ast/daf/nodes.js";
import { errorAt } from "../../../ast/spans.js";
import type { Dtype } from "../elements.js";

/** The dtype, which the operation needs to be numeric. */
export function numeric(dtype: Dtype, operation: OperationNode): NumericDtype {
  if (dtype !== "String") return dtype;
  const hint = operation.type === "eltwise" ? undefined : "only Count and Mode reduce strings";
  throw errorAt(operation, "type", `${operation.name} needs numbers, but the values are strings`, hint);
}

export function floatOf(dtype: NumericDtype): FloatDtype {
  return dtype.endsWith("64") ? "Float64" : "Float32";
}

export function unsignedOf(dtype: NumericDtype): NumericDtype {
  return dtype.startsWith("Int") ? (`U${dtype}` as NumericDtype) : dtype;
}

export function roundedOf(dtype: NumericDtype): NumericDtype {
  return dtype.replace("Float", "Int") as NumericDtype;
}

export function totalOf(dtype: NumericDtype): NumericDtype {
  if (dtype.endsWith("64") || dtype === "Float32") return dtype;
  return dtype.startsWith("Int") ? "Int32" : "UInt32";
}
