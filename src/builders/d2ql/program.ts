import { checkProgram } from "../../ast/d2ql/check.js";
import type { Expression, ObjectNode } from "../../ast/d2ql/nodes.js";
import * as make from "../../ast/d2ql/program-constructors.js";
import type { Ast, Definition, PipelineNode, SinkFormat, Stage } from "../../ast/d2ql/program-nodes.js";
import { checkHeight } from "../../ast/walk.js";
import { printProgram } from "../../canonical/d2ql/print.js";
import { QueryError } from "../../core/error.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";
import type { AnyExpr } from "../../types/d2ql/expression.js";
import { applied, bodyOf, expressionOn, type Focus, Labelled, param } from "./expression.js";

/** The one builder behind `Pipeline` and `Library`. The static checks run when the AST is asked for. */
export class ProgramBuilder {
  readonly #definitions: readonly Definition[];
  readonly #pipeline: PipelineNode | undefined;
  #ast: Ast | undefined;

  constructor(definitions: readonly Definition[], pipeline?: PipelineNode) {
    this.#definitions = definitions;
    this.#pipeline = pipeline;
  }

  get ast(): Ast {
    if (!this.#ast) {
      const { maxDepth } = DEFAULT_LIMITS;
      const ast = make.program(this.#definitions, this.#pipeline);
      checkHeight(ast, maxDepth);
      this.#ast = checkProgram(ast, { maxDepth });
    }
    return this.#ast;
  }

  toString(): string {
    return printProgram(this.ast);
  }

  pipe<Next>(steps: (query: this) => Next): Next {
    return steps(this);
  }

  where(test: unknown): ProgramBuilder {
    return this.#then(make.where(bodyOf(test, "this")));
  }

  select(...columns: unknown[]): ProgramBuilder {
    return this.#then(make.select(columns.map(labelled).map(({ value, alias }) => make.column(value, alias))));
  }

  transform(body: unknown): ProgramBuilder {
    return this.#then(make.transform(bodyOf(body, "this")));
  }

  order(...keys: unknown[]): ProgramBuilder {
    return this.#then(
      make.order(keys.map(labelled).map(({ value, direction = "asc" }) => make.orderKey(value, direction))),
    );
  }

  limit(count: number): ProgramBuilder {
    return this.#then(make.paging("limit", count));
  }

  skip(count: number): ProgramBuilder {
    return this.#then(make.paging("skip", count));
  }

  count(): ProgramBuilder {
    return this.#then(make.count());
  }

  groupBy(key: unknown, fields: unknown): ProgramBuilder {
    return this.#then(make.group(labelled(key).value, objectOf(fields)));
  }

  fold(fields: unknown): ProgramBuilder {
    return this.#then(make.fold(objectOf(fields, "rows")));
  }

  toFile(path: string, format?: SinkFormat): ProgramBuilder {
    const { source, stages } = this.#own();
    return new ProgramBuilder(this.#definitions, make.pipeline(source, stages, make.sink(path, format)));
  }

  toStdout(format?: SinkFormat): ProgramBuilder {
    return this.toFile(undefined as never, format);
  }

  define(name: string, body: unknown): ProgramBuilder {
    if (body instanceof ProgramBuilder) return this.#with([...body.#definitions, make.define(name, body.#own())]);
    return this.#with([make.define(name, make.pipeline(make.expressionSource(bodyOf(body)), []))]);
  }

  defineFunction(name: string, parameters: readonly string[], body: unknown): ProgramBuilder {
    return this.#with([make.defineFunction(name, parameters, bodyOf(body, undefined, ...parameters.map(param)))]);
  }

  query(pipeline: ProgramBuilder): ProgramBuilder {
    return new ProgramBuilder([...this.#definitions, ...pipeline.#definitions], pipeline.#own());
  }

  #with(definitions: readonly Definition[]): ProgramBuilder {
    return new ProgramBuilder([...this.#definitions, ...definitions], this.#pipeline);
  }

  #then(stage: Stage): ProgramBuilder {
    const { source, stages, sink } = this.#own();
    return new ProgramBuilder(this.#definitions, make.pipeline(source, [...stages, stage], sink));
  }

  #own(): PipelineNode {
    if (this.#pipeline) return this.#pipeline;
    throw new QueryError("usage", "this program has only definitions", { hint: "give it a pipeline with query(…)" });
  }
}

/** A column or a key, which may be given as the name of a field. */
function labelled(spec: unknown): Labelled["label"] & { readonly value: Expression } {
  const focus: Focus = { variable: "this" };
  const given = applied(focus, typeof spec === "string" ? (row: AnyExpr) => row[spec] : spec);
  const { operand, label } = given instanceof Labelled ? given : { operand: given, label: {} };
  const value = expressionOn(focus, operand);
  return { ...label, value };
}

export function objectOf(fields: unknown, variable?: Focus["variable"]): ObjectNode {
  const object = bodyOf(fields, variable);
  if (object.type === "object") return object;
  throw new QueryError("usage", "expected an object, such as { n: rows.count() }");
}
