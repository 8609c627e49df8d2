import { EditorView } from "@codemirror/view";
import type { TokenKind } from "querent";

const KINDS: readonly TokenKind[] = [
  "keyword",
  "name",
  "function",
  "variable",
  "string",
  "number",
  "operator",
  "punctuation",
  "comment",
  "invalid",
];

/** The editor lies in a shadow root, so the page's rules do not reach it. Its variables do. */
export const LOOK = EditorView.theme({
  "&": { position: "absolute !important", inset: "0", fontSize: "14px" },
  "&.cm-focused": { outline: "none" },
  "&.cm-focused .cm-gutters": { boxShadow: "inset 2px 0 var(--accent)" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.7", overflow: "auto" },
  ".cm-content": { padding: "12px 10px 12px 0", caretColor: "var(--accent)" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "36px", paddingRight: "8px", opacity: "0.7" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-lintRange-error": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--danger)",
    textUnderlineOffset: "4px",
    textDecorationSkipInk: "none",
  },
  ".cm-tooltip": {
    overflow: "hidden",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    background: "var(--card)",
    boxShadow: "0 8px 24px #0003",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxHeight: "16em", fontFamily: "var(--mono)", fontSize: "13px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 12px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--wash)", color: "inherit" },
  ".cm-completionDetail": { marginLeft: "1.5em", color: "var(--muted)", fontSize: "11px", fontStyle: "normal" },
  ".cm-diagnostic-error": { maxWidth: "60ch", borderLeftColor: "var(--danger)", fontSize: "13px" },
  ...Object.fromEntries(
    KINDS.map((kind) => [`.token-${kind}, .token-${kind} .cm-completionLabel`, { color: `var(--${kind})` }]),
  ),
});
