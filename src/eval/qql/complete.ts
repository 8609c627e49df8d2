import { RESERVED } from "../../ast/qql/words.js";
import { printMember, printName } from "../../canonical/qql/print.js";
import type { Completions } from "../../core/editor.js";
import { matching, optionsOf, type Typing } from "../complete.js";
import { Library, signatureOf } from "./bind/library.js";
import { namesIn } from "./bind/names.js";
import type { Catalog, Class } from "./catalog.js";

/** Unfinished text does not parse, so the class at the cursor is followed through its tokens. */
function classesAt(
  before: readonly string[],
  catalog: Catalog | undefined,
): { scope: Class | undefined; last: Class | undefined; depth: number } {
  const open: (Class | undefined)[] = [];
  let last: Class | undefined;
  for (const [i, token] of before.entries()) {
    const word = token.toLowerCase().replace(/^@/, "");
    const previous = before[i - 1]?.toLowerCase();
    const member = (previous === "." ? last : open.at(-1))?.members.get(word);
    if (word === "{") open.push(last ?? open.at(-1));
    if (word === "}") last = open.pop();
    else if (open.length === 0 || previous === "class") last = catalog?.classes.get(word);
    else if (member) last = member.kind === "property" ? undefined : member.target;
    else if (word === "predecessor") last = open.at(-2);
    else if (word === "current" || word === "objects") last = open.at(-1);
    else if (word !== "." && word !== "first" && word !== "last") last = undefined;
  }
  return { scope: open.at(-1), last, depth: open.length };
}

export function completeAt(text: string, typing: Typing, catalog: Catalog | undefined): Completions {
  const { scope, last, depth } = classesAt(typing.before, catalog);
  const previous = typing.before.at(-1)?.toLowerCase();
  if (depth === 0 || previous === "class")
    return matching(
      typing,
      optionsOf("name", namesIn(catalog?.classes), printName),
      optionsOf("keyword", ["group", "dynamic"]),
    );
  const functions = new Library().overloads.map((overload) => ({
    label: overload.name,
    text: overload.name,
    kind: "function" as const,
    detail: signatureOf(overload),
  }));
  if (previous === ".") return matching(typing, optionsOf("name", namesIn(last?.members), printMember), functions);
  const variables = Array.from(text.matchAll(/\b(\w+)\s*:=/g), ([, name]) => name!);
  const names = [...namesIn(scope?.members), ...namesIn(scope?.loadgroups).filter((name) => name !== "default")];
  return matching(
    typing,
    optionsOf("name", names, printName),
    optionsOf("variable", variables, printName),
    optionsOf("keyword", RESERVED),
    functions,
  );
}
