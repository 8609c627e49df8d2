/** The tests that every language has, since they state what the languages share. */

import { readFileSync } from "node:fs";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import type { QueryError, Result, ResultAsync } from "../../src/shared.js";
import { compile } from "./compile.js";
import { type FuzzTarget, fuzz } from "./fuzz.js";
import { brokenLaw, runBuilderCode } from "./laws.js";
import { must, refusal } from "./results.js";

interface Stored {
  readonly text: string;
  readonly ast: unknown;
}

/** `name` is that of the entry point, and of the files in tests/stored. */
export function testSharedRules<Ast>(target: FuzzTarget<Ast>): void {
  const { name, api, corpus, generated } = target;

  test.each(corpus)("obeys the laws and runs: %s", (text) => {
    const ast = must(api.parse(text));
    expect(brokenLaw(api, ast)).toBeUndefined();
    must(target.run(ast, {}));
  });

  test("generated queries obey the laws", () => {
    fc.assert(
      fc.property(generated, (ast) => {
        expect(brokenLaw(api, ast)).toBeUndefined();
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test("fuzzing finds no fault", () => {
    const { faults, evaluated } = fuzz(target, 3000, 7);
    expect(faults).toEqual([]);
    expect(evaluated).toBeGreaterThan(100);
  });

  test("builder code passes the strict compiler", () => {
    const code = corpus.map((text) => `${api.toBuilderCode(must(api.parse(text)))};`).join("\n");
    const used = Object.keys(api).filter((key) => code.includes(key));
    expect(compile({ "code.ts": `import { ${used.join()} } from "querent/${name}";\n${code}` }).errors).toEqual([]);
  });

  test("what was stored with a release still opens", () => {
    const samples: Stored[] = JSON.parse(readFileSync(`tests/stored/${name}.json`, "utf8"));
    expect(samples.length).toBeGreaterThan(0);
    for (const { text, ast } of samples) expect(must(api.fromJson(ast))).toEqual(must(api.parse(text)));
  });

  test("a stored AST of the wrong shape is refused", () => {
    const ast = JSON.parse(JSON.stringify(must(api.parse(corpus[0]!))));
    for (const value of [null, corpus[0], { type: ast.type }, { ...ast, extra: 1 }]) {
      expect(refusal(api.fromJson(value)).code).toBe("syntax");
    }
  });

  test("text past 1 MiB is refused", () => {
    expect(refusal(api.parse(corpus[0] + " ".repeat(2 ** 20))).message).toContain("limits.maxQueryLength");
  });

  test("a run that is cancelled does not start", () => {
    expect(refusal(target.run(must(api.parse(corpus[0]!)), { signal: AbortSignal.abort() })).code).toBe("aborted");
  });
}

/** Tests that each mistake fails to compile, with an error that names it. */
export function testMistakes(setup: string, mistakes: readonly (readonly [code: string, error: string])[]): void {
  test("the compiler names each likely mistake", () => {
    const lines = mistakes.map(([code]) => `${code};`).join("\n");
    const { errors } = compile({ "setup.ts": setup, "mistakes.ts": `${setup.replaceAll("\n", " ")}\n${lines}` });
    expect(errors.filter((error) => error.startsWith("setup"))).toEqual([]);
    for (const [i, [code, error]] of mistakes.entries()) {
      expect(errors.filter((line) => line.startsWith(`mistakes.ts:${i + 2}:`)).join("\n"), code).toContain(error);
    }
  });
}

interface Typed<Source> {
  generateTypes(source: Source): ResultAsync<string, QueryError>;
  evaluateSync(query: never, source: Source): Result<unknown, QueryError>;
}

/**
 * Tests that real results fit the types that are inferred for them. Each query is code in the scope of `imports`, which
 * may use the generated `./schema.js`; `scope` gives the same names their values.
 */
export function testResultTypes<Source>(
  name: string,
  api: Typed<Source>,
  source: Source,
  imports: string,
  scope: object,
  queries: readonly string[],
): void {
  test("real results fit their inferred types, and others do not", async () => {
    const checks = queries.map((code, i) => {
      const result = must(
        api.evaluateSync(
          runBuilderCode(
            { ...api, ...scope },
            ts.transpile(code, { target: ts.ScriptTarget.ES2022 }).replace(/^"use strict";|;\s*$/g, ""),
          ) as never,
          source,
        ),
      );
      const json = JSON.stringify(result);
      const wrong = JSON.stringify(result, (_, value) =>
        typeof value === "object" && value !== null ? value : { wrong: [] },
      );
      const type = `ValueOf<typeof q${i}>`;
      return `const q${i} = ${code};\nconst fits${i}: ${type} = ${json};\n// @ts-expect-error\nconst wrong${i}: ${type} = ${wrong};`;
    });
    const use = `import type { ValueOf } from "querent/${name}";\n${imports}\n${checks.join("\n")}`;
    expect(compile({ "schema.ts": must(await api.generateTypes(source)), "use.ts": use }).errors).toEqual([]);
  });
}
