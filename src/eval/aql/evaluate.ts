import type { Ast } from "../../ast/aql/nodes.js";
import { print } from "../../canonical/aql/print.js";
import { QueryError } from "../../core/error.js";
import type { Json } from "../../core/json.js";
import type { Run } from "../run.js";
import { readFunctions } from "./functions.js";
import { resultOf, type Value } from "./json.js";
import { compileQuery } from "./machine.js";
import { readParameters, type Scope, type UserFunction } from "./scope.js";
import { backendOf, type Source } from "./source.js";
import { answerAll, answerAllSync, type Terminology } from "./terminology.js";

/** What the host gives a run beside the options that every language has. */
export interface Host {
  readonly functions?: Readonly<Record<string, UserFunction>> | undefined;
  readonly terminology: Terminology;
}

function scopeOf(parameters: Scope["parameters"], answers: ReadonlyMap<string, Json>, host: Host, run: Run): Scope {
  return { run, parameters, functions: readFunctions(host.functions), answer: (lookup) => answers.get(print(lookup))! };
}

export async function evaluateQuery(ast: Ast, source: Source, host: Host, run: Run): Promise<Value> {
  const backend = backendOf(source);
  const parameters = readParameters(ast, run);
  if (backend.kind === "server") return resultOf(ast, await backend.rows(ast, parameters, run));
  const answers = await answerAll(ast, host.terminology, run);
  const { parts, finish } = compileQuery(ast, backend, scopeOf(parameters, answers, host, run));
  for (const part of parts) {
    if (part()) break;
    await run.breathe();
  }
  return resultOf(ast, finish());
}

export function evaluateQuerySync(ast: Ast, source: Source, host: Host, run: Run): Value {
  const backend = backendOf(source);
  if (backend.kind === "server") {
    throw new QueryError("usage", "evaluateSync cannot wait for a server", { hint: "use evaluate" });
  }
  const parameters = readParameters(ast, run);
  const answers = answerAllSync(ast, host.terminology, run);
  const { parts, finish } = compileQuery(ast, backend, scopeOf(parameters, answers, host, run));
  parts.some((part) => part());
  return resultOf(ast, finish());
}
