import type { Budget } from "../../../core/budget.js";
import type { Run } from "../../run.js";
import { ARRAY_CLASSES, type Dtype, type NumericArray } from "../elements.js";
import { isNested } from "../task.js";
import { Kernels } from "./plain.js";
import { SimdKernels } from "./simd.js";

/** What computing on arrays needs of a run. */
export interface Engine {
  readonly run: Run;
  readonly kernels: Kernels;
  /** The columns that scans have been through, so that progress never goes back. */
  columnsDone: number;
}

let fastest: Kernels | undefined;
let plain: Kernels | undefined;

/** Runs share their kernels, as none pauses within a tile. One that a callback starts within a tile gets its own. */
export function kernelsFor(wasm: boolean): Kernels {
  if (isNested()) return new Kernels();
  plain ??= new Kernels();
  if (!wasm) return plain;
  try {
    fastest ??= new SimdKernels();
  } catch {
    fastest = plain;
  }
  return fastest;
}

/** An array of zeros, unless it is too large. */
export function allocate(dtype: Dtype, length: number, what: string, run: Budget): NumericArray {
  const ArrayClass = ARRAY_CLASSES[dtype];
  run.fitBytes(length * ArrayClass.BYTES_PER_ELEMENT, what);
  return new ArrayClass(length);
}

export function allocateDoubles(length: number, what: string, run: Run): Float64Array {
  return allocate("Float64", length, what, run) as Float64Array;
}
