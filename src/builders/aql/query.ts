import * as make from "../../ast/aql/constructors.js";
import type { Ast, ClassNode, ColumnNode, ContainmentNode, Node } from "../../ast/aql/nodes.js";
import { checkHeight, walkNodes } from "../../ast/walk.js";
import { canonical, print } from "../../canonical/aql/print.js";
import { QueryError } from "../../core/error.js";
import { DEFAULT_LIMITS } from "../../core/limits.js";
import { conditionOf, narrowed, operandOf, partOf, pathOf, pathProxy } from "./expressions.js";

/** The one builder behind `Containment` and `ClassExpression`. */
export class ContainmentBuilder {
  readonly node: ContainmentNode;

  constructor(node: ContainmentNode) {
    this.node = node;
  }

  at(...given: unknown[]): ContainmentBuilder {
    return this.#change((last) => ({ predicate: narrowed(last.predicate, "at", given) }));
  }

  where(...given: unknown[]): ContainmentBuilder {
    return this.#change((last) => ({ predicate: narrowed(last.predicate, "where", given) }));
  }

  allVersions(): ContainmentBuilder {
    return this.#change(() => ({ allVersions: true }));
  }

  contains(inner: unknown): ContainmentBuilder {
    return this.#change(() => ({ contains: containmentOf(inner) }));
  }

  notContains(inner: unknown): ContainmentBuilder {
    return this.#change(() => ({ contains: containmentOf(inner), negated: true }));
  }

  and(other: unknown): ContainmentBuilder {
    return new ContainmentBuilder(make.junction("and", [this.node, containmentOf(other)]));
  }

  or(other: unknown): ContainmentBuilder {
    return new ContainmentBuilder(make.junction("or", [this.node, containmentOf(other)]));
  }

  pipe<Next>(steps: (containment: this) => Next): Next {
    return steps(this);
  }

  toString(): string {
    return print(this.node);
  }

  /** Changes the last class of the chain. */
  #change(parts: (last: ClassNode) => make.ClassParts): ContainmentBuilder {
    const changed = (from: ContainmentNode): ClassNode => {
      if (from.type !== "class") throw new QueryError("usage", "after AND or OR there is no one class to go on from");
      return make.classExpression(from.name, {
        ...from,
        ...(from.contains ? { contains: changed(from.contains) } : parts(from)),
      });
    };
    return new ContainmentBuilder(changed(this.node));
  }
}

export function containmentOf(given: unknown): ContainmentNode {
  if (given instanceof ContainmentBuilder) return given.node;
  throw new QueryError("usage", 'expected a class expression, such as COMPOSITION("c")');
}

type Callback = (variables: object) => unknown;

/** The one builder behind `From` and `Builder`. */
export class QueryBuilder {
  readonly #clauses: make.Clauses;
  readonly #variables: make.Variables;
  #ast: Ast | undefined;

  constructor(clauses: make.Clauses) {
    this.#clauses = clauses;
    this.#variables = make.variablesOf(clauses.from);
  }

  get ast(): Ast {
    this.#ast ??= this.#checked(make.select(this.#clauses));
    return this.#ast;
  }

  toString(): string {
    return canonical(this.ast);
  }

  pipe<Next>(steps: (query: this) => Next): Next {
    return steps(this);
  }

  select(columns: Callback): QueryBuilder {
    const given = this.#apply(columns);
    const pairs = Array.isArray(given)
      ? given.map((value) => [undefined, value] as const)
      : Object.entries(given as object);
    return this.#with({ columns: pairs.map(([alias, value]) => columnOf(value, alias)) });
  }

  where(condition: Callback): QueryBuilder {
    const { where } = this.#clauses;
    return this.#with({
      where: make.junction("and", [...(where ? [where] : []), conditionOf(this.#apply(condition))]),
    });
  }

  orderBy(keys: Callback): QueryBuilder {
    const added = [this.#apply(keys)].flat().map((key) => {
      const part = partOf(key);
      return part.type === "orderKey" ? part : make.orderKey(pathOf(key), false);
    });
    return this.#with({ orderBy: [...(this.#clauses.orderBy ?? []), ...added] });
  }

  distinct(): QueryBuilder {
    return this.#with({ distinct: true });
  }

  limit(count: number, offset = 0): QueryBuilder {
    return this.#with({ limit: make.rowCount(count, "LIMIT"), offset: make.rowCount(offset, "OFFSET") });
  }

  top(count: number, direction?: string): QueryBuilder {
    return this.#with({ top: make.rowCount(count, "TOP"), backward: direction === "backward" });
  }

  #with(clauses: Partial<make.Clauses>): QueryBuilder {
    return new QueryBuilder({ ...this.#clauses, ...clauses });
  }

  #apply(callback: Callback): unknown {
    const paths = Object.fromEntries(
      Array.from(this.#variables.values(), (variable) => [variable, pathProxy({ variable, steps: [] })]),
    );
    const get = (_: object, name: string | symbol): unknown => {
      const variable = typeof name === "string" ? this.#variables.get(name.toLowerCase()) : undefined;
      if (typeof name === "string" && variable === undefined) throw make.undeclared(name, this.#variables);
      return variable && paths[variable];
    };
    return callback(new Proxy(paths, { get }));
  }

  /** A path can be carried out of its callback, into a place where it means nothing. */
  #checked(ast: Ast): Ast {
    checkHeight(ast, DEFAULT_LIMITS.maxDepth);
    make.checkDeclared([...ast.columns, ast.where, ...(ast.orderBy ?? [])], this.#variables);
    walkNodes<Node>(ast, {
      relativePath(path, parent) {
        if (parent?.type === "call")
          throw new QueryError("usage", `${print(path)} belongs to a predicate, which cannot call a function`);
      },
    });
    return ast;
  }
}

export function columnOf(given: unknown, alias?: string): ColumnNode {
  const part = partOf(given);
  if (part.type === "column") return make.column(part.value, alias ?? part.alias);
  return make.column(part.type === "aggregate" ? part : operandOf(given), alias);
}
