import { type FileOptions, parseText } from "querent/files";
import type { Draft } from "./address.js";
import { chosenDataset, type Dataset, EXAMPLE } from "./datasets.js";
import { byId } from "./dom.js";
import type { Chosen } from "./file-input.js";
import type { Example, Language } from "./language.js";
import { LANGUAGES, languageNamed } from "./languages.js";
import { problemOf } from "./problem.js";
import { Tabs } from "./tabs.js";
import { Workbench } from "./workbench.js";

/** Where the user was in a language. Without a draft, a query that suits the data is chosen. */
interface Place {
  readonly data: Dataset;
  readonly draft?: Draft | undefined;
}

const draftOf = ({ query, params }: Example): Draft => ({ query, params: params ? JSON.stringify(params) : "" });

/** The choice of language, example and data. Each language keeps its place while another is shown. */
export class Choices {
  readonly workbench: Workbench;
  private readonly tabs = new Tabs(byId("languages"), "Language", (title) =>
    this.go(LANGUAGES.find((entry) => entry.title === title)!),
  );
  private readonly exampleList = byId<HTMLSelectElement>("examples");
  private readonly dataList = byId<HTMLSelectElement>("datasets");
  private readonly datasets: Dataset[] = [EXAMPLE];
  private readonly places = new Map<Language, Place>();
  private shown:
    | { readonly language: Language; readonly data: Dataset; readonly examples: readonly Example[] }
    | undefined;
  private moves = 0;

  constructor(options: FileOptions) {
    this.workbench = new Workbench(options, () => this.markExample());
    this.tabs.show(
      LANGUAGES.map(({ title }) => title),
      "",
    );
    this.exampleList.addEventListener("change", () => {
      const { language, examples } = this.shown!;
      void this.go(language, { data: EXAMPLE, draft: draftOf(examples[Number(this.exampleList.value)]!) });
    });
    this.dataList.addEventListener("change", () => {
      void this.go(this.shown!.language, { data: this.datasets[this.dataList.selectedIndex]!, draft: this.ownDraft() });
    });
  }

  /** Shows a language, where it was left unless told otherwise. */
  async go(language: Language, change: Partial<Place> = {}): Promise<void> {
    const move = ++this.moves;
    if (this.shown) this.places.set(this.shown.language, { data: this.shown.data, draft: this.workbench.draft });
    const { data, draft } = { data: EXAMPLE, ...this.places.get(language), ...change };
    try {
      const { name, starter } = language;
      const listed = fetch(`examples/queries/${name}.json`).then((response): Promise<Example[]> => response.json());
      const [api, examples] = await Promise.all([language.load(), listed]);
      const setting = { name, api, data };
      const first = async (): Promise<Draft> =>
        data === EXAMPLE
          ? draftOf(examples[0]!)
          : { query: starter ?? (await this.workbench.firstName(setting)), params: "" };
      const start = draft ?? (await first());
      if (move !== this.moves) return;
      this.shown = { language, data, examples };
      this.workbench.load(setting, start);
      this.draw();
    } catch (thrown) {
      this.workbench.fail(problemOf(`cannot load ${language.title}: ${problemOf(thrown).message}`));
    }
  }

  /** Opens data in the language that is given, or else in the first that can read it. */
  async open(data: Dataset, given: Language | undefined, draft?: Draft): Promise<void> {
    this.datasets.push(data);
    const language = given ?? (await this.guess(data));
    await this.go(language, { data, draft });
  }

  /** Takes files as data for the language that is shown, or a file such as `report.aql` as a query. */
  async take(chosen: Chosen): Promise<void> {
    const [path, file] = chosen[0]!;
    const language = chosen.length === 1 && languageNamed(path.split(".").at(-1)?.toLowerCase());
    if (!language || file.size > 4_000_000)
      return this.open(chosenDataset(chosen), this.shown?.language, this.ownDraft());
    const text = parseText(new Uint8Array(await file.arrayBuffer()), path);
    if (text.isErr()) this.workbench.fail(problemOf(text.error));
    else await this.go(language, { draft: { query: text.value, params: "" } });
  }

  private async guess(data: Dataset): Promise<Language> {
    const byStrictness = LANGUAGES.toSorted((a, b) => Number(a.readsAnything ?? 0) - Number(b.readsAnything ?? 0));
    for (const language of byStrictness) if (!(await this.workbench.tryOpening(language.name, data))) return language;
    return byStrictness.find(({ readsAnything }) => readsAnything) ?? byStrictness[0]!;
  }

  private exampleShown(): number {
    return this.shown?.examples.findIndex(({ query }) => query === this.workbench.draft.query) ?? -1;
  }

  /** The query, if the user wrote it. An example would mean nothing on other data. */
  private ownDraft(): Draft | undefined {
    const { draft } = this.workbench;
    return this.exampleShown() < 0 && draft.query.trim() !== "" ? draft : undefined;
  }

  private draw(): void {
    const { language, data, examples } = this.shown!;
    this.tabs.select(language.title);
    byId("about").textContent = language.about;
    const own = Object.assign(new Option("Your own query", "-1"), { disabled: true, hidden: true });
    this.exampleList.replaceChildren(own, ...examples.map(({ title }, i) => new Option(title, String(i))));
    this.dataList.replaceChildren(
      ...this.datasets.map((each) => new Option(each.title, String(each.id), false, each === data)),
    );
    this.markExample();
  }

  private markExample(): void {
    this.exampleList.value = String(this.shown?.data === EXAMPLE ? this.exampleShown() : -1);
  }
}
