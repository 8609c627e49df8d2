import { locate, type Place } from "../ast/spans.js";
import { QueryError, type Span, withDetails } from "../core/error.js";
import { limitError } from "../core/limits.js";
import { quoted } from "../core/text.js";
import type { QueryInput } from "./input.js";
import { type Lexicon, pasteHint, scan, type Token } from "./scanner.js";

/** A parser's position in the tokens of a query. */
export class Cursor<Kind extends string> {
  readonly input: QueryInput;
  /** The position, which a parser may save and set again to back up. */
  index = 0;
  /** The levels of nesting that are open. */
  depth = 0;
  private readonly tokens: readonly Token<Kind>[];
  /** For each token, the text that {@link at} compares: that of a symbol or a word, and `""` for other kinds. */
  private readonly spellings: readonly string[];

  constructor(input: QueryInput, lexicon: Lexicon<Kind>, tokens = scan(input, lexicon)) {
    this.input = input;
    this.tokens = tokens;
    this.spellings = tokens.map(({ kind, value }) => {
      if (kind === "word") return lexicon.ignoreCase ? value.toLowerCase() : value;
      return kind === "symbol" ? value : "";
    });
  }

  /** The next token, or one that far ahead or behind. Past the last comes `"end"`, again and again. */
  peek(ahead = 0): Token<Kind> {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))]!;
  }

  /** The text of that token if it is a symbol or a word (in lower case, where case is ignored); else `""`. */
  spelling(ahead = 0): string {
    return this.spellings[this.index + ahead] ?? "";
  }

  next(): Token<Kind> {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** Whether the next token is this symbol or keyword. */
  at(spelling: string, ahead = 0): boolean {
    return this.spellings[this.index + ahead] === spelling;
  }

  /** Takes the next token if it is this symbol or keyword. */
  take(spelling: string): boolean {
    const found = this.at(spelling);
    if (found) this.index++;
    return found;
  }

  /** Takes the next token if it is one of these symbols or keywords, and tells which. */
  takeOneOf<const Spelling extends string>(spellings: readonly Spelling[]): Spelling | undefined {
    const found = spellings[spellings.indexOf(this.spelling() as Spelling)];
    if (found !== undefined) this.index++;
    return found;
  }

  takeKind(kind: Token<Kind>["kind"]): Token<Kind> | undefined {
    return this.peek().kind === kind ? this.next() : undefined;
  }

  expect(spelling: string, hint?: string): void {
    if (!this.take(spelling)) throw this.expected(quoted(spelling), hint);
  }

  /** `what` names the token for the error, as in `"a property name"`. */
  expectKind(kind: Token<Kind>["kind"], what: string): Token<Kind> {
    if (this.peek().kind !== kind) throw this.expected(what);
    return this.next();
  }

  /** item { separator item } */
  separated<Item>(separator: string, parseItem: () => Item): Item[] {
    const items = [parseItem()];
    while (this.take(separator)) items.push(parseItem());
    return items;
  }

  /** Parses one level of nesting. Every cycle of the grammar must pass through here. */
  nested<Value>(parse: () => Value): Value {
    const { maxDepth } = this.input;
    if (this.depth >= maxDepth)
      throw limitError("maxDepth", maxDepth, "the query nests too deeply", this.place(this.peek()));
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** Records that a node was written from the token `first` to the last one taken. */
  located<Node extends object>(first: Span, node: Node): Node {
    return locate(node, this.place(this.since(first)));
  }

  /** {@link located} for a constructor that may refuse its arguments: the refusal points at the same text. */
  build<Node extends object>(first: Span, make: () => Node): Node {
    try {
      return this.located(first, make());
    } catch (thrown) {
      throw thrown instanceof QueryError ? withDetails(thrown, this.place(this.since(first))) : thrown;
    }
  }

  /** A syntax error at the next token, or at the given one. */
  error(message: string, at: Span = this.peek(), hint?: string): QueryError {
    const pasted = pasteHint(this.input.text.slice(at.start, at.end));
    return new QueryError("syntax", message, { ...this.place(at), hint: pasted ?? hint });
  }

  /** The error for a next token that is not what the grammar wants. */
  expected(what: string, hint?: string): QueryError {
    const token = this.peek();
    const found = token.kind === "end" ? "the end of the query" : quoted(this.input.text.slice(token.start, token.end));
    return this.error(`expected ${what}, but found ${found}`, token, hint);
  }

  private since({ start }: Span): Span {
    return { start, end: Math.max(start, this.peek(-1).end) };
  }

  private place(span: Span): Place {
    return { span, query: this.input.text };
  }
}
