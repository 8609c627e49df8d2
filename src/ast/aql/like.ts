import { QueryError } from "../../core/error.js";
import { quoted } from "../../core/text.js";

/** Refuses a LIKE pattern in which a backslash escapes anything but `*`, `?` or itself. */
export function checkLikePattern(pattern: string): void {
  if (!pattern.replace(/\\[*?\\]/g, "").includes("\\")) return;
  throw new QueryError("value", `the LIKE pattern ${quoted(pattern)} has a backslash that escapes nothing`, {
    hint: "in a pattern, \\*, \\? and \\\\ stand for those characters; in a string, each backslash is typed twice",
  });
}
