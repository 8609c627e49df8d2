import type { Json } from "../../core/json.js";
import { KeyTable } from "../keys.js";
import { type Behaviour, ofSubject, ofValues, type Site, wholeNumber } from "./behaviour.js";
import { append, firstOf, focusOn, fromList, type Items, isMany, isTrue, only, sizeOf, toList } from "./items.js";
import { finite, requireNumber, TOTALS } from "./numbers.js";
import { type Frame, type Machine, newFrame } from "./scope.js";

/** What one entry of a hash table counts for, beside its key. */
export const TABLE_ENTRY = 3;

/** Runs the body on the items of an input, each as its focus and `$this`. */
function bodyOf({ args, run, cost }: Site): (item: Json, index: number, frame: Frame) => Items {
  const body = args[0]!;
  return (item, index, frame) => {
    run.tick(cost);
    frame.index = index;
    frame.self = focusOn(item);
    return body(frame.self, frame);
  };
}

const frameWithin = ({ rows, args }: Frame): Frame => newFrame(null, 0, rows, args);

/** {@link bodyOf} for a test, which keeps nothing that it makes. */
function testOf(site: Site): (item: Json, index: number, frame: Frame) => boolean {
  const body = bodyOf(site);
  const { memory } = site;
  return (item, index, frame) => {
    const mark = memory.mark();
    const passes = isTrue(body(item, index, frame));
    memory.release(mark);
    return passes;
  };
}

/** `exists(p)` seeks an item that passes, and `all(p)` one that does not. */
function seek(sought: boolean): Behaviour {
  return (site) => {
    if (site.args.length === 0) return (input) => input !== null;
    const test = testOf(site);
    return (input, _, outer) => {
      const frame = frameWithin(outer);
      return toList(input).some((item, index) => test(item, index, frame) === sought) === sought;
    };
  };
}

function distinct(items: readonly Json[], { run, memory }: Pick<Machine, "run" | "memory">): readonly Json[] {
  const mark = memory.mark();
  const seen = new KeyTable();
  const found = items.filter((item) => {
    const weight = memory.weigh(item);
    const isNew = seen.size === seen.idOf(item);
    if (isNew) run.hold(weight + TABLE_ENTRY);
    else run.tick(weight);
    return isNew;
  });
  memory.release(mark);
  run.hold(found.length);
  return found;
}

function combine(input: Items, other: Items | undefined, { run }: Site): readonly Json[] {
  run.hold(sizeOf(input) + sizeOf(other ?? null));
  return toList(input).concat(toList(other ?? null));
}

function slice(input: Items, { run }: Site, start: number, end = Number.POSITIVE_INFINITY): Items {
  run.hold(Math.max(Math.min(sizeOf(input), end) - start, 0));
  return fromList(toList(input).slice(start, end));
}

function total(name: keyof typeof TOTALS): Behaviour {
  const add = TOTALS[name];
  return ofSubject((subject, { call, run, memory }) => {
    let result: number | undefined;
    for (const item of toList(subject)) {
      const number = typeof item === "number" ? item : requireNumber(item, `${name}()`, call);
      result = result === undefined ? number : add(result, number);
      run.tick(memory.weigh(item));
    }
    return result === undefined ? null : finite(name === "avg" ? result / sizeOf(subject) : result, call);
  });
}

export const COLLECTION_FUNCTIONS = {
  where(site) {
    const test = testOf(site);
    return (input, _, outer) => {
      const frame = frameWithin(outer);
      const passed = toList(input).filter((item, index) => test(item, index, frame));
      site.run.hold(passed.length);
      return fromList(passed);
    };
  },
  select(site) {
    const body = bodyOf(site);
    return (input, _, outer) => {
      const frame = frameWithin(outer);
      const found: Json[] = [];
      toList(input).forEach((item, index) => {
        const items = body(item, index, frame);
        site.run.hold(sizeOf(items));
        append(found, items);
      });
      return fromList(found);
    };
  },
  exists: seek(true),
  all: seek(false),
  empty: () => (input) => input === null,
  not: ofSubject((subject) => !isTrue(subject)),
  iif({ args: [condition, whenTrue, whenFalse] }) {
    return (input, _, frame) => (isTrue(condition!(input, frame)) ? whenTrue : whenFalse)?.(input, frame) ?? null;
  },
  first: () => (input) => (isMany(input) ? only(firstOf(input)) : input),
  last: () => (input) => (isMany(input) ? only(input.at(-1)!) : input),
  tail: ofValues((input, site) => slice(input, site, 1)),
  skip: ofValues((input, site, count) => slice(input, site, Math.max(wholeNumber(count, site), 0))),
  take: ofValues((input, site, count) => slice(input, site, 0, Math.max(wholeNumber(count, site), 0))),
  count: ofSubject(sizeOf),
  distinct: ofValues((input, site) => (isMany(input) ? fromList(distinct(input, site)) : input)),
  isDistinct: ofValues((input, site) => !isMany(input) || distinct(input, site).length === input.length),
  union: ofValues((input, site, other) => fromList(distinct(combine(input, other, site), site))),
  combine: ofValues((input, site, other) => fromList(combine(input, other, site))),
  sum: total("sum"),
  min: total("min"),
  max: total("max"),
  avg: total("avg"),
} satisfies Record<string, Behaviour>;
