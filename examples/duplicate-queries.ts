/** Finds the saved queries that are one query, by their canonical text. */
import { canonical, parse } from "querent/aql";

const saved = {
  "all compositions": "SELECT c FROM COMPOSITION c",
  "by name": "SELECT c FROM COMPOSITION c ORDER BY c/name/value",
  "by name, again": "select c\nfrom COMPOSITION c\norder by c/name/value ascending -- for the ward",
};

const byText = new Map<string, string[]>();
for (const [name, text] of Object.entries(saved)) {
  const key = canonical(parse(text)._unsafeUnwrap());
  byText.set(key, [...(byText.get(key) ?? []), name]);
}
for (const [text, names] of byText) if (names.length > 1) console.log(`${names.join(" = ")}: ${text}`);
