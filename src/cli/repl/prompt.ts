import { createInterface, type Interface } from "node:readline";
import { printable } from "../../files.js";
import type { Completions } from "../../shared.js";
import type { Language } from "../language.js";
import { isUnfinished, onOneLine } from "./entry.js";
import { HISTORY_SIZE, History } from "./history.js";

export interface PromptHooks {
  complete(text: string): Promise<Completions | undefined>;
  /** Ctrl-C. Gives whether there was something to stop. */
  interrupt(): boolean;
}

/** Reads entries, each of one or more lines: from a person in a terminal, or else from a pipe, with no prompts. */
export class Prompt {
  readonly isInteractive = process.stdin.isTTY === true && process.stdout.isTTY === true;
  private readonly name: string;
  private readonly language: Language;
  private readonly reader: Interface;
  private readonly history: History | undefined;
  private lines: string[] = [];
  /** For each line not yet handled, whether it was pasted. Pasted lines wait for the person's own Enter. */
  private readonly pasted: boolean[] = [];
  private isClosed = false;

  constructor(name: string, language: Language, hooks: PromptHooks) {
    this.name = name;
    this.language = language;
    this.history = this.isInteractive ? new History(name) : undefined;
    let isPasting = false;
    this.reader = createInterface({
      input: process.stdin,
      output: this.isInteractive ? process.stdout : undefined,
      history: this.history?.entries.slice(),
      historySize: HISTORY_SIZE,
      crlfDelay: Number.POSITIVE_INFINITY,
      completer: (line: string, done: (error: null, result: [string[], string]) => void) => {
        const text = [...this.lines, line].join("\n");
        void hooks.complete(text).then((found) => done(null, choices(text, found)));
      },
    });
    process.stdin.on("keypress", (_, key: { name?: string } | undefined) => {
      if (key?.name?.startsWith("paste-")) isPasting = key.name === "paste-start";
    });
    // The history holds whole entries, not the lines that they were typed on.
    this.reader.on("history", (typed) => typed.splice(0, typed.length, ...(this.history?.entries ?? [])));
    this.reader.on("line", () => this.pasted.push(isPasting));
    this.reader.on("SIGINT", () => hooks.interrupt() || this.discard());
    this.reader.on("close", () => {
      this.isClosed = true;
    });
  }

  /** A line that ends in a backslash goes on, and so does an unfinished query, until an empty line. */
  async *entries(): AsyncGenerator<string> {
    this.markPastes(true);
    try {
      this.show();
      for await (const typed of this.reader) {
        const line = typed.replace(/^\ufeff/, "");
        const isContinued = /(?<!\\)\\$/.test(line);
        this.lines.push(isContinued ? line.slice(0, -1) : line);
        const text = this.lines.join("\n");
        const isCommand = text.trimStart().startsWith("\\");
        const isOpen = (): boolean => line.trim() !== "" && !isCommand && isUnfinished(this.language, text);
        if (!this.pasted.shift() && !isContinued && !isOpen()) yield* this.finish(isCommand);
        this.show();
      }
      if (!this.isInteractive) yield* this.finish(false);
    } finally {
      this.markPastes(false);
      this.reader.close();
    }
  }

  private *finish(isCommand: boolean): Generator<string> {
    const text = this.lines.splice(0).join("\n").trim();
    if (text === "" || (!isCommand && this.language.tokenize(text).every(({ kind }) => kind === "comment"))) return;
    this.history?.add(isCommand ? text : onOneLine(this.language, text));
    // readline offers no way to add to its history but its array.
    if (this.history) Object.assign(this.reader, { history: this.history.entries.slice() });
    yield text;
  }

  private show(): void {
    if (!this.isInteractive || this.isClosed) return;
    this.reader.setPrompt(`${this.lines.length === 0 ? this.name : ".".repeat(this.name.length)}> `);
    if (this.pasted.length === 0) this.reader.prompt(true);
  }

  private discard(): void {
    const wasEmpty = this.lines.length === 0 && this.reader.line === "";
    this.lines = [];
    this.reader.write(null, { name: "end" });
    process.stdout.write(wasEmpty ? "\n(Ctrl-D or \\quit leaves)\n" : "\n");
    this.reader.write(null, { ctrl: true, name: "u" });
    this.show();
  }

  private markPastes(isOn: boolean): void {
    if (this.isInteractive) process.stdout.write(isOn ? "\x1b[?2004h" : "\x1b[?2004l\n");
  }
}

/** Completions as readline takes them: the options, and the word that they replace. */
function choices(text: string, found: Completions | undefined): [string[], string] {
  const options = (found?.options ?? []).map((option) => option.text).filter((option) => option === printable(option));
  return [options, text.slice(found?.start ?? text.length)];
}
