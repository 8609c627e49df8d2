import { isDeepStrictEqual } from "node:util";
import type { Result } from "neverthrow";
import type { QueryError } from "../../src/core/error.js";

/** The part of a language's module that the laws speak of. */
export interface LawfulApi<Ast> {
  parse(text: string): Result<Ast, QueryError>;
  fromJson(value: unknown): Result<Ast, QueryError>;
  canonical(query: Ast, options?: { pretty?: boolean }): string;
  equivalent(a: Ast, b: Ast): boolean;
  toBuilderCode(query: Ast): string;
}

const isDeeplyFrozen = (value: unknown): boolean =>
  typeof value !== "object" || value === null || (Object.isFrozen(value) && Object.values(value).every(isDeeplyFrozen));

/** Runs builder source with the module's exports as bare names. Those that read text are withheld. */
export function runBuilderCode(api: object, code: string): { readonly ast: unknown } {
  const names = Object.keys(api).filter((name) => !["parse", "template", "fromJson", "extend"].includes(name));
  return new Function("api", `"use strict"; const { ${names.join()} } = api; return (${code});`)(api);
}

/** The first of the laws in docs/architecture.md that an AST breaks, or undefined. */
export function brokenLaw<Ast>(api: LawfulApi<Ast>, ast: Ast): string | undefined {
  const differs = (result: Result<Ast, QueryError>): string | undefined => {
    if (result.isErr()) return `is refused: ${result.error.render()}`;
    return isDeepStrictEqual(result.value, ast) ? undefined : "gives another AST";
  };
  if (!isDeeplyFrozen(ast)) return "the AST is not deeply frozen";
  const stored = differs(api.fromJson(JSON.parse(JSON.stringify(ast))));
  if (stored) return `its JSON ${stored}`;
  for (const pretty of [false, true]) {
    const text = api.canonical(ast, { pretty });
    const printed = differs(api.parse(text));
    if (printed) return `its text ${text} ${printed}`;
  }
  if (!api.equivalent(ast, structuredClone(ast))) return "it is not equivalent to its copy";
  const code = api.toBuilderCode(ast);
  return isDeepStrictEqual(runBuilderCode(api, code).ast, ast) ? undefined : `its code ${code} builds another AST`;
}
