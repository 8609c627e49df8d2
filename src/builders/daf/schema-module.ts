import type { Schema } from "../../types/daf/schema.js";
import { isIdentifier, literalCode } from "../code.js";

type Tree = { readonly [name: string]: Tree | string };

/** The text of a TypeScript module whose builders know a schema. */
export function schemaModule(schema: Schema): string {
  return `// Written by \`querent types daf\`. Write it again when the data changes.
import { forSchema } from "querent/daf";

export type Data = ${typeCode(schema, "")};

export const { Axis, LookupScalar, LookupVector, LookupMatrix, Names } = forSchema<Data>();
`;
}

function typeCode(tree: Tree | string, indent: string): string {
  if (typeof tree === "string") return literalCode(tree);
  const inner = `${indent}  `;
  const fields = Object.entries(tree).map(
    ([name, field]) => `${inner}${isIdentifier(name) ? name : literalCode(name)}: ${typeCode(field, inner)};\n`,
  );
  return fields.length === 0 ? "Record<never, never>" : `{\n${fields.join("")}${indent}}`;
}
