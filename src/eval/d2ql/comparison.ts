import { type Json, sameJson } from "../../core/json.js";
import { compareCodePoints } from "../../core/text.js";
import { KeyTable } from "../keys.js";
import { firstOf, type Items, isMany, toList } from "./items.js";
import { numeric } from "./numbers.js";
import type { Machine } from "./scope.js";

export type Binary = (left: Items, right: Items) => Items;
export type Comparison = "=" | "!=" | "~" | "!~" | "<" | "<=" | ">" | ">=";

/** Whether a pair passes; null if the two cannot be compared. */
type PairTest = (a: Json, b: Json) => boolean | null;

/** Lists shorter than this are searched, and longer ones hashed. */
const SHORT_LIST = 12;

/** A number and a numeric string are compared as numbers. Any other pair must be the same JSON. */
function equal(a: Json, b: Json): boolean {
  if (typeof a === "number") return a === numeric(b);
  return typeof b === "number" ? b === numeric(a) : sameJson(a, b);
}

function matches(a: Json, b: Json): boolean {
  return typeof a === "string" && typeof b === "string" ? a.toLowerCase().includes(b.toLowerCase()) : equal(a, b);
}

/** Two numerics are ordered as numbers, and else two strings as text. */
function ordered(holds: (difference: number) => boolean): PairTest {
  return (a, b) => {
    const x = numeric(a);
    const y = x === undefined ? x : numeric(b);
    if (x !== undefined && y !== undefined) return holds(x - y);
    return typeof a === "string" && typeof b === "string" ? holds(compareCodePoints(a, b)) : null;
  };
}

const PAIR_TESTS: Readonly<Record<Comparison, () => PairTest>> = {
  "=": () => equal,
  "!=": () => equal,
  "~": () => matches,
  "!~": () => matches,
  "<": () => ordered((difference) => difference < 0),
  "<=": () => ordered((difference) => difference <= 0),
  ">": () => ordered((difference) => difference > 0),
  ">=": () => ordered((difference) => difference >= 0),
};

/** The test, counting its work. */
function metered(test: PairTest, { run, memory }: Machine): PairTest {
  return (a, b) => {
    const areContainers = typeof a === "object" && typeof b === "object";
    run.tick(areContainers ? memory.weigh(a) : 1 + ((lengthOf(a) + lengthOf(b)) >>> 4));
    return test(a, b);
  };
}

const lengthOf = (item: Json): number => (typeof item === "string" ? item.length : 0);

/** A comparison holds if some pair of items passes; `!=` and `!~` hold if none does. */
export function comparison(operator: Comparison, machine: Machine): Binary {
  const test = metered(PAIR_TESTS[operator](), machine);
  const isNegated = operator.startsWith("!");
  return (left, right) => {
    if (left === null || right === null) return null;
    if (!isMany(left) && !isMany(right)) return isNegated ? !test(left, right) : test(left, right);
    const [lefts, rights] = [toList(left), toList(right)];
    if (lefts.length === 1 && rights.length === 1 && !isNegated) return test(lefts[0]!, rights[0]!);
    return lefts.some((a) => rights.some((b) => test(a, b))) !== isNegated;
  };
}

/** `a in b`. A long list that comes again, as a definition's does, is hashed. */
export function membership(machine: Machine): Binary {
  const test = metered(equal, machine);
  let last: readonly Json[] | undefined;
  let has: ((item: Json) => boolean) | undefined;
  return (left, right) => {
    if (left === null) return null;
    const members = isMany(right) && right.length === 1 && isMany(right[0]) ? right[0] : toList(right);
    const items = toList(left);
    if (members.length < SHORT_LIST) return items.some((item) => members.some((member) => test(item, member)));
    const comesAgain = members === last;
    if (!comesAgain) [last, has] = [members, undefined];
    if (comesAgain || items.length >= SHORT_LIST) has ??= hashed(members, machine);
    return items.some(has ?? ((item) => members.some((member) => test(item, member))));
  };
}

/** Tells whether an item is equal to one of the members. */
export function hashed(members: readonly Json[], { run, memory }: Machine): (item: Json) => boolean {
  const plain = new Set<Json>();
  const spelled = new Set<number | undefined>();
  const containers = new KeyTable();
  run.fit(memory.weigh(members) * 3);
  for (const member of members) {
    if (typeof member === "object" && member !== null) containers.idOf(member);
    else plain.add(member);
    if (typeof member === "string") spelled.add(numeric(member));
  }
  const { size } = containers;
  const hasNumbers = members.some((member) => typeof member === "number");
  return (item) => {
    run.tick(memory.weigh(item));
    if (typeof item === "object" && item !== null) return size > 0 && containers.idOf(item) < size;
    if (plain.has(item)) return true;
    if (typeof item === "number") return spelled.has(item);
    return hasNumbers && plain.has(numeric(item) ?? Number.NaN);
  };
}

/** `a contains b`: a substring test on one string, and otherwise `b in a`. */
export function containment(machine: Machine): Binary {
  const isIn = membership(machine);
  return (left, right) => {
    const part = firstOf(right);
    if (typeof left !== "string" || typeof part !== "string") return isIn(right, left);
    machine.run.tick(left.length >>> 4);
    return left.includes(part);
  };
}
