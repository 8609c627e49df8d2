import { readAddress } from "./address.js";
import { Choices } from "./choices.js";
import { dataset, type Local } from "./datasets.js";
import { byId, copiesOnClick } from "./dom.js";
import { onFiles } from "./file-input.js";
import { LANGUAGES, languageNamed } from "./languages.js";
import { switchesTheme } from "./theme.js";

switchesTheme(byId("theme"));

const local: Local = await (await fetch("local.json")).json();
const choices = new Choices(local.options);
const { workbench } = choices;

const linked = readAddress();
const language = languageNamed(linked.language) ?? languageNamed(local.language);
if (local.files.length > 0)
  await choices.open(dataset(local.title ?? "Local data", local.files), language, linked.draft);
else await choices.go(language ?? LANGUAGES[0]!, { draft: linked.draft });

onFiles((chosen) => choices.take(chosen));
copiesOnClick(byId("share"), () => workbench.address());
byId("run").addEventListener("click", () => workbench.run());
byId("stop").addEventListener("click", () => workbench.stop());
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !event.defaultPrevented) workbench.stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void workbench.run();
});
addEventListener("hashchange", () => {
  const { language: name, draft } = readAddress();
  const named = languageNamed(name);
  if (named) void choices.go(named, draft && { draft });
});
