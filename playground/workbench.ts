import type { Completions } from "querent";
import type { FileOptions } from "querent/files";
import { type Draft, writeAddress } from "./address.js";
import type { Dataset } from "./datasets.js";
import { byId } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { Inspector } from "./inspector.js";
import type { Api } from "./language.js";
import { type Outcome, type Problem, problemOf } from "./problem.js";
import { ResultPanel } from "./result/panel.js";
import { Engine } from "./worker/engine.js";
import type { Job } from "./worker/tasks.js";

/** Typing must pause this long before the query is checked. */
const PAUSE_MS = 250;

/** A language on some data. */
export interface Setting {
  readonly name: string;
  readonly api: Api;
  readonly data: Dataset;
}

/** The editor and all that follows from its text: the check as one types, the run, and their displays. */
export class Workbench {
  private readonly options: FileOptions;
  private readonly engine = new Engine();
  private readonly inspector = new Inspector();
  private readonly params = byId<HTMLInputElement>("params");
  private readonly result = new ResultPanel(() => this.engine.ask("download", this.job()));
  private readonly editor: Editor;
  private setting!: Setting;
  private pause: ReturnType<typeof setTimeout> | undefined;
  /** Counts changes, so that a late reply about an older query is dropped. */
  private version = 0;
  private runs = 0;
  private isRunning = false;

  constructor(options: FileOptions, onEdit: () => void) {
    this.options = options;
    const changed = (): void => {
      this.version++;
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.check(), PAUSE_MS);
      onEdit();
    };
    this.params.addEventListener("input", changed);
    this.params.addEventListener("keydown", ({ key }) => key === "Enter" && void this.run());
    this.editor = new Editor(byId("editor"), {
      tokenize: (text) => this.setting.api.tokenize(text),
      complete: (query, offset) => this.complete(query, offset),
      changed,
    });
  }

  get draft(): Draft {
    return { query: this.editor.text, params: this.params.value };
  }

  /** Shows a query in a setting, and runs it. */
  load(setting: Setting, { query, params }: Draft): void {
    const isSameLanguage = setting.name === this.setting?.name;
    this.setting = setting;
    this.params.value = params;
    if (isSameLanguage) this.editor.replace(query);
    else this.editor.reset(query);
    void this.run();
  }

  /** Why a language cannot read some data, if it cannot. */
  async tryOpening(language: string, data: Dataset): Promise<Problem | undefined> {
    this.stop();
    this.result.running();
    return (await this.engine.ask("open", { language, data, options: this.options, query: "" }))?.problem;
  }

  /** The first name in the data, which in most languages is a query. */
  async firstName({ name, data }: Setting): Promise<string> {
    const found = await this.engine.ask("complete", { language: name, data, options: this.options, query: "" });
    return (!found?.problem && found?.value.options.find(({ kind }) => kind === "name")?.text) || "";
  }

  async run(): Promise<void> {
    this.stop();
    const [run, params] = [++this.runs, this.readParams()];
    void this.check();
    const { version } = this;
    if (params.problem) return this.result.fail(params.problem);
    if (this.editor.text.trim() === "") return this.result.say("Type a query, or choose an example.");
    this.setRunning(true);
    this.result.running();
    const outcome = await this.engine.ask("run", this.job({ params: params.value }), (progress) =>
      this.result.progress(progress),
    );
    if (run !== this.runs || !outcome) return;
    this.setRunning(false);
    if (!outcome.problem) return this.result.show(outcome.value.answer, outcome.value.ms);
    this.result.fail(outcome.problem);
    if (version === this.version && outcome.problem.span) this.flag(outcome.problem);
  }

  stop(): void {
    if (!this.isRunning) return;
    this.engine.stop();
    this.setRunning(false);
    this.result.say("Stopped.");
  }

  fail(problem: Problem): void {
    this.result.fail(problem);
  }

  /** The link to this query. */
  address(): string {
    writeAddress(this.setting.name, this.draft);
    return location.href;
  }

  /** Parses the text here and at once, and then asks the worker for a plan, which also finds unknown names. */
  private async check(): Promise<void> {
    clearTimeout(this.pause);
    const version = ++this.version;
    const { name, api } = this.setting;
    this.address();
    const isEmpty = this.editor.text.trim() === "";
    const [parsed, params] = [api.parse(this.editor.text, { limits: this.options.limits }), this.readParams()];
    this.flag(parsed.isErr() && !isEmpty ? problemOf(parsed.error) : params.problem);
    if (isEmpty || parsed.isErr())
      return this.inspector.show(isEmpty ? "There is no query yet." : "The query has an error.");
    const subject = { name, api, ast: parsed.value };
    this.inspector.show({ ...subject, plan: params.problem?.message ?? "Planning…" });
    if (params.problem) return;
    const outcome = await this.engine.ask("explain", this.job({ params: params.value }));
    if (version !== this.version) return;
    if (outcome?.problem) this.flag(outcome.problem);
    this.inspector.plan(!outcome ? "Stopped." : outcome.problem ? outcome.problem.message : outcome.value);
  }

  /** While the worker is busy, completion goes on without the data's names. */
  private async complete(query: string, offset: number): Promise<Completions | undefined> {
    if (this.isRunning) return (await this.setting.api.complete(query, offset)).unwrapOr(undefined);
    const outcome = await this.engine.ask("complete", this.job({ query, offset }));
    return outcome?.problem ? undefined : outcome?.value;
  }

  private flag(problem: Problem | undefined): void {
    this.editor.underline(problem);
    byId("problem").textContent = problem?.message ?? "";
  }

  private setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    const stop = byId<HTMLButtonElement>("stop");
    if (document.activeElement === stop) byId("run").focus();
    stop.disabled = !isRunning;
  }

  private job(details?: Partial<Job>): Job {
    const { name, data } = this.setting;
    return { language: name, data, options: this.options, query: this.editor.text, ...details };
  }

  private readParams(): Outcome<Job["params"]> {
    try {
      const value = JSON.parse(this.params.value.trim() || "{}");
      if (typeof value === "object" && value !== null && !Array.isArray(value)) return { value };
    } catch {
      // Refused below.
    }
    return { problem: problemOf('the parameters must be a JSON object, such as {"min": 3}') };
  }
}
