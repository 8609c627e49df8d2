import { RESERVED, SINK_FORMATS } from "../../ast/d2ql/vocabulary.js";
import type { SyntaxToken, TokenKind } from "../../core/editor.js";
import { highlight } from "../highlight.js";
import type { Token } from "../scanner.js";
import { type Kind, LEXICON } from "./lexicon.js";

const SINK_WORDS: readonly string[] = /* @__PURE__ */ ["stdout"].concat(SINK_FORMATS);

/** The tokens of any text, for an editor's colours. It never fails: what cannot be read is `"invalid"`. */
export function tokenize(text: string): SyntaxToken[] {
  return highlight(text, LEXICON, classify);
}

function classify({ kind, value }: Token<Kind>, index: number, all: readonly Token<Kind>[]): TokenKind {
  const near = (offset: number): string | undefined => {
    const token = all[index + offset];
    return token?.kind === "symbol" || token?.kind === "word" ? token.value : undefined;
  };
  if (kind === "string" || kind === "variable") return kind;
  if (kind === "symbol") return ".,:()[]{}".includes(value) ? "punctuation" : "operator";
  if (kind !== "word") return "number";
  if (near(-1) === ".") return near(1) === "(" ? "function" : "name";
  if (near(1) === ":") return "name";
  if (near(1) === "(" && near(-1) !== "|" && (!RESERVED.has(value) || /^(where|select|skip|count)$/.test(value))) {
    return "function";
  }
  const isSink = SINK_WORDS.includes(value) && (near(-1) === ">>" || (near(-1) === "as" && near(-3) === ">>"));
  return isSink || RESERVED.has(value) ? "keyword" : "name";
}
