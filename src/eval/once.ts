import type { Run } from "./run.js";

/** Remembers what a read gives, for good, if it `lasts`. Runs that overlap may each read, and all get the first result. */
export function once<Value>(
  read: (run: Run) => Promise<Value>,
  lasts: (value: Value) => boolean = () => true,
): (run: Run) => Promise<Value> {
  let known: { readonly value: Value } | undefined;
  return async (run) => {
    if (known) return known.value;
    const value = await read(run);
    if (!lasts(value)) return value;
    known ??= { value };
    return known.value;
  };
}
