import { isObject } from "../../core/json.js";
import type { Model } from "../../types/qql/model.js";
import { arrayCode, constantNames, literalCode, memberCode, objectCode } from "../code.js";

function codeOf(value: unknown): string {
  if (Array.isArray(value)) return arrayCode(value.map(codeOf));
  return isObject(value)
    ? objectCode(Object.entries(value).map(([key, each]) => [key, codeOf(each)]))
    : literalCode(value as string);
}

/** A module with the model `as const`, and a builder for each class. */
export function schemaModule(model: Model): string {
  const constantName = constantNames(["forModel", "model", "classes", "Object", "Promise"]);
  const builders = Object.keys(model.classes).map(
    (name) => `export const ${constantName(name)} = ${memberCode("classes", name)};\n`,
  );
  return `import { forModel } from "querent/qql";\n\nexport const model = ${codeOf(model)} as const;\n\nconst classes = forModel(model);\n${builders.join("")}`;
}
