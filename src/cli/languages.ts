import { QueryError } from "../shared.js";
import type { Language } from "./language.js";

/** A line a language. Only the one that a command names is loaded. */
const LANGUAGES: Readonly<Record<string, () => Promise<{ readonly language: Language }>>> = {
  daf: () => import("./languages/daf.js"),
  d2ql: () => import("./languages/d2ql.js"),
  d2path: () => import("./languages/d2path.js"),
  aql: () => import("./languages/aql.js"),
  qql: () => import("./languages/qql.js"),
  jsonql: () => import("./languages/jsonql.js"),
};

export const LANGUAGE_NAMES: readonly string[] = Object.keys(LANGUAGES);

export async function loadLanguage(name: string): Promise<Language> {
  if (LANGUAGE_NAMES.includes(name)) return (await LANGUAGES[name]!()).language;
  throw new QueryError("usage", `unknown language "${name}"`, { hint: `use ${LANGUAGE_NAMES.join(", ")}` });
}
