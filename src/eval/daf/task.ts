import { QueryError } from "../../core/error.js";
import type { Run } from "../run.js";
import type { Pending } from "./source.js";

/**
 * Work that may have to wait. It yields a promise to wait for, or nothing where it is willing to pause. Both
 * `evaluate` and `evaluateSync` run the same tasks, and differ only in the driver.
 */
export type Task<Value> = Generator<Promise<unknown> | undefined, Value, unknown>;

/** What a store gave, once it is there. */
export function* settled<Value>(pending: Pending<Value>): Task<Value> {
  return pending instanceof Promise ? ((yield pending) as Value) : pending;
}

/** A task that has nothing to wait for. */
export function done<Value>(value: Value): Task<Value> {
  return settled(value);
}

let stepping = 0;

/** Whether a task is in the middle of a step, so that a run which starts now was started by a user's callback. */
export function isNested(): boolean {
  return stepping > 0;
}

function step<Step>(advance: () => Step): Step {
  stepping++;
  try {
    return advance();
  } finally {
    stepping--;
  }
}

export function finishSync<Value>(task: Task<Value>): Value {
  let state = step(() => task.next());
  while (!state.done) {
    const isWaiting = state.value?.catch(() => {}) !== undefined;
    state = step(() => (isWaiting ? task.throw(mustWait()) : task.next()));
  }
  return state.value;
}

export async function finish<Value>(task: Task<Value>, run: Run): Promise<Value> {
  let state = step(() => task.next());
  while (!state.done) {
    state = await (state.value ? run.wait(state.value) : run.breathe()).then(
      (value) => step(() => task.next(value)),
      (thrown) => step(() => task.throw(thrown)),
    );
  }
  return state.value;
}

export function mustWait(): QueryError {
  return new QueryError("usage", "evaluateSync needs a source in memory", { hint: "use evaluate" });
}
