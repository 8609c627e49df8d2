import type { Samples } from "../../types/jsonql/samples.js";
import { KnownType, SampleType, typeNames } from "../sample-types.js";

/** A module with an interface for each kind of object. `sample` is told what stands for a reference to a kind. */
export function schemaModule(sample: (reference: (kind: string) => KnownType) => Samples): string {
  const typeName = typeNames(["Ref"]);
  const declarations = Array.from(
    sample((kind) => new KnownType(`Ref<${typeName(kind)}>`)),
    ([kind, objects]) => {
      const type = new SampleType();
      for (const object of objects) type.add(object);
      return type.declaration(typeName(kind));
    },
  );
  const imports = declarations.some((text) => text.includes("Ref<"))
    ? ['import type { Ref } from "querent/jsonql";']
    : [];
  return `${[...imports, ...declarations].join("\n\n") || "export {};"}\n`;
}
