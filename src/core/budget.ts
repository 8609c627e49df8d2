import { QueryError } from "./error.js";
import { type Limits, limitError } from "./limits.js";

/** Units of work between two looks at the clock. */
const STRIDE = 2048;
/** The longest stretch for which an asynchronous run keeps the event loop to itself. */
const TURN_MS = 50;
/** `setTimeout` fires at once for a delay past this. */
const LONGEST_TIMER = 2_147_483_647;
const CHARACTERS_A_VALUE = 16;

/** The time and memory left to one run. Its methods throw when either is spent, or the caller has aborted. */
export class Budget {
  readonly limits: Required<Limits>;
  private readonly callerSignal: AbortSignal | undefined;
  private readonly deadline: number;
  private lastTurn = performance.now();
  private fuel = STRIDE;
  private held = 0;
  private watch: { readonly signal: AbortSignal; readonly stop: () => void } | undefined;

  constructor(limits: Required<Limits>, signal?: AbortSignal) {
    this.limits = limits;
    this.callerSignal = signal;
    this.deadline = this.lastTurn + limits.timeoutMs;
  }

  /** Counts work: about one unit for a row or an element. Cheap enough for an inner loop. */
  tick(units = 1): void {
    this.fuel -= units;
    if (this.fuel <= 0) this.check();
  }

  /** Looks at the clock and the signal now. */
  check(): void {
    this.fuel = STRIDE;
    if (this.callerSignal?.aborted || performance.now() > this.deadline) throw this.stopped();
  }

  /** The milliseconds until the deadline. */
  timeLeft(): number {
    return this.deadline - performance.now();
  }

  /** Counts values that the run keeps, before they are made: result cells, sort keys, groups, join rows. */
  hold(count: number): void {
    this.fit(count);
    this.held += count;
  }

  /** Counts a string that the run made and keeps. */
  holdText(length: number): void {
    this.fitText(length);
    this.hold(Math.floor(length / CHARACTERS_A_VALUE));
  }

  /** The values held now. Give it to {@link releaseTo} once what was held since has been dropped. */
  mark(): number {
    return this.held;
  }

  releaseTo(mark: number): void {
    this.held = mark;
  }

  /** Checks that a short-lived collection fits beside what is held. */
  fit(count: number): void {
    if (this.held + count > this.limits.maxValues) {
      throw limitError("maxValues", this.limits.maxValues, "the query makes too many values");
    }
    this.tick(count);
  }

  /** Checks the length of a string before it is made. */
  fitText(length: number): void {
    if (length > this.limits.maxStringLength) {
      throw limitError(
        "maxStringLength",
        this.limits.maxStringLength,
        `the query makes a string of ${length} characters`,
      );
    }
    this.tick(length >>> 4);
  }

  /** Checks the size of a buffer before it is allocated. */
  fitBytes(bytes: number, what: string): void {
    if (bytes > this.limits.maxBytes)
      throw limitError("maxBytes", this.limits.maxBytes, `${what} needs ${bytes} bytes`);
  }

  /** Between blocks of an asynchronous run: now and then lets the event loop turn, so that a signal can arrive. */
  async breathe(): Promise<void> {
    if (performance.now() - this.lastTurn > TURN_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = performance.now();
    }
    this.check();
  }

  /** For requests: aborts, with a {@link QueryError} as its reason, at the deadline or with the caller's signal. */
  get signal(): AbortSignal {
    this.watch ??= this.startWatch();
    return this.watch.signal;
  }

  /** Waits for something that takes no signal, but no longer than the run may. */
  wait<Value>(pending: PromiseLike<Value>): Promise<Value> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(signal.reason);
      if (signal.aborted) stop();
      signal.addEventListener("abort", stop);
      Promise.resolve(pending)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", stop));
    });
  }

  /** Ends the run, leaving no timer or listener behind. */
  close(): void {
    this.watch?.stop();
  }

  private startWatch(): NonNullable<Budget["watch"]> {
    const controller = new AbortController();
    const abort = (): void => controller.abort(this.stopped());
    const left = this.deadline - performance.now();
    const timer = left < LONGEST_TIMER ? setTimeout(abort, Math.max(left, 0)) : undefined;
    if (this.callerSignal?.aborted) abort();
    this.callerSignal?.addEventListener("abort", abort);
    const stop = (): void => {
      clearTimeout(timer);
      this.callerSignal?.removeEventListener("abort", abort);
    };
    return { signal: controller.signal, stop };
  }

  private stopped(): QueryError {
    return this.callerSignal?.aborted
      ? new QueryError("aborted", "the query was cancelled", { cause: this.callerSignal.reason })
      : limitError("timeoutMs", this.limits.timeoutMs, "the query took too long");
  }
}
