import { QueryError } from "../core/error.js";
import { quoted } from "../core/text.js";
import type { QueryInput } from "./input.js";

/** What a language's scanner reads: `"word"` for what may be a keyword, `"symbol"`, or a kind of its own. */
export interface Lexeme<Kind extends string> {
  readonly kind: Kind | "word" | "symbol";
  /** The text, with quotes and escapes undone. */
  readonly value: string;
}

export interface Token<Kind extends string> {
  /** `"hole"` is a `${…}` of a template, and `"end"` follows the last token. */
  readonly kind: Kind | "word" | "symbol" | "hole" | "end";
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** The value in a hole. */
  readonly hole?: unknown;
}

/** The tokens of one language. Its patterns are sticky. */
export interface Lexicon<Kind extends string> {
  readonly space: RegExp;
  readonly comment: RegExp;
  /** Whether keywords match in any case. The parser then names them in lower case. */
  readonly ignoreCase?: boolean;
  /** Reads the token at the scanner's position and moves past it, or gives undefined if none starts there. */
  read(scanner: Scanner, earlier: readonly Token<Kind>[]): Lexeme<Kind> | undefined;
}

/** A position in query text. */
export class Scanner {
  /** The text up to the next hole of a template, or to the end: no token reaches into a hole. */
  text: string;
  position: number;
  private readonly query: string;

  constructor(query: string, position = 0) {
    this.query = query;
    this.text = query;
    this.position = position;
  }

  /** The UTF-16 unit at the position, or that far ahead; `""` at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  /** Moves past what a sticky pattern matches here, and gives that text. */
  match(pattern: RegExp): string | undefined {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** {@link match}, as a lexeme. */
  lexeme<Kind extends string>(kind: Kind, pattern: RegExp): { kind: Kind; value: string } | undefined {
    const value = this.match(pattern);
    return value === undefined ? undefined : { kind, value };
  }

  /**
   * Reads a string from the quote at the position to `close`. `plain` is a sticky pattern for a run of ordinary
   * characters; `escape` reads whatever else stands here and gives its meaning, or undefined if there is no escape.
   */
  delimited(close: string, plain: RegExp, readEscape: (scanner: Scanner) => string | undefined): string {
    const start = this.position++;
    let value = "";
    for (;;) {
      const piece = this.match(plain) || (this.peek() === "" ? undefined : readEscape(this));
      if (piece !== undefined) value += piece;
      else if (this.peek() === close) break;
      else throw this.error(`this quote is never closed by ${close}`, start, start + 1, this.holeHint());
    }
    this.position++;
    return value;
  }

  error(message: string, start = this.position, end = start + 1, hint?: string): QueryError {
    const span = { start, end: Math.min(end, this.query.length) };
    return new QueryError("syntax", message, { span, query: this.query, hint });
  }

  /** The error for a character that starts no token. */
  unexpected(hint?: string): QueryError {
    const character = String.fromCodePoint(this.text.codePointAt(this.position) ?? 32);
    const end = this.position + character.length;
    return this.error(`unexpected character ${quoted(character)}`, this.position, end, pasteHint(character) ?? hint);
  }

  private holeHint(): string | undefined {
    return this.peek() === "" && this.text !== this.query
      ? "a hole is a whole value: put no quotes around it"
      : undefined;
  }
}

/** The hint for text that holds what word processors and web pages put in. */
export function pasteHint(text: string): string | undefined {
  if (/[‘’‚“”„«»]/.test(text)) return "that is a curly quote, as word processors make: type a straight one";
  if (/[\u00a0\u2007\u202f\u200b-\u200d\u2060]/.test(text))
    return "that is a no-break or invisible space: type a plain one";
  return /[–—−]/.test(text) ? "that is a typographic dash: type a plain hyphen" : undefined;
}

/** All the tokens of a query, then one of kind `"end"`. */
export function scan<Kind extends string>({ text, holes }: QueryInput, lexicon: Lexicon<Kind>): Token<Kind>[] {
  const scanner = new Scanner(text, text.startsWith("\ufeff") ? 1 : 0);
  const tokens: Token<Kind>[] = [];
  for (const { start, end, value } of holes) {
    scanner.text = text.slice(0, start);
    if (scanPart(scanner, lexicon, tokens)) throw scanner.error("a hole cannot stand in a comment", start, end);
    tokens.push({ kind: "hole", value: "", start, end, hole: value });
    scanner.position = end;
  }
  scanner.text = text;
  scanPart(scanner, lexicon, tokens);
  const end = tokens.at(-1)?.end ?? 0;
  tokens.push({ kind: "end", value: "", start: end, end });
  return tokens;
}

/** Adds the tokens up to the end of the scanner's text, and tells whether that end is inside a line comment. */
function scanPart<Kind extends string>(scanner: Scanner, lexicon: Lexicon<Kind>, tokens: Token<Kind>[]): boolean {
  for (;;) {
    scanner.match(lexicon.space);
    const start = scanner.position;
    if (start >= scanner.text.length) return false;
    const comment = scanner.match(lexicon.comment);
    if (comment !== undefined) {
      if (scanner.peek() === "" && !(comment.startsWith("/*") || comment.endsWith("\n"))) return true;
      continue;
    }
    const lexeme = lexicon.read(scanner, tokens);
    if (!lexeme) throw scanner.unexpected();
    tokens.push({ kind: lexeme.kind, value: lexeme.value, start, end: scanner.position });
  }
}
