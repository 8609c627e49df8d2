/** Comparing and sorting magnitudes. An order is below 0, 0 or above 0, and `NaN` between values of different kinds. */
import type { ComparisonOperator, OperandNode, StepNode } from "../../ast/aql/nodes.js";
import { compareCodePoints } from "../../core/text.js";
import type { Moment } from "../../core/time.js";
import { type Magnitude, readMoment, TIME_KINDS, type Timed, type TimeKind } from "./magnitudes.js";

/** `undefined` is unknown. */
export type Truth = boolean | undefined;
export type Present = NonNullable<Magnitude>;
export type Order = (left: Present, right: Present) => number;

export const VERDICTS: Readonly<Record<ComparisonOperator, (order: number) => Truth>> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => (Number.isNaN(order) ? undefined : order < 0),
  "<=": (order) => (Number.isNaN(order) ? undefined : order <= 0),
  ">": (order) => (Number.isNaN(order) ? undefined : order > 0),
  ">=": (order) => (Number.isNaN(order) ? undefined : order >= 0),
};

const orderMoments = (a: Moment, b: Moment): number => a.seconds - b.seconds || a.microseconds - b.microseconds;
const orderNumbers = (a: number, b: number): number => (a === b ? 0 : a - b);

/** Whether the operand is a `uid/value`, which may be compared part by part. `before` leads to its first step. */
export function isUid(operand: OperandNode, before?: StepNode): boolean {
  const steps = "steps" in operand ? operand.steps : [];
  return steps.at(-1)?.attribute === "value" && (steps.at(-2) ?? before)?.attribute === "uid";
}

/** The order for one comparison of a query. It remembers the last string that it read as a time, often a constant. */
export function orderFor(leftIsUid: boolean, rightIsUid = false): Order {
  let last: { kind: TimeKind; text: string; moment: Moment | undefined } | undefined;
  const againstText = (timed: Timed, text: string): number => {
    const { kind } = timed;
    if (last?.text !== text || last.kind !== kind) last = { kind, text, moment: readMoment(kind, text) };
    if (last.moment) return orderMoments(timed, last.moment);
    return timed.text === undefined ? Number.NaN : compareCodePoints(timed.text, text);
  };
  const orderTexts = (a: string, b: string): number => {
    if (leftIsUid && isVersionId(a)) return orderVersionId(a, b);
    return rightIsUid && isVersionId(b) ? -orderVersionId(b, a) : compareCodePoints(a, b);
  };
  return (a, b) => {
    if (typeof a === "number") return typeof b === "number" ? orderNumbers(a, b) : Number.NaN;
    if (typeof a === "boolean") return typeof b === "boolean" ? Number(a) - Number(b) : Number.NaN;
    if (typeof b === "string") return typeof a === "string" ? orderTexts(a, b) : againstText(a, b);
    if (typeof b !== "object") return Number.NaN;
    if (typeof a === "string") return -againstText(b, a);
    return a.kind === b.kind ? orderMoments(a, b) : Number.NaN;
  };
}

const isVersionId = (text: string): boolean => text.indexOf("::") > 0 && text.split("::", 4).length === 3;

/** Compares `object::system::number` with the parts that a string gives. One that gives none is plain text. */
function orderVersionId(id: string, text: string): number {
  const wanted = text.split("::", 4);
  if (wanted.length > 3 || !wanted.some(Boolean)) return compareCodePoints(id, text);
  const parts = id.split("::");
  for (const [i, part] of wanted.entries()) {
    const order = part === "" ? 0 : (i === 2 ? orderVersionNumbers : compareCodePoints)(parts[i]!, part);
    if (order !== 0) return order;
  }
  return 0;
}

const VERSION_NUMBER = /^\d[\d.]*$/;

/** Orders `2` before `10`, and a branch such as `2.1.1` after its trunk. */
export function orderVersionNumbers(a: string, b: string): number {
  if (!VERSION_NUMBER.test(a) || !VERSION_NUMBER.test(b)) return compareCodePoints(a, b);
  const [left, right] = [a.split("."), b.split(".")];
  const orders = left.map((part, i) => orderNumbers(Number(part), Number(right[i] ?? -1)));
  return orders.find((order) => order !== 0) ?? left.length - right.length;
}

const UNORDERED = 3 + TIME_KINDS.length;

function rankOf(magnitude: Magnitude): number {
  if (typeof magnitude === "string") return 0;
  if (typeof magnitude === "number") return Number.isNaN(magnitude) ? UNORDERED : 1;
  if (typeof magnitude === "boolean") return 2;
  return magnitude ? 3 + TIME_KINDS.indexOf(magnitude.kind) : UNORDERED;
}

export const hasOrder = (magnitude: Magnitude): boolean => rankOf(magnitude) !== UNORDERED;

/** The ascending order of ORDER BY: by kind and then by value, with nulls and objects without an order last. */
export function sortOrder(a: Magnitude, b: Magnitude): number {
  if (typeof a === "string" && typeof b === "string") return compareCodePoints(a, b);
  if (typeof a === "object" && typeof b === "object" && a.kind === b.kind) return orderMoments(a, b);
  const rank = rankOf(a);
  return rank - rankOf(b) || (rank === UNORDERED ? 0 : orderNumbers(Number(a), Number(b)));
}
