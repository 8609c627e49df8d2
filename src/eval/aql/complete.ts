import { attributesOf, declaredClass, familyOf, isContainer } from "../../ast/aql/classes.js";
import { CONTAINERS } from "../../ast/aql/model.js";
import { RESERVED } from "../../ast/aql/names.js";
import { AGGREGATES, SIGNATURES } from "../../ast/aql/signatures.js";
import type { Completions } from "../../core/editor.js";
import { matching, optionsOf, type Typing } from "../complete.js";
import type { Store } from "./source.js";

/** The names of the path that ends in the last token, which is a slash, without its predicates. */
function pathBefore(before: readonly string[]): string[] {
  const names: string[] = [];
  for (let i = before.length - 1; before[i] === "/"; i--) {
    i--;
    for (let depth = 0; i >= 0 && (depth > 0 || before[i] === "]"); i--)
      depth += Number(before[i] === "]") - Number(before[i] === "[");
    names.unshift(before[i] ?? "");
  }
  return names;
}

export function completeAt(text: string, typing: Typing, store: Store | undefined): Completions {
  const { before, end } = typing;
  const declared = Array.from(text.matchAll(/\b(?=(\w+)\s+(\w+))/g)).filter(
    ([, name, variable]) => isContainer(name!.toUpperCase()) && !RESERVED.has(variable!.toLowerCase()),
  );
  const variables = new Map(declared.map(([, name, variable]) => [variable!, name!.toUpperCase()]));

  // An archetype id is more than a word.
  const [, first = "", second = "", word] =
    /(\w+)(?:\s+(\w+))?\s*\[([\w.:-]*)$/.exec(text.slice(Math.max(end - 300, 0), end)) ?? [];
  const owner = [first, second].map((name) => name.toUpperCase()).find(isContainer);
  if (owner && word !== undefined) {
    const ids = familyOf(owner).flatMap((name) => [...(store?.classes.get(name)?.byId.keys() ?? [])]);
    return matching(
      { ...typing, start: end - word.length, word },
      optionsOf("string", ids),
      optionsOf("name", Object.keys(attributesOf(owner))),
    );
  }

  const last = before.at(-1)?.toLowerCase();
  if (last === "from" || last === "contains") return matching(typing, optionsOf("name", Object.keys(CONTAINERS)));
  if (last === "/") {
    const [variable = "", ...attributes] = pathBefore(before);
    const className = attributes.reduce(
      (name, attribute) => declaredClass(name, attribute) ?? "ANY",
      variables.get(variable) ?? "ANY",
    );
    return matching(typing, optionsOf("name", Object.keys(attributesOf(className))));
  }
  return matching(
    typing,
    optionsOf("variable", variables.keys()),
    optionsOf("function", [...AGGREGATES, ...Object.keys(SIGNATURES), "TERMINOLOGY"]),
    optionsOf(
      "keyword",
      Array.from(RESERVED, (keyword) => keyword.toUpperCase()),
    ),
  );
}
