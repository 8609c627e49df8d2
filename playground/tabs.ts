import { element } from "./dom.js";

/** A row of tabs, which is one stop for Tab and is walked with the arrow keys. */
export class Tabs {
  private readonly list: HTMLElement;
  private readonly onChoose: (title: string) => void;
  private titles: readonly string[] = [];
  selected = "";

  constructor(host: HTMLElement, label: string, onChoose: (title: string) => void) {
    this.list = host.appendChild(element("div", { role: "tablist", "aria-label": label }));
    this.onChoose = onChoose;
    this.list.addEventListener("keydown", (event) => {
      const at = this.titles.indexOf(this.selected);
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      this.choose(this.titles.at(to % this.titles.length)!);
    });
  }

  show(titles: readonly string[], selected = titles[0] ?? ""): void {
    this.titles = titles;
    const tabs = titles.map((title) => element("button", { type: "button", role: "tab" }, [title]));
    for (const [i, tab] of tabs.entries()) tab.addEventListener("click", () => this.choose(titles[i]!));
    this.list.replaceChildren(...tabs);
    this.select(selected);
  }

  select(title: string): void {
    this.selected = title;
    for (const [i, tab] of this.tabs().entries()) {
      tab.ariaSelected = String(this.titles[i] === title);
      tab.tabIndex = this.titles[i] === title ? 0 : -1;
    }
  }

  private choose(title: string): void {
    this.select(title);
    this.tabs()[this.titles.indexOf(title)]?.focus();
    this.onChoose(title);
  }

  private tabs(): HTMLElement[] {
    return Array.from(this.list.querySelectorAll("button"));
  }
}
