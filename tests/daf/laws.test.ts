import fc from "fast-check";
import { expect, test } from "vitest";
import * as daf from "../../src/daf.js";
import { awkwardText } from "../support/awkward.js";
import { compile } from "../support/compile.js";
import { testMistakes, testSharedRules } from "../support/language.js";
import { must } from "../support/results.js";
import { source } from "./data.js";
import { targets } from "./fuzz-targets.js";

const target = targets[0]!;
testSharedRules(target);

test("unescapeValue undoes both spellings of escapeValue", () => {
  const roundTrips = (text: string): void => {
    expect(daf.unescapeValue(daf.escapeValue(text))).toBe(text);
    expect(daf.unescapeValue(daf.escapeValue(text, { style: "backslash" }))).toBe(text);
  };
  fc.assert(fc.property(awkwardText, roundTrips), { seed: 1 });
});

test("the compiler's kind for a literal is the parser's, or the union", () => {
  const asts = [
    ...target.corpus.map((text) => must(daf.parse(text))),
    ...fc.sample(target.generated, { seed: 3, numRuns: 300 }),
  ];
  const lines = asts.map((ast, i) => `declare const k${i}: KindOfText<${JSON.stringify(daf.canonical(ast))}>;`);
  const types = compile({ "kinds.ts": `import type { KindOfText } from "querent/daf";\n${lines.join("\n")}` }).typesIn(
    "kinds.ts",
  );
  const kinds = asts.map(
    (ast) => `"${["names", "scalar", "vector", "matrix"][must(daf.queryResultDimensions(ast)) + 1]}"`,
  );
  expect(kinds.filter((kind, i) => !types[`k${i}`]!.includes(kind))).toEqual([]);
  expect(kinds.filter((kind, i) => types[`k${i}`] === kind).length).toBeGreaterThan(100);
});

test("with a generated schema, the inferred kind and dtype are those of the result", async () => {
  const queries = target.corpus.filter((text) => !text.includes("nothing")).map((text) => must(daf.parse(text)));
  const checks = queries.map((ast, i) => {
    const { kind, dtype } = must(daf.evaluateSync(ast, source)) as daf.ScalarValue;
    const real = kind === ("names" as string) ? "NamesValue" : `ValueOfKind<"${dtype}">["${kind}"]`;
    return `const q${i} = ${daf.toBuilderCode(ast)}; const v${i}: ValueOf<typeof q${i}> = {} as ${real};`;
  });
  const operations = Object.keys(daf).filter((name) => /^[A-Z]/.test(name) && !/^(Axis|Lookup|Names)/.test(name));
  const { errors } = compile({
    "schema.ts": must(await daf.generateTypes(source)),
    "use.ts": `import { type NamesValue, type ValueOf, type ValueOfKind, ${operations} } from "querent/daf";
      import { Axis, LookupMatrix, LookupScalar, LookupVector, Names } from "./schema.js";\n${checks.join("\n")}`,
  });
  expect(errors).toEqual([]);
});

test("a generated schema compiles whatever the names", async () => {
  const names = ["__proto__", "a b", '"', "*/", "\n", "1", "class"];
  const vectors = Object.fromEntries(names.map((name) => [name, { dtype: "String", values: ["x"] } as const]));
  const odd = daf.memorySource({
    axes: Object.fromEntries(names.map((name) => [name, ["x"]])),
    vectors: Object.fromEntries(names.map((name) => [name, vectors])),
  });
  expect(compile({ "schema.ts": must(await daf.generateTypes(must(odd))) }).errors).toEqual([]);
});

testMistakes(
  `import { evaluate, forSchema, Mean, type Source } from "querent/daf";
  declare const source: Source;
  const { Axis } = forSchema<{ scalars: {}; vectors: { cell: { kind: "String"; size: "Int16" } }; matrices: {} }>();`,
  [
    ['Axis("cell").lookupVector("sise")', '"sise"'],
    ['evaluate(Axis("cell").beginMask("size"), source)', "the mask is still open"],
    ['Axis("cell").lookupVector("kind").reduce(Mean())', "needs numbers"],
    ['Axis("cell").lookupVector("size").reduceToRow(Mean())', "'reduceToRow' does not exist"],
    ['Axis("cell").lookupVector("size").isMatch("a")', "a pattern needs strings"],
  ],
);
