import { SIGNATURES } from "../../ast/d2ql/functions.js";
import { isName, isWord, SINK_FORMATS } from "../../ast/d2ql/vocabulary.js";
import type { Completions } from "../../core/editor.js";
import { isObject } from "../../core/json.js";
import type { Description, TypeSchema } from "../../types/d2ql/description.js";
import { matching, optionsOf, type Typing } from "../complete.js";

const STAGES = ["where", "select", "transform", "order", "limit", "skip", "count", "group by", "fold"];
const WORDS = "and or xor implies in is contains like div mod as asc desc true false null".split(" ");

/** The fields at the end of a path from the rows of some resources. */
function fieldsOf(
  description: Description | undefined,
  isUsed: (name: string) => boolean,
  path: readonly string[],
): string[] {
  if (!description) return [];
  if ("samples" in description) {
    const rows: unknown[] = [...description.samples].flatMap(([name, samples]) => (isUsed(name) ? samples : []));
    const items = path.reduce((found, name) => found.filter(isObject).flatMap((item) => item[name]), rows);
    return items.filter(isObject).flatMap(Object.keys);
  }
  const types = [...description.schemas].flatMap(([name, type]): TypeSchema[] => (isUsed(name) ? [type] : []));
  return path
    .reduce((found, name) => found.flatMap(({ properties }) => properties.get(name)?.target ?? []), types)
    .flatMap(({ properties }) => [...properties.keys()]);
}

/** A lone expression has no stages or sources, and its input is the one resource described. */
export function completeAt(typing: Typing, description: Description | undefined, isLone: boolean): Completions {
  const { before, word } = typing;
  const last = before.at(-1);
  const defined = before.filter((_, i) => before[i - 1] === "define" && before[i] !== "function");
  if (word.startsWith("$"))
    return matching(
      typing,
      optionsOf(
        "variable",
        ["this", "index", "rows", ...defined].map((name) => `$${name}`),
      ),
    );
  if (last === "|") return matching(typing, optionsOf("keyword", STAGES));
  if (last === ">>") return matching(typing, optionsOf("keyword", ["stdout", ...SINK_FORMATS]));

  const path: string[] = [];
  for (let i = before.length - 1; before[i] === "."; i -= 2) path.unshift(before[i - 1] ?? "");
  const fields = fieldsOf(
    description,
    (name) => isLone || before.includes(name),
    path.filter((name) => !name.startsWith("$")),
  );
  const functions = optionsOf("function", Object.keys(SIGNATURES));
  if (last === ".") return matching(typing, optionsOf("name", fields.filter(isWord)), functions);

  const isAtSource = !isLone && (last === undefined || before.at(-3) === "define");
  if (!isAtSource)
    return matching(typing, optionsOf("name", fields.filter(isName)), functions, optionsOf("keyword", WORDS));
  const resources = description
    ? [...("samples" in description ? description.samples : description.schemas).keys()]
    : [];
  return matching(
    typing,
    optionsOf("name", [...resources.filter(isName), ...defined]),
    optionsOf("keyword", ["define", "read", "analytics", "dataValues"]),
  );
}
