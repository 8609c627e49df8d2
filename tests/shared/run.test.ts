import { expect, test } from "vitest";
import { type Run, type RunOptions, runAsync, runSync } from "../../src/eval/run.js";
import { must, refusal } from "../support/results.js";

const failure = (options: RunOptions, work: (run: Run) => unknown = () => 0) => refusal(runSync(options, work));

test("the timeout holds inside a synchronous loop", () => {
  const error = failure({ limits: { timeoutMs: 5 } }, (run) => {
    for (;;) run.tick();
  });
  expect(error).toMatchObject({ code: "limit", message: "the query took too long (limits.timeoutMs is 5)" });
});

test("the timeout ends a wait that would never finish", async () => {
  const result = await runAsync({ limits: { timeoutMs: 5 } }, (run) => run.wait(new Promise(() => {})));
  expect(refusal(result).code).toBe("limit");
});

test("a signal stops a run before it starts, and between its blocks", async () => {
  expect(failure({ signal: AbortSignal.abort() }).code).toBe("aborted");
  const result = await runAsync({ signal: AbortSignal.timeout(5) }, async (run) => {
    for (;;) await run.breathe();
  });
  expect(refusal(result).code).toBe("aborted");
});

test("held values add up until they are released", () => {
  const limits = { maxValues: 10 };
  const twice = (release: boolean) => (run: Run) => {
    const mark = run.mark();
    run.hold(6);
    if (release) run.releaseTo(mark);
    run.hold(6);
    return run.mark();
  };
  expect(must(runSync({ limits }, twice(true)))).toBe(6);
  expect(failure({ limits }, twice(false)).message).toBe("the query makes too many values (limits.maxValues is 10)");
});

test("a misspelt or senseless limit is refused", () => {
  expect(failure({ limits: { timeout: 5 } as object }).message).toBe('unknown limit "timeout"');
  expect(failure({ limits: { maxDepth: Number.NaN } }).code).toBe("usage");
});

test("a parameter is never found on the prototype", () => {
  expect(failure({ params: {} }, (run) => run.param("constructor")).code).toBe("parameter");
});

test("a cyclic parameter nests too deeply", () => {
  const loop: unknown[] = [];
  loop.push(loop, loop);
  expect(failure({ params: { loop } }, (run) => run.param("loop")).code).toBe("limit");
});

test("now is read with its offset, and as UTC without one", () => {
  expect(must(runSync({ now: "1970-01-01T02:00:00.250+02:00" }, (run) => run.now))).toBe(250);
  expect(must(runSync({ now: "1970-01-01T00:00:01" }, (run) => run.now))).toBe(1000);
  expect(failure({ now: "01/02/2024" }).code).toBe("usage");
});

test("nested repeats in a pattern do not hang", () => {
  expect(must(runSync({}, (run) => run.regex("(a+)+$")(`${"a".repeat(5000)}b`)))).toBe(false);
});

test("lookahead needs the option nativeRegex", () => {
  const look = (run: Run): boolean => run.regex("a(?=b)")("ab");
  expect(failure({}, look).hint).toContain("nativeRegex");
  expect(must(runSync({ nativeRegex: true }, look))).toBe(true);
});

test.each([false, true])("a whole match covers every alternative (native: %s)", (nativeRegex) => {
  const matches = runSync({ nativeRegex }, (run) =>
    ["ab", "AB", "abc"].map(run.regex("a|ab", { whole: true, ignoreCase: true })),
  );
  expect(must(matches)).toEqual([true, true, false]);
});
