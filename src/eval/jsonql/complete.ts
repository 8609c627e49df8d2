import { functionNames } from "../../ast/jsonql/functions.js";
import { KEYWORDS } from "../../ast/jsonql/names.js";
import { printName } from "../../canonical/jsonql/expression.js";
import type { Completions } from "../../core/editor.js";
import { matching, optionsOf, type Typing } from "../complete.js";
import type { Store } from "./source.js";

export function completeAt(text: string, typing: Typing, store: Store | undefined): Completions {
  if (text[typing.start - 1] === "?") {
    const labels = Array.from(text.matchAll(/\?([\w$]+)/g)).filter(({ index }) => index !== typing.start - 1);
    return matching(
      typing,
      optionsOf(
        "variable",
        labels.map(([, label]) => label!),
      ),
    );
  }
  const properties = optionsOf("name", store?.propertyNames() ?? [], printName);
  if (typing.before.at(-1) === ".") return matching(typing, properties, optionsOf("keyword", ["id"]));
  return matching(typing, properties, optionsOf("function", functionNames()), optionsOf("keyword", KEYWORDS));
}
