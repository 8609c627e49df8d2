/** From keys to groups, in the order of the keys or of their axis, and never in the order first seen. */
import type { Sub } from "../../../ast/daf/phrases.js";
import { valueText } from "../../../ast/daf/values.js";
import { compareCodePoints } from "../../../core/text.js";
import type { Run } from "../../run.js";
import { keyAxis } from "../catalog.js";
import { isWide, type Numbers, type Strings } from "../elements.js";
import { positionsIn } from "../entries.js";
import { type Groups, keyed } from "../grid/cells.js";
import { collectDense } from "../grid/collect.js";
import { vectorGrid, withStage } from "../grid/grid.js";
import { gatherElements, NOWHERE } from "../kernels/gather.js";
import { rankNumbers, rankWide } from "../kernels/rank.js";
import type { Task } from "../task.js";
import { alignment, type Labels } from "./labels.js";
import type { Scope, Vector } from "./state.js";
import { vectorOfNames } from "./vector.js";

export interface Grouping {
  readonly names: Labels;
  readonly groups: Groups;
  /** Whether the key dropped some names, which are then in no group. */
  readonly hasDropped: boolean;
}

/** The names of the groups, and the group of each key or {@link NOWHERE}. */
interface Ranked {
  readonly names: Labels;
  readonly of: Int32Array;
}

/** Groups some names by what a sub-query gives for each. */
export function* groupByKey(names: Labels, sub: Sub, scope: Scope): Task<Grouping> {
  const at = sub[0].property;
  keyAxis(names.axis, at);
  const key = yield* scope.follow(vectorOfNames(names), sub);
  const positions = alignment(names, key.names, at);
  if (!positions) return yield* groupByValue(key, scope);
  const kept = positions.filter((position) => position !== NOWHERE);
  const ranked = yield* rank({ ...key, elements: gatherElements(key.elements, kept) }, scope);
  const of = new Int32Array(positions.length);
  for (let i = 0, next = 0; i < of.length; i++) of[i] = positions[i] === NOWHERE ? NOWHERE : ranked.of[next++]!;
  return groupingOf({ names: ranked.names, of }, kept.length < positions.length);
}

export function* groupByValue(vector: Vector, scope: Scope): Task<Grouping> {
  return groupingOf(yield* rank(vector, scope), false);
}

function groupingOf({ names, of }: Ranked, hasDropped: boolean): Grouping {
  const count = names.entries.length;
  const groupOf = new Int32Array(of.length);
  for (let i = 0; i < of.length; i++) groupOf[i] = of[i] === NOWHERE ? count : of[i]!;
  return { names, groups: keyed(groupOf, count), hasDropped };
}

function* rank({ elements, valueAxis }: Vector, scope: Scope): Task<Ranked> {
  scope.run.tick(elements.values.length);
  if (elements.dtype !== "String") return yield* byNumber(elements, scope);
  if (valueAxis === undefined) return byString(elements, scope.run);
  const entries = yield* scope.catalog.entries(valueAxis);
  return { names: { axis: valueAxis, entries }, of: positionsIn(elements, entries) };
}

function byString(strings: Strings, run: Run): Ranked {
  const { values, dictionary } = strings;
  const isUsed = new Uint8Array(dictionary.length);
  for (let i = 0; i < values.length; i++) isUsed[values[i]!] = 1;
  const used = dictionary.filter((_, code) => isUsed[code] === 1);
  run.fit(used.length);
  const entries = used.sort(compareCodePoints);
  return { names: { axis: undefined, entries }, of: positionsIn(strings, entries) };
}

/** NaN equals nothing, so it makes a last group with nothing in it. */
function* byNumber(elements: Numbers, scope: Scope): Task<Ranked> {
  const { dtype } = elements;
  const widened = withStage(vectorGrid(elements), { at: undefined, dtype: "Float64" }, scope);
  const doubles = (yield* collectDense(widened, scope)).values as Float64Array;
  const isRough = isWide(dtype) && doubles.some((value) => !Number.isSafeInteger(value));
  const { keys, of } = isRough ? rankWide(elements.values as BigInt64Array) : rankNumbers(doubles);
  scope.run.fit(keys.length);
  const entries = Array.from(keys as ArrayLike<number | bigint>, (key) => {
    scope.run.tick();
    return valueText(key, dtype);
  });
  return { names: { axis: undefined, entries }, of };
}
