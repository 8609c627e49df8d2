import type { Json, PlanStep } from "querent";
import { byId, copiesOnClick, element, note } from "./dom.js";
import type { Api } from "./language.js";
import { asModule, codeTokens, listing } from "./listing.js";
import { problemOf } from "./problem.js";
import { tree } from "./result/tree.js";
import { Tabs } from "./tabs.js";
import type { Product } from "./worker/protocol.js";

export interface Subject {
  readonly name: string;
  readonly api: Api;
  readonly ast: unknown;
  /** The plan, or why there is none. */
  readonly plan: Product<"explain"> | string;
}

const ASPECTS: Readonly<Record<string, (subject: Subject) => readonly [text: string, view: HTMLElement]>> = {
  Builder({ name, api, ast }) {
    const code = asModule(api.toBuilderCode(ast), `querent/${name}`, Object.keys(api));
    return [code, listing(code, codeTokens(code))];
  },
  Canonical({ api, ast }) {
    const text = api.canonical(ast, { pretty: true });
    return [text, listing(text, api.tokenize(text))];
  },
  AST: ({ ast }) => [JSON.stringify(ast, null, 2), tree(ast as Json)],
  Plan: ({ plan }) =>
    typeof plan === "string"
      ? ["", note(plan)]
      : [plan.text, element("div", { class: "plan", tabindex: 0 }, [stepList(plan.steps)])],
};

/** What the query is, besides its result: its builder code, canonical text, AST and plan. */
export class Inspector {
  private readonly tabs = new Tabs(byId("aspects"), "About the query", () => this.draw());
  private subject: Subject | string = "";
  private text = "";

  constructor() {
    this.tabs.show(Object.keys(ASPECTS));
    copiesOnClick(byId("copy"), () => this.text);
  }

  /** Shows a query, or else says why there is none. */
  show(subject: Subject | string): void {
    this.subject = subject;
    this.draw();
  }

  /** Adds the plan to the query that is shown. */
  plan(plan: Subject["plan"]): void {
    if (typeof this.subject !== "string") this.subject = { ...this.subject, plan };
    if (this.tabs.selected === "Plan") this.draw();
  }

  private draw(): void {
    const [text, view] = this.aspect();
    this.text = text;
    byId<HTMLButtonElement>("copy").disabled = text === "";
    byId("aspect").replaceChildren(view);
  }

  private aspect(): readonly [text: string, view: HTMLElement] {
    try {
      return typeof this.subject === "string" ? ["", note(this.subject)] : ASPECTS[this.tabs.selected]!(this.subject);
    } catch (thrown) {
      return ["", note(problemOf(thrown).message)];
    }
  }
}

function stepList(steps: readonly PlanStep[]): HTMLElement {
  const items = steps.map(({ kind, text, reason, steps: inner = [] }) => {
    const line = [
      element("b", { class: kind }, [kind]),
      element("code", {}, [text]),
      element("small", {}, [reason ?? ""]),
    ];
    return element("li", {}, [element("div", {}, line), stepList(inner)]);
  });
  return element("ol", {}, items);
}
