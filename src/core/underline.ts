import { printable } from "./text.js";

interface Report {
  readonly message: string;
  readonly span: { readonly start: number; readonly end: number } | undefined;
  readonly query: string | undefined;
  readonly hint: string | undefined;
}

/** How much of a long line is shown on each side of the fault, and of the fault itself. */
const CONTEXT = 60;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;

const shown = (text: string): string => printable(text.replaceAll("\t", " "));
const columns = (text: string): number => [...text.replace(/\p{M}|\ufeff/gu, "").replace(WIDE, "  ")].length;

/** Draws an error: its message, the line of the query with carets under the span, and the hint. */
export function underline({ message, span, query, hint }: Report): string {
  const lines = message.split("\n").map(printable);
  if (span && query !== undefined) {
    const earlier = query.slice(0, span.start).split(/\r\n?|\n/);
    const before = earlier.at(-1) ?? "";
    const rest = /.*/.exec(query.slice(span.start))?.[0] ?? "";
    const marked = rest.slice(0, Math.min(span.end - span.start, CONTEXT));
    const after = rest.slice(marked.length);
    const number = /[\r\n]/.test(query.trimEnd()) ? `${earlier.length} | ` : "";
    const lead = `  ${number}${shown(before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before)}`;
    lines.push(
      lead + shown(marked + (after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after)),
      " ".repeat(columns(lead)) + "^".repeat(columns(shown(marked)) || 1),
    );
  }
  if (hint) lines.push(printable(hint));
  return lines.join("\n");
}
