import { RE2JS } from "re2js";
import { messageOf } from "./attempt.js";
import type { Budget } from "./budget.js";
import { QueryError } from "./error.js";
import { quoted } from "./text.js";

export type TextTest = (text: string) => boolean;

export interface RegexOptions {
  readonly ignoreCase?: boolean;
  /** The pattern must match all of the text, and not just a part. */
  readonly whole?: boolean;
  /** Use `RegExp`, which has lookahead and backreferences, and may take exponential time. */
  readonly native?: boolean | undefined;
}

/** Compiling cannot be interrupted, and its time grows with the pattern. */
const LONGEST_PATTERN = 100_000;
const BACKTRACKING = /\(\?<?[=!]|\\[1-9k]/;

/** Compiles a pattern in RE2's syntax, to a test that takes time linear in the text. */
export function compileRegex(pattern: string, budget: Budget, options: RegexOptions = {}): TextTest {
  const refuse = (problem: string, hint?: string): QueryError =>
    new QueryError("value", `bad regular expression ${quoted(pattern)}: ${problem.slice(0, 200)}`, { hint });
  if (pattern.length > LONGEST_PATTERN) throw refuse(`it is longer than ${LONGEST_PATTERN} characters`);
  try {
    return options.native ? nativeTest(pattern, budget, options) : linearTest(pattern, budget, options);
  } catch (thrown) {
    if (thrown instanceof QueryError) throw thrown;
    if (options.native || !BACKTRACKING.test(pattern))
      throw refuse(messageOf(thrown).replace(/^error parsing regexp: /, ""));
    throw refuse(
      "lookaround and backreferences are not supported, as they can take exponential time",
      "for queries that you trust, the option nativeRegex allows them",
    );
  }
}

function linearTest(pattern: string, budget: Budget, { ignoreCase, whole }: RegexOptions): TextTest {
  const regex = RE2JS.compile(pattern, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
  const size = regex.programSize();
  budget.tick(size * 16);
  return (text) => {
    budget.tick(1 + Math.floor((text.length * size) / 64));
    return whole ? regex.testExact(text) : regex.test(text);
  };
}

function nativeTest(pattern: string, budget: Budget, { ignoreCase, whole }: RegexOptions): TextTest {
  const body = pattern.replace(/^\(\?i\)/, "");
  const regex = new RegExp(whole ? `^(?:${body})$` : body, ignoreCase || body !== pattern ? "i" : "");
  return (text) => {
    budget.check();
    return regex.test(text);
  };
}
