import type { Budget } from "./budget.js";
import type { TextTest } from "./regex.js";

/** Any one character. */
export const ANY_ONE = -1;
/** Any run of characters, the empty one too. */
export const ANY_RUN = -2;

/**
 * Compiles a LIKE pattern, given as code points and the two wildcards, to a test of a whole text. It backs up to the
 * last {@link ANY_RUN} only, so the time is at most the product of the two lengths.
 */
export function compileWildcard(pattern: readonly number[], budget: Budget): TextTest {
  return (text) => {
    let at = 0;
    let next = 0;
    let resume = -1;
    let resumeAt = 0;
    while (at < text.length) {
      const wanted = pattern[next];
      const found = text.codePointAt(at)!;
      if (wanted === ANY_RUN) {
        resume = ++next;
        resumeAt = at;
        if (next === pattern.length) return true;
      } else if (wanted === found || wanted === ANY_ONE) {
        at += width(found);
        next++;
      } else if (resume < 0) {
        return false;
      } else {
        budget.tick((next - resume) >>> 3);
        resumeAt += width(text.codePointAt(resumeAt)!);
        at = resumeAt;
        next = resume;
      }
    }
    while (pattern[next] === ANY_RUN) next++;
    return next === pattern.length;
  };
}

const width = (codePoint: number): number => (codePoint > 0xffff ? 2 : 1);
