import { quoted } from "../../core/text.js";

/** Where a text stops being JSON, and why. */
export interface JsonFault {
  readonly offset: number;
  readonly message: string;
  readonly hint: string | undefined;
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these in a string
const STRING_PART = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

const HINTS: readonly (readonly [found: RegExp, hint: string])[] = [
  [/^(?:\/[/*]|#)/, "JSON has no comments"],
  [/^['‘’“”]/, 'JSON strings take straight double quotes (")'],
  [/^\xa0/, "that is a no-break space: type a plain one"],
  [/^(?:NaN|-?Infinity|None|undefined)/, "JSON writes a missing value as null"],
  [/^</, "this looks like XML or HTML"],
];

/** Finds the fault in a text that `JSON.parse` refused: engines word their messages differently, some with no place. */
export function findJsonFault(text: string): JsonFault {
  const reader = new Reader(text);
  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      const fault = reader.key();
      if (fault) return fault;
    }
    const closer = reader.take("{") ? "}" : reader.take("[") ? "]" : undefined;
    if (closer && !reader.take(closer)) {
      closers.push(closer);
      continue;
    }
    const fault = closer ? undefined : reader.scalar();
    if (fault) return fault;
    while (closers.length > 0 && reader.take(closers.at(-1)!)) closers.pop();
    if (closers.length === 0) return reader.surplus();
    if (!reader.take(",")) return reader.expected(`"," or "${closers.at(-1)}"`);
    if (reader.next() === closers.at(-1)) return reader.expected("another item", "JSON allows no comma after the last");
  }
}

class Reader {
  private readonly text: string;
  private offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  next(): string {
    this.match(SPACE);
    return this.text.charAt(this.offset);
  }

  take(character: string): boolean {
    const isNext = this.next() === character;
    if (isNext) this.offset++;
    return isNext;
  }

  key(): JsonFault | undefined {
    if (this.next() !== '"') return this.expected("a key in double quotes");
    return this.scalar() ?? (this.take(":") ? undefined : this.expected('":"'));
  }

  scalar(): JsonFault | undefined {
    if (!this.take('"')) return this.match(SCALAR) ? undefined : this.expected("a value");
    while (this.match(STRING_PART));
    const stop = this.text.charAt(this.offset);
    if (stop === "\\") return this.expected("a known escape", "write a backslash as \\\\");
    if (stop !== '"') return this.expected("the string's closing quote");
    this.offset++;
    return undefined;
  }

  surplus(): JsonFault {
    const isRecord = this.next() === "{" || this.next() === "[";
    return this.expected(
      "nothing more",
      isRecord ? "a .json file holds one value, and an .ndjson file one a line" : undefined,
    );
  }

  expected(what: string, hint?: string): JsonFault {
    const rest = this.text.slice(this.offset, this.offset + 20);
    const found = rest === "" ? "the end" : quoted(/^(?:\w+|.)/su.exec(rest)![0]);
    return {
      offset: this.offset,
      message: `expected ${what}, found ${found}`,
      hint: hint ?? HINTS.find(([pattern]) => pattern.test(rest))?.[1],
    };
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const isMatch = pattern.test(this.text);
    if (isMatch) this.offset = pattern.lastIndex;
    return isMatch;
  }
}
