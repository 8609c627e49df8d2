/** What completion is made of in every language whose names are words. */
import type { Completion, Completions, SyntaxToken, TokenKind } from "../core/editor.js";
import { QueryError } from "../core/error.js";

/** The word that is being typed, and what comes before it. */
export interface Typing {
  readonly start: number;
  readonly end: number;
  readonly word: string;
  /** The text of each earlier token, without comments. */
  readonly before: readonly string[];
  /** Whether the cursor is in a string or a comment, where nothing is offered. */
  readonly isInert: boolean;
}

const MOST_OPTIONS = 200;

export function typingAt(text: string, offset: number, tokenize: (text: string) => readonly SyntaxToken[]): Typing {
  if (typeof text !== "string" || !Number.isInteger(offset) || offset < 0 || offset > text.length) {
    throw new QueryError("usage", "complete takes text, and an offset within it");
  }
  let start = offset;
  while (start > 0 && /[\p{L}\p{N}_$]/u.test(text[start - 1]!)) start--;
  const tokens = tokenize(text);
  const isInert = tokens.some(
    ({ kind, start: from, end }) =>
      from < offset && ((kind === "string" && offset < end) || (kind === "comment" && offset <= end)),
  );
  const before = tokens
    .filter(({ kind, end }) => end <= start && kind !== "comment")
    .map((token) => text.slice(token.start, token.end));
  return { start, end: offset, word: text.slice(start, offset), before, isInert };
}

export function optionsOf(
  kind: TokenKind,
  labels: Iterable<string>,
  spell = (label: string): string => label,
): Completion[] {
  return Array.from(labels, (label) => ({ label, text: spell(label), kind }));
}

/** The distinct options that start with the word, in any case. */
export function matching({ start, end, word, isInert }: Typing, ...groups: readonly Completion[][]): Completions {
  const prefix = word.toLowerCase();
  const found = new Map<string, Completion>();
  for (const option of isInert ? [] : groups.flat()) {
    if (option.label.toLowerCase().startsWith(prefix) && !found.has(option.text)) found.set(option.text, option);
  }
  return { start, end, options: [...found.values()].slice(0, MOST_OPTIONS) };
}
