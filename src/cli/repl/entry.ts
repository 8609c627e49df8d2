/** When the lines typed so far make a whole entry. */
import type { Language } from "../language.js";

/** Whether the text fails only because it stops too soon: at its very end, or inside a bracket. */
export function isUnfinished(language: Language, text: string): boolean {
  const parsed = language.parse(text);
  if (parsed.isOk() || parsed.error.code !== "syntax") return false;
  const tokens = language.tokenize(text).filter(({ kind }) => kind !== "comment");
  const [last, span] = [tokens.at(-1), parsed.error.span];
  if (!last || !span || span.start >= last.end) return true;
  const marks = tokens
    .filter(({ kind }) => kind === "punctuation" || kind === "operator")
    .map(({ start, end }) => text.slice(start, end))
    .join("");
  return marks.replace(/[^([{]/g, "").length > marks.replace(/[^)\]}]/g, "").length;
}

/** The query as one line of the history. Its comments go, as they would swallow what follows them. */
export function onOneLine(language: Language, text: string): string {
  if (!/[\n\t]/.test(text)) return text.trim();
  const tokens = language.tokenize(text).filter(({ kind }) => kind !== "comment");
  return tokens
    .map(({ start, end }, i) => (i > 0 && tokens[i - 1]!.end < start ? " " : "") + text.slice(start, end))
    .join("");
}
