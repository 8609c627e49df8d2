/** Follows the name of a source through the definitions, to where its rows come from. */
import type { Ast, Definition, PipelineNode, SourceNode, Stage } from "../../ast/d2ql/program-nodes.js";
import { errorAt } from "../../ast/spans.js";
import { QueryError } from "../../core/error.js";
import { didYouMean } from "../../core/nearest.js";
import { quoted } from "../../core/text.js";

type Definitions = ReadonlyMap<string, Definition>;

/** A pipeline whose source is no definition. */
export interface Resolved {
  readonly source: SourceNode;
  /** Those of the definitions, then its own. */
  readonly stages: readonly Stage[];
}

/** The pipeline of the program, or that of the definition which the option `define` names. */
export function chosenPipeline({ definitions, pipeline }: Ast, define: string | undefined): PipelineNode {
  const runnable = definitions.filter((definition) => definition.type === "define");
  const names = runnable.map(({ name }) => name);
  const chosen = define === undefined ? pipeline : runnable.find(({ name }) => name === define)?.body;
  if (chosen) return chosen;
  if (define === undefined) {
    const hint = names.length > 0 ? `run a definition with the option define, such as ${names.at(-1)}` : undefined;
    throw new QueryError("name", "the program has no pipeline to run", { hint });
  }
  const fault = definitions.some(({ name }) => name === define) ? "is a function, and cannot be run" : "is not defined";
  throw new QueryError("name", `${quoted(String(define))} ${fault}`, { hint: didYouMean(String(define), names) });
}

/** The body of the definition that a source names. A resource of that name comes first. */
function bodyOf(
  source: SourceNode,
  definitions: Definitions,
  bound: ReadonlySet<string> | undefined,
): PipelineNode | undefined {
  const definition =
    source.type === "namedSource" && !bound?.has(source.name) ? definitions.get(source.name) : undefined;
  return definition?.type === "define" ? definition.body : undefined;
}

/** Refuses a cycle of sources anywhere in the program, used or not. */
export function checkSources(definitions: Definitions, bound: ReadonlySet<string> | undefined): void {
  const reachedFrom = new Map<PipelineNode, Definition>();
  for (const definition of definitions.values()) {
    let body = definition.type === "define" ? definition.body : undefined;
    while (body && !reachedFrom.has(body)) {
      reachedFrom.set(body, definition);
      const { source } = body;
      body = bodyOf(source, definitions, bound);
      if (body && reachedFrom.get(body) === definition && source.type === "namedSource") {
        throw errorAt(source, "name", `${quoted(source.name)} is defined in terms of itself`);
      }
    }
  }
}

export function resolve(
  pipeline: PipelineNode,
  definitions: Definitions,
  bound: ReadonlySet<string> | undefined,
): Resolved {
  const chain: PipelineNode[] = [];
  for (let body: PipelineNode | undefined = pipeline; body; body = bodyOf(body.source, definitions, bound))
    chain.push(body);
  const { source } = chain.at(-1)!;
  if (source.type === "namedSource" && bound && !bound.has(source.name)) {
    const defined = [...definitions.values()].flatMap((each) => (each.type === "define" ? each.name : []));
    throw errorAt(
      source,
      "name",
      `unknown source ${quoted(source.name)}`,
      didYouMean(source.name, [...bound, ...defined]),
    );
  }
  return { source, stages: chain.reverse().flatMap(({ stages }) => stages) };
}
