import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { linter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Completions, SyntaxToken } from "querent";
import type { Problem } from "../problem.js";
import { LOOK } from "./look.js";

export interface EditorHooks {
  tokenize(text: string): readonly SyntaxToken[];
  complete(text: string, offset: number): Promise<Completions | undefined>;
  changed(): void;
}

/** CodeMirror on querent's own scanners. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(host: HTMLElement, hooks: EditorHooks) {
    // In a shadow root CodeMirror adopts its style sheet, and so needs no 'unsafe-inline'.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({ root, parent: root });
    this.extensions = [
      LOOK,
      lineNumbers(),
      history(),
      linter(null),
      placeholder("Type a query. Ctrl-Space shows what can come next."),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Query" }),
      EditorView.decorations.compute(["doc"], ({ doc }) => colours(hooks.tokenize(doc.toString()))),
      EditorView.updateListener.of(({ docChanged }) => docChanged && hooks.changed()),
      autocompletion({
        override: [(context) => suggest(context, hooks)],
        icons: false,
        optionClass: ({ type }) => `token-${type}`,
      }),
      // Tab only accepts a completion, and otherwise leaves the editor. Ctrl-Enter is the page's.
      keymap.of([
        { key: "Tab", run: acceptCompletion },
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
      ]),
    ];
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, in what may be another language. */
  reset(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** Replaces the text in a way that can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  underline(problem: Problem | undefined): void {
    const { length } = this.text.trimEnd();
    const marks = problem?.span ? [{ span: problem.span, message: problem.message }] : [];
    const diagnostics = marks.map(({ span, message }) => {
      // A fault at the very end has no text of its own, so the last character carries it.
      const from = Math.max(Math.min(span.start, length - 1), 0);
      return { from, to: Math.min(Math.max(span.end, from + 1), length), message, severity: "error" as const };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}

function colours(tokens: readonly SyntaxToken[]): DecorationSet {
  const marks = tokens
    .filter(({ start, end }) => start < end)
    .map(({ kind, start, end }) => Decoration.mark({ class: `token-${kind}` }).range(start, end));
  return Decoration.set(marks, true);
}

async function suggest(
  { state, pos, explicit }: CompletionContext,
  hooks: EditorHooks,
): Promise<CompletionResult | null> {
  // After a space or a closing mark nothing pops up unasked, so that Enter starts a new line.
  if (!explicit && /[\s)\]}"',;]/.test(state.sliceDoc(pos - 1, pos))) return null;
  const found = await hooks.complete(state.doc.toString(), pos);
  if (!found) return null;
  const typed = state.sliceDoc(found.start, found.end);
  if (!explicit && found.options.some(({ text }) => text === typed)) return null;
  const options = found.options.map(({ label, text, kind, detail }) => ({ label, apply: text, type: kind, detail }));
  return { from: found.start, to: found.end, options, filter: false };
}
