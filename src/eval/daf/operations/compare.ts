import type { CompareNode, Comparison } from "../../../ast/daf/nodes.js";
import { readNumber, readValue } from "../../../ast/daf/values.js";
import { errorAt, within } from "../../../ast/spans.js";
import { compareCodePoints, quoted } from "../../../core/text.js";
import type { Run } from "../../run.js";
import type { Elements, NumericDtype, Strings } from "../elements.js";
import type { Stage } from "../grid/stage.js";

type Ordering = Exclude<Comparison, "~" | "!~">;

/** Whether each comparison holds for a value below, at and above the operand, and for NaN. */
const HOLDS: Readonly<Record<Ordering, readonly [number, number, number, number]>> = {
  "<": [1, 0, 0, 0],
  "<=": [1, 1, 0, 0],
  "=": [0, 1, 0, 0],
  "!=": [1, 0, 1, 1],
  ">=": [0, 1, 1, 0],
  ">": [0, 0, 1, 0],
};

export function comparison(operator: Ordering, operand: number): Stage {
  const [below, at, above, unordered] = HOLDS[operator];
  const outcomes = Float64Array.of(unordered, below, above, at);
  return {
    at: undefined,
    dtype: "Bool",
    fits: true,
    apply: ({ values, count }) => compareAll(values, count, operand, outcomes),
    exact: (value) => outcomes[+(value <= operand) + 2 * +(value >= operand)]!,
  };
}

function compareAll(values: Float64Array, count: number, operand: number, outcomes: Float64Array): void {
  for (let i = 0; i < count; i++) values[i] = outcomes[+(values[i]! <= operand) + 2 * +(values[i]! >= operand)]!;
}

/** The operand is read as `Float64` and compared exactly, so a `Float32` 0.1 is not `= 0.1`. */
export function compareNumbers(node: CompareNode, dtype: NumericDtype): Stage {
  const { operator, value } = node;
  if (operator === "~" || operator === "!~") {
    throw errorAt(node, "type", `"${operator}" needs strings, but the values are ${dtype}`);
  }
  const operand = readNumber(value) ?? (dtype === "Bool" ? readValue(value, dtype) : undefined);
  if (operand === undefined) throw errorAt(node, "type", `the values are ${dtype}, but ${quoted(value)} is no number`);
  return comparison(operator, Number(operand));
}

/** Tests each distinct string once. */
export function compareStrings(node: CompareNode, { values, dictionary }: Strings, run: Run): Elements {
  const test = textTest(node, run);
  const UNKNOWN = 2;
  const outcomes = new Uint8Array(dictionary.length).fill(UNKNOWN);
  const flags = new Uint8Array(values.length);
  run.tick(values.length);
  for (let i = 0; i < values.length; i++) {
    const code = values[i]!;
    if (outcomes[code] === UNKNOWN) outcomes[code] = test(dictionary[code]!);
    flags[i] = outcomes[code]!;
  }
  return { dtype: "Bool", values: flags };
}

function textTest(node: CompareNode, run: Run): (text: string) => number {
  const { operator, value } = node;
  if (operator !== "~" && operator !== "!~")
    return (text) => HOLDS[operator][Math.sign(compareCodePoints(text, value)) + 1]!;
  const matches = within(node, () => run.regex(value));
  return (text) => Number(matches(text) === (operator === "~"));
}
