/** Aggregates of a list, and of a block's rows. */
import type { BoundOf } from "../bound.js";
import { elementOf, holdsFrames, isScalar, type Scope } from "../types.js";
import { accumulators } from "../values/aggregates.js";
import { Frame } from "../values/cells.js";
import { type Compute, frameFinder, type Machine, moved } from "./machine.js";

export function compileAggregate(bound: BoundOf<"aggregate">, here: Scope | undefined, machine: Machine): Compute {
  const { run } = machine;
  const of = machine.compile(bound.of, here);
  const start = accumulators(bound, elementOf(bound.of.type), run);
  const keepsNothing = isScalar(bound.type) && bound.type.kind !== "Text";
  return (frame) => {
    const mark = run.mark();
    const list = of(frame) as unknown[] | null;
    if (list == null) return null;
    const accumulator = start();
    run.tick(1 + list.length);
    for (let i = 0; i < list.length; i++) accumulator.add(list[i]);
    if (keepsNothing) run.releaseTo(mark);
    return accumulator.result();
  };
}

export function compileTotal(bound: BoundOf<"total">, here: Scope | undefined, machine: Machine): Compute {
  const { run } = machine;
  const { scope } = bound;
  const [find, each] = [frameFinder(scope, here), machine.compile(bound.each, scope)];
  const start = accumulators(bound, bound.each.type, run);
  const keepsFrames = holdsFrames(bound.type);
  const total = ({ parent, peers }: Frame): unknown => {
    const { rows } = peers!;
    const [accumulator, frame] = [start(), new Frame(scope, parent, null)];
    for (let i = 0; i < rows.length; i++) {
      run.tick();
      accumulator.add(each(keepsFrames ? new Frame(scope, parent, rows[i]) : moved(frame, rows[i])));
    }
    return accumulator.result();
  };
  return (inner) => {
    const frame = find(inner);
    const peers = frame.peers!;
    peers.totals ??= new Map();
    if (!peers.totals.has(bound)) peers.totals.set(bound, total(frame));
    return peers.totals.get(bound);
  };
}
