/** What several phrases do to a vector. */
import { readValue } from "../../../ast/daf/values.js";
import { errorAt } from "../../../ast/spans.js";
import { quoted } from "../../../core/text.js";
import type { Run } from "../../run.js";
import { type Dtype, type Elements, overwritten } from "../elements.js";
import { entryStrings } from "../entries.js";
import { gatherElements, gatherPositions, positionsEqual } from "../kernels/gather.js";
import { keepLabels, type Labels } from "./labels.js";
import type { Finals, Vector } from "./state.js";

/** The vector whose values are its names, as `@ axis` gives. */
export function vectorOfNames(names: Labels): Vector {
  const elements = entryStrings(names.entries, names.picks);
  return { kind: "vector", names, elements, property: "name", valueAxis: names.axis };
}

/** Just the entries at some ascending positions. */
export function keepEntries(vector: Vector, kept: Int32Array): Vector {
  const { names, elements, finals } = vector;
  if (kept.length === elements.values.length) return vector;
  return {
    ...vector,
    names: keepLabels(names, kept),
    elements: gatherElements(elements, kept),
    finals: finals && { ...finals, of: gatherPositions(finals.of, kept) },
  };
}

/** Ends the chain of look-ups: the final values go in. */
export function ended(vector: Vector, run: Run): Vector {
  const { elements, finals } = vector;
  return finals ? { ...vector, elements: withFinals(elements, finals, run), finals: undefined } : vector;
}

/** A final value is read as the dtype of this moment, and only if some entry needs it. */
export function withFinals(elements: Elements, { of, nodes }: Finals, run: Run): Elements {
  return nodes.reduce((sofar, node, i) => {
    run.tick(of.length);
    const positions = positionsEqual(of, i + 1);
    if (positions.length === 0) return sofar;
    const value = readValue(node.value!, sofar.dtype);
    if (value !== undefined) return overwritten(sofar, positions, value);
    throw errorAt(node, "value", `the final value ${quoted(node.value!)} does not fit ${sofar.dtype}`);
  }, elements);
}

export function checkStrings({ dtype }: { readonly dtype: Dtype }, at: object): void {
  if (dtype !== "String")
    throw errorAt(at, "type", `only strings can be entries of an axis, but the values are ${dtype}`);
}
