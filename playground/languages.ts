import type { Language } from "./language.js";

/** An entry a language. Each is loaded when it is first chosen. */
export const LANGUAGES: readonly Language[] = [
  {
    name: "daf",
    title: "Daf",
    about: "Scalars, vectors and matrices of single-cell data",
    starter: "@ ?",
    load: async () => (await import("./languages/daf.js")).api,
  },
  {
    name: "d2ql",
    title: "d2ql",
    about: "Pipelines over DHIS2 metadata and JSON",
    readsAnything: true,
    load: () => import("querent/d2ql"),
  },
  {
    name: "d2path",
    title: "d2path",
    about: "Expressions on one JSON value",
    starter: "$this",
    readsAnything: true,
    load: async () => (await import("./languages/d2path.js")).api,
  },
  {
    name: "aql",
    title: "AQL",
    about: "Health records of openEHR",
    starter: "SELECT c/name/value AS name FROM COMPOSITION c",
    load: async () => (await import("./languages/aql.js")).api,
  },
  { name: "qql", title: "QQL", about: "Classes and relations of a business model", load: () => import("querent/qql") },
  {
    name: "jsonql",
    title: "jsonQL",
    about: "Patterns over linked JSON",
    starter: "{*}",
    readsAnything: true,
    load: () => import("querent/jsonql"),
  },
];

export function languageNamed(name: string | null | undefined): Language | undefined {
  return LANGUAGES.find((language) => language.name === name);
}
