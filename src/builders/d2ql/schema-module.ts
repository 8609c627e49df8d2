import { isName } from "../../ast/d2ql/vocabulary.js";
import { getOwn, isObject } from "../../core/json.js";
import type { Description, PropertySchema, TypeSchema } from "../../types/d2ql/description.js";
import { constantNames, isIdentifier, literalCode } from "../code.js";
import { SampleType, typeNames } from "../sample-types.js";

const PRIMITIVES = {
  INTEGER: "number",
  NUMBER: "number",
  BOOLEAN: "boolean",
  COMPLEX: "Json",
  REFERENCE: "Json",
  COLLECTION: "Json",
};

/** A module with a type and a root for each resource. */
export function schemaModule(description: Description): string {
  const typeName = typeNames(["Json", "Pipeline"]);
  const constantName = constantNames(["resource", "Json", "Pipeline"]);
  const declarations: string[] = [];
  const roots = new Map<string, string>();
  if ("samples" in description) {
    for (const [name, rows] of description.samples) {
      const type = new SampleType();
      for (const row of rows) type.add(row);
      const isRecord = rows.length > 0 && rows.every(isObject);
      declarations.push(isRecord ? type.declaration(typeName(name)) : `export type ${typeName(name)} = Json;`);
      roots.set(name, typeName(name));
    }
  } else {
    const types = new Set(description.schemas.values());
    for (const type of types) {
      for (const { target } of type.properties.values()) if (target) types.add(target);
      declarations.push(interfaceOf(type, typeName));
    }
    for (const [name, type] of description.schemas) roots.set(name, typeName(type.name));
  }
  const constants = [...roots]
    .filter(([name]) => isName(name))
    .map(([name, type]) => `export const ${constantName(name)}: Pipeline<${type}> = resource(${literalCode(name)});`);
  const imports = `import { ${declarations.some((text) => /\bJson\b/.test(text)) ? "type Json, " : ""}type Pipeline, resource } from "querent/d2ql";`;
  return `${[imports, ...declarations, constants.join("\n")].join("\n\n")}\n`;
}

/** A server leaves out what is null, so only `id` is sure to be there. */
function interfaceOf({ name, properties }: TypeSchema, typeName: (name: string) => string): string {
  const typeOf = ({ kind, constants, target }: PropertySchema): string => {
    if (target) return typeName(target.name);
    return constants?.length ? `(${constants.map(literalCode).join(" | ")})` : (getOwn(PRIMITIVES, kind) ?? "string");
  };
  const lines = Array.from(properties, ([key, property]) => {
    const type = property.isCollection ? `${typeOf(property)}[]` : typeOf(property).replace(/^\((.*)\)$/s, "$1");
    return `  ${isIdentifier(key) ? key : literalCode(key)}${key === "id" ? "" : "?"}: ${type};\n`;
  });
  return `export interface ${typeName(name)} {\n${lines.join("")}}`;
}
