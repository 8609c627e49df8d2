import type { MaskNode } from "../../../ast/daf/nodes.js";
import type { MaskPhrase } from "../../../ast/daf/phrases.js";
import type { Elements } from "../elements.js";
import { collectDense } from "../grid/collect.js";
import { vectorGrid, withStage } from "../grid/grid.js";
import { gatherElements, positionsOf } from "../kernels/gather.js";
import { comparison } from "../operations/compare.js";
import type { Task } from "../task.js";
import { alignment } from "./labels.js";
import { asEntries } from "./lookup.js";
import type { Scope, Vector } from "./state.js";
import { keepEntries } from "./vector.js";

/** Truth tables: bit `2 * sofar + term` is the outcome. */
const OUTCOMES: Readonly<Record<MaskNode["type"], readonly [plain: number, negated: number]>> = {
  beginMask: [0b1010, 0b0101],
  andMask: [0b1000, 0b0100],
  orMask: [0b1110, 0b1101],
  xorMask: [0b0110, 0b1001],
};

/** Terms combine strictly from left to right. A name that a term dropped is false, before any `!`. */
export function* applyMask(input: Vector, { terms }: MaskPhrase, scope: Scope): Task<Vector> {
  const vector = asEntries(input, undefined, terms[0]!.node, scope);
  const flags = new Uint8Array(vector.elements.values.length);
  for (const { node, sub } of terms) {
    const term = yield* scope.follow(vector, sub);
    const truth = yield* truthOf(term.elements, scope);
    const positions = alignment(vector.names, term.names, node);
    const { values } = positions ? gatherElements(truth, positions) : truth;
    combine(flags, values as Uint8Array, OUTCOMES[node.type][Number(node.negated)]!);
  }
  return keepEntries(vector, positionsOf(flags));
}

function combine(flags: Uint8Array, term: Uint8Array, outcomes: number): void {
  for (let i = 0; i < flags.length; i++) flags[i] = (outcomes >> (2 * flags[i]! + term[i]!)) & 1;
}

/** A value is true unless it is `false`, 0 or `""`. */
function* truthOf(elements: Elements, scope: Scope): Task<Elements> {
  if (elements.dtype === "Bool") return elements;
  if (elements.dtype === "String")
    return { dtype: "Bool", values: differing(elements.values, elements.dictionary.indexOf("")) };
  return yield* collectDense(withStage(vectorGrid(elements), comparison("!=", 0), scope), scope);
}

function differing(codes: Uint32Array, code: number): Uint8Array {
  const flags = new Uint8Array(codes.length);
  for (let i = 0; i < codes.length; i++) flags[i] = +(codes[i] !== code);
  return flags;
}
