/** Operators, calls and strings. */
import { blame } from "../../../ast/spans.js";
import type { Bound, BoundOf, Operation } from "../bound.js";
import { isNumeric, type Scope, type Type } from "../types.js";
import type { Binary } from "../values/cells.js";
import { operatorKernel } from "../values/operators.js";
import type { Compute, Machine } from "./machine.js";

/** Points the errors of a computation at its text. */
export function blaming({ at }: Bound, compute: Compute): Compute {
  return (frame) => {
    try {
      return compute(frame);
    } catch (thrown) {
      throw blame(at, thrown);
    }
  };
}

const ORDERS: Readonly<Record<string, (of: Compute, limit: number, general: Binary) => Compute>> = {
  "<": (of, limit, general) => (frame) => {
    const value = of(frame);
    return typeof value === "number" ? value < limit : general(value, limit);
  },
  ">": (of, limit, general) => (frame) => {
    const value = of(frame);
    return typeof value === "number" ? value > limit : general(value, limit);
  },
};

/** The commonest comparisons, of a number with a constant, need no kernel. */
function againstConstant(
  of: Compute,
  type: Type,
  { operator, operand }: Operation,
  general: Binary,
): Compute | undefined {
  const isNumber =
    operand.op === "constant" && typeof operand.value === "number" && isNumeric(type) && isNumeric(operand.type);
  return isNumber ? ORDERS[operator]?.(of, operand.value as number, general) : undefined;
}

export function compileChain(bound: BoundOf<"chain">, here: Scope | undefined, machine: Machine): Compute {
  const { rest } = bound;
  const { run } = machine;
  const first = machine.compile(bound.first, here);
  const operands = rest.map(({ operand }) => machine.compile(operand, here));
  const kernels = rest.map(({ operator, operand }, i) =>
    operatorKernel(operator, (rest[i - 1] ?? bound.first).type, operand.type, run),
  );
  if (rest.length === 1) {
    const [kernel, second] = [kernels[0]!, operands[0]!];
    return (
      againstConstant(first, bound.first.type, rest[0]!, kernel) ??
      blaming(bound, (frame) => kernel(first(frame), second(frame)))
    );
  }
  return blaming(bound, (frame) => {
    run.tick(kernels.length);
    let value = first(frame);
    for (let i = 0; i < kernels.length; i++) value = kernels[i]!(value, operands[i]!(frame));
    return value;
  });
}

export function compileCall(bound: BoundOf<"call">, here: Scope | undefined, machine: Machine): Compute {
  const { callable, operands } = bound;
  const call = callable.make(
    operands.map(({ type }) => type),
    machine.run,
  ) as (...values: unknown[]) => unknown;
  const computes = operands.map((operand) => machine.compile(operand, here));
  return blaming(bound, (frame) => {
    const values = computes.map((compute) => compute(frame) ?? null);
    return callable.takesNull || !values.includes(null) ? call(...values) : null;
  });
}

export function junction(decisive: boolean, tests: readonly Compute[], { run }: Machine): Compute {
  return (frame) => {
    run.tick(tests.length);
    for (let i = 0; i < tests.length; i++) if ((tests[i]!(frame) === true) === decisive) return decisive;
    return !decisive;
  };
}

export function coalesce(operands: readonly Compute[], { run }: Machine): Compute {
  return (frame) => {
    run.tick(operands.length);
    for (const operand of operands) {
      const value = operand(frame);
      if (value != null) return value;
    }
    return null;
  };
}

/** Joins texts, of which a null is empty. */
export function joined(texts: readonly unknown[], { run }: Machine): string {
  run.holdText(texts.reduce((sum: number, text) => sum + ((text as string | null)?.length ?? 0), 0));
  run.tick(texts.length);
  return texts.join("");
}

export function compileFormattingGroup(
  bound: BoundOf<"formattingGroup">,
  here: Scope | undefined,
  machine: Machine,
): Compute {
  const parts = bound.parts.map((part): Compute<string> => {
    const pieces = part.map((piece) => (typeof piece === "string" ? piece : machine.compile(piece, here)));
    const last = pieces.length - 1;
    return (frame) => {
      const values = pieces.map((piece) => (typeof piece === "string" ? "" : (piece(frame) ?? "")));
      const firstFilled = values.findIndex((value) => value !== "");
      // A constant needs something before it unless it leads, and the next expression unless it trails.
      const isKept = (i: number): boolean =>
        (i === 0 || (firstFilled >= 0 && firstFilled < i)) && (i === last || values[i + 1] !== "");
      return joined(
        pieces.map((piece, i) => (typeof piece === "string" && isKept(i) ? piece : values[i])),
        machine,
      );
    };
  });
  return (frame) => {
    for (const part of parts) {
      const text = part(frame);
      if (text !== "") return text;
    }
    return "";
  };
}
