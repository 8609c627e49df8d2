/** A query's look-ups of terminology. Their arguments are literals, so each is answered once, before any row. */
import type { Ast, Node, TerminologyNode, UriNode } from "../../ast/aql/nodes.js";
import { blame, errorAt, within } from "../../ast/spans.js";
import { walkNodes } from "../../ast/walk.js";
import { print } from "../../canonical/aql/print.js";
import { callUser } from "../../core/attempt.js";
import { checkDepth, type Json } from "../../core/json.js";
import type { Run } from "../run.js";
import type { Lookup } from "./scope.js";

/**
 * Answers a `terminology://` URI, or a `TERMINOLOGY()` call that is not for the FHIR server: with a list of codes for
 * MATCHES, or else any value. To throw, or to give `undefined`, fails the query.
 */
export type TerminologyResolver = (
  lookup: TerminologyNode | UriNode,
  signal: AbortSignal,
) => Json | undefined | PromiseLike<Json | undefined>;

/** A terminology server. */
export interface TerminologyService {
  serves(lookup: Lookup): lookup is TerminologyNode;
  ask(lookup: TerminologyNode, run: Run): Promise<Json>;
}

export interface Terminology {
  readonly service?: TerminologyService | undefined;
  readonly resolve?: TerminologyResolver | undefined;
}

/** The distinct look-ups of a query, by their text. */
export function lookupsOf(ast: Ast): Map<string, Lookup> {
  const lookups = new Map<string, Lookup>();
  const add = (lookup: Lookup): unknown => lookups.has(print(lookup)) || lookups.set(print(lookup), lookup);
  walkNodes<Node>(ast, { terminology: add, uri: add });
  return lookups;
}

const RESOLVER = "terminology.resolve";

export async function answerAll(ast: Ast, { service, resolve }: Terminology, run: Run): Promise<Map<string, Json>> {
  const answers = new Map<string, Json>();
  for (const [text, lookup] of lookupsOf(ast)) {
    try {
      const answer = service?.serves(lookup) ? service.ask(lookup, run) : askUser(lookup, resolve, run);
      answers.set(text, checked(lookup, await answer, run));
    } catch (thrown) {
      throw blame(lookup, thrown);
    }
  }
  return answers;
}

function askUser(lookup: Lookup, resolve: TerminologyResolver | undefined, run: Run): Promise<Json | undefined> {
  const answer = Promise.resolve(callUser(RESOLVER, () => resolve?.(lookup, run.signal)));
  const rethrow = (cause: unknown): never =>
    callUser(RESOLVER, () => {
      throw cause;
    });
  return run.wait(answer.catch(rethrow));
}

export function answerAllSync(ast: Ast, { service, resolve }: Terminology, run: Run): Map<string, Json> {
  const answerOf = (lookup: Lookup): Json => {
    const isRemote = service?.serves(lookup);
    const answer = isRemote ? undefined : callUser(RESOLVER, () => resolve?.(lookup, new AbortController().signal));
    if (answer instanceof Promise) answer.catch(() => undefined);
    if (!isRemote && !(answer instanceof Promise)) return checked(lookup, answer as Json | undefined, run);
    throw errorAt(lookup, "usage", "evaluateSync cannot wait for a terminology look-up", "use evaluate");
  };
  return new Map(Array.from(lookupsOf(ast), ([text, lookup]) => [text, within(lookup, () => answerOf(lookup))]));
}

function checked(lookup: Lookup, answer: Json | undefined, run: Run): Json {
  if (answer === undefined) {
    const hint = `give the option ${RESOLVER}; or, for expand, validate and subsumes in hl7.org/fhir/4.0, terminology.fhir`;
    throw errorAt(lookup, "unsupported", "nothing answers this terminology look-up", hint);
  }
  checkDepth(answer, run.limits.maxDepth, "the answer about terminology");
  return answer;
}
