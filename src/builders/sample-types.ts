/** The text of TypeScript types that are inferred from JSON samples, for `generateTypes`. */
import { limitError } from "../core/limits.js";
import { isIdentifier, literalCode } from "./code.js";

/** Stands in a sample for a value whose type is known by name, such as a reference to another interface. */
export class KnownType {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** An object that has more distinct keys than this, each in few samples, is a dictionary and not a record. */
const MOST_KEYS = 200;
const PRIMITIVES = ["string", "number", "bigint", "boolean"];

/** All that was seen at one place of the samples. Samples are added one by one, and none is kept. */
export class SampleType {
  private readonly names = new Set<string>();
  private readonly members = new Map<string, SampleType>();
  private items: SampleType | undefined;
  private values = 0;
  private objects = 0;

  add(sample: unknown, maxDepth = 200, depth = 0): void {
    if (sample === undefined) return;
    this.values++;
    if (sample === null) this.names.add("null");
    else if (sample instanceof KnownType) this.names.add(sample.text);
    else if (typeof sample !== "object") this.names.add(PRIMITIVES.includes(typeof sample) ? typeof sample : "unknown");
    else if (depth >= maxDepth) throw limitError("maxDepth", maxDepth, "a sample nests too deeply");
    else if (Array.isArray(sample)) {
      this.items ??= new SampleType();
      for (const item of sample) this.items.add(item, maxDepth, depth + 1);
    } else {
      this.objects++;
      for (const [key, value] of Object.entries(sample)) this.member(key).add(value, maxDepth, depth + 1);
    }
  }

  /** The union of what was seen. A key that some objects lack is optional, and what was never seen is `unknown`. */
  text(indent = ""): string {
    return SampleType.union([this], indent).join(" | ");
  }

  /** `export interface Name {…}` for the samples that are objects. The name comes from {@link typeNames}. */
  declaration(name: string): string {
    return `export interface ${name} ${SampleType.objectText([this], "", false)}`;
  }

  private member(key: string): SampleType {
    const member = this.members.get(key) ?? new SampleType();
    this.members.set(key, member);
    return member;
  }

  private static union(types: readonly SampleType[], indent: string): string[] {
    const names = new Set(types.flatMap((type) => [...type.names]));
    const hasNull = names.delete("null");
    const options = [...names].sort();
    if (types.some((type) => type.objects > 0)) options.push(SampleType.objectText(types, indent, true));
    const lists = types.flatMap((type) => type.items ?? []);
    if (lists.length > 0) {
      const items = SampleType.union(lists, indent);
      options.push(items.length > 1 ? `(${items.join(" | ")})[]` : `${items[0]}[]`);
    }
    if (hasNull) options.push("null");
    return options.length === 0 || names.has("unknown") ? ["unknown"] : options;
  }

  private static objectText(types: readonly SampleType[], indent: string, mayBeDictionary: boolean): string {
    const inner = `${indent}  `;
    const objects = types.reduce((sum, type) => sum + type.objects, 0);
    const byKey = new Map<string, SampleType[]>();
    for (const [key, member] of types.flatMap((type) => [...type.members])) {
      if (!byKey.get(key)?.push(member)) byKey.set(key, [member]);
    }
    const seen = (members: readonly SampleType[]): number => members.reduce((sum, member) => sum + member.values, 0);
    const all = [...byKey.values()].flat();
    const isDictionary = mayBeDictionary && byKey.size > MOST_KEYS && seen(all) * 10 < byKey.size * objects;
    if (isDictionary || byKey.size === 0) return `{ [key: string]: ${SampleType.union(all, indent).join(" | ")} }`;
    const lines = Array.from(byKey, ([key, members]) => {
      const name = (isIdentifier(key) ? key : literalCode(key)) + (seen(members) < objects ? "?" : "");
      return `${inner}${name}: ${SampleType.union(members, inner).join(" | ")};\n`;
    });
    return `{\n${lines.join("")}${indent}}`;
  }
}

/** Global types that an interface of the same name would hide from the module or its readers. */
const GLOBALS = "Array Boolean Date Error Function Map Number Object Partial Promise Record Set String Symbol";

/**
 * Gives each name in the data a distinct name for a type, in PascalCase: `"data elements"` is `DataElements`. `taken`
 * are the names that the module uses for something else.
 */
export function typeNames(taken: readonly string[] = []): (name: string) => string {
  const used = new Set([...GLOBALS.split(" "), ...taken]);
  const given = new Map<string, string>();
  const lastSuffix = new Map<string, number>();
  const invent = (name: string): string => {
    const words =
      name
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .match(/[A-Za-z\d]+/g) ?? [];
    const stem = words
      .map((word) => word[0]!.toUpperCase() + word.slice(1))
      .join("")
      .replace(/^(?=\d|$)/, "Type");
    let suffix = lastSuffix.get(stem) ?? 1;
    let candidate = stem;
    while (used.has(candidate)) candidate = `${stem}${++suffix}`;
    lastSuffix.set(stem, suffix);
    used.add(candidate);
    given.set(name, candidate);
    return candidate;
  };
  return (name) => given.get(name) ?? invent(name);
}
