import type { Progress } from "querent";
import { byId, element, note } from "../dom.js";
import type { Outcome, Problem } from "../problem.js";
import { Tabs } from "../tabs.js";
import type { Answer } from "./answer.js";
import { figure } from "./scale.js";
import { csvOf, type Sheet, sheetOf } from "./sheet.js";
import { summaryOf, type Views, viewsOf } from "./views.js";

/** A run that is quicker than this leaves the last result in place until it ends, so that nothing flickers. */
const PATIENCE_MS = 200;

/** The result, in a choice of views, with its downloads. */
export class ResultPanel {
  private readonly tabs = new Tabs(byId("views"), "View", () => this.draw());
  private readonly bar = byId<HTMLProgressElement>("progress");
  private views: Views = {};
  private sheet: Sheet | undefined;
  private patience: ReturnType<typeof setTimeout> | undefined;

  constructor(json: () => Promise<Outcome<Blob> | undefined>) {
    byId("save-csv").addEventListener("click", () => this.sheet && save(csvOf(this.sheet), "result.csv"));
    byId("save-json").addEventListener("click", async () => {
      const outcome = await json();
      if (outcome?.problem) byId("summary").textContent = outcome.problem.message;
      else if (outcome) save(outcome.value, "result.json");
    });
  }

  running(): void {
    byId("answer").ariaBusy = "true";
    this.bar.removeAttribute("value");
    clearTimeout(this.patience);
    this.patience = setTimeout(() => {
      this.say("Running…");
      byId("answer").ariaBusy = "true";
      this.bar.hidden = false;
    }, PATIENCE_MS);
  }

  progress({ done, total }: Progress): void {
    if (total) this.bar.value = done / total;
  }

  show(answer: Answer, ms: number): void {
    const sheet = sheetOf(answer);
    this.set(viewsOf(answer, sheet), `${summaryOf(answer)} · ${figure(Math.max(Math.round(ms), 1))} ms`, sheet);
  }

  fail({ rendered }: Problem): void {
    this.set({ Error: () => element("pre", { class: "failure", role: "alert", tabindex: 0 }, [rendered]) }, "");
  }

  say(message: string): void {
    this.set({ Result: () => note(message) }, "");
  }

  private set(views: Views, summary: string, sheet?: Sheet): void {
    clearTimeout(this.patience);
    this.bar.hidden = true;
    byId("answer").ariaBusy = "false";
    this.views = views;
    this.sheet = sheet;
    byId("summary").textContent = summary;
    for (const id of ["save-csv", "save-json"]) byId<HTMLButtonElement>(id).disabled = !sheet;
    this.tabs.show(Object.keys(views));
    this.draw();
  }

  private draw(): void {
    byId("answer").replaceChildren(this.views[this.tabs.selected]!());
  }
}

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
