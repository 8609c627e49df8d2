/** Coloured text: a query, or the TypeScript that builds it. */
import type { SyntaxToken, TokenKind } from "querent";
import { type Child, element, styled } from "./dom.js";

const CODE =
  /(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(?<keyword>\b(?:import|from(?= ")|const|true|false|null)\b|=>)|(?<number>\b\d[\w.]*)|(?<function>[\w$]+(?=[(<]))|(?<name>[\w$]+)/g;

export const coloured = (kind: TokenKind, text: string): HTMLElement =>
  styled(element("span", {}, [text]), { color: `var(--${kind})` });

export function listing(text: string, tokens: readonly SyntaxToken[]): HTMLElement {
  const parts = tokens.flatMap(({ kind, start, end }, i): Child[] => [
    text.slice(tokens[i - 1]?.end ?? 0, start),
    coloured(kind, text.slice(start, end)),
  ]);
  return element("pre", { tabindex: 0 }, [...parts, text.slice(tokens.at(-1)?.end ?? 0)]);
}

/** Enough of TypeScript to colour what `toBuilderCode` writes. */
export function codeTokens(code: string): SyntaxToken[] {
  return Array.from(code.matchAll(CODE), ({ 0: text, index, groups = {} }) => ({
    kind: Object.keys(groups).find((kind) => groups[kind] !== undefined) as TokenKind,
    start: index,
    end: index + text.length,
  }));
}

/** A builder expression as a module that can be pasted: it imports the exports that it uses. */
export function asModule(code: string, entryPoint: string, exports: readonly string[]): string {
  const bare = codeTokens(code)
    .filter(({ start, end }) => code[start - 1] !== "." && code[end] !== ":")
    .map(({ start, end }) => code.slice(start, end));
  const used = exports.filter((name) => bare.includes(name));
  return `import { ${used.join(", ")} } from "${entryPoint}";\n\nconst query = ${code};`;
}
