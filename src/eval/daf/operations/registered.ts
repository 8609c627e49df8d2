/** Calling the operations that users register. They work on doubles. */
import type { OperationNode } from "../../../ast/daf/nodes.js";
import type { Registered } from "../../../ast/daf/operations.js";
import { argumentsOf } from "../../../ast/daf/parameters.js";
import { callUser } from "../../../core/attempt.js";
import { QueryError } from "../../../core/error.js";
import type { Stage } from "../grid/stage.js";

/** The user's function, with its parameters given and its result checked. */
export function callRegistered<Input>(
  operation: OperationNode,
  registry: ReadonlyMap<string, Registered<Input>>,
): (input: Input) => number {
  const { name } = operation;
  const registered = registry.get(name)!;
  const parameters = Object.freeze(argumentsOf(operation));
  return (input) => {
    const result: unknown = callUser(name, () => registered.apply(input, parameters));
    if (typeof result === "number") return result;
    throw new QueryError("usage", `${name} must return a number, not ${typeof result}`);
  };
}

/** Refuses an integer that would reach the user's function with digits lost. */
export function asDoubles(operation: OperationNode): Stage {
  return {
    at: operation,
    dtype: "Float64",
    apply({ exact }) {
      const lossy = exact?.find((value) => BigInt(Number(value)) !== value);
      if (lossy === undefined) return;
      throw new QueryError("value", `${operation.name} takes doubles, which cannot hold ${lossy}`, {
        hint: "to accept the rounding, write % Convert type Float64 first",
      });
    },
  };
}
