import { DATA_TYPES } from "../../ast/aql/data-types.js";
import type { Archetype, Leaf } from "../../types/aql/archetypes.js";
import { constantNames, literalCode } from "../code.js";
import { stepsCode } from "./code.js";

/** `Mean arterial pressure` is `meanArterialPressure`. */
function camelCase(name: string, otherwise: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [otherwise];
  return words.map((word, i) => (i === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join("");
}

function narrowing({ classes }: Leaf): string {
  const [only, second] = new Set(
    Array.from(classes, (name) => (classes.has("DV_TEXT") && name === "DV_CODED_TEXT" ? "DV_TEXT" : name)),
  );
  return second === undefined && Object.hasOwn(DATA_TYPES, only as string) ? `.as(${literalCode(only as string)})` : "";
}

/** A module with a function for each archetype, which gives its paths by name. */
export function schemaModule(archetypes: readonly Archetype[]): string {
  const functionName = constantNames([]);
  const functions = archetypes.map(({ id, className, leaves }) => {
    const name = functionName(camelCase(id.replace(/^(.*::)?[^.]*\.|\.v\d.*$/g, ""), "archetype"));
    const key = constantNames([]);
    const lines = Array.from(leaves.values(), (leaf) => {
      const { code } = stepsCode({ code: "node", className }, leaf.steps);
      return `    ${key(camelCase(leaf.name, "element"))}: ${code}${narrowing(leaf)},\n`;
    });
    const parameter = `${lines.length > 0 ? "" : "_"}node: Path<${literalCode(className)}>`;
    return `export function ${name}(${parameter}) {\n  return {\n${lines.join("")}  };\n}\n${name}.archetypeId = ${literalCode(id)};\n`;
  });
  return ['import type { Path } from "querent/aql";\n', ...functions].join("\n");
}
