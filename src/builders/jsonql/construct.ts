import * as make from "../../ast/jsonql/constructors.js";
import { dictionary, sort } from "../../ast/jsonql/constructs.js";
import type { Ast, Content, DictionaryNode, Expression } from "../../ast/jsonql/nodes.js";
import { canonical } from "../../canonical/jsonql/print.js";
import { QueryError } from "../../core/error.js";
import { isObject } from "../../core/json.js";
import type { NameMap } from "../../types/jsonql/construct.js";
import { expressionOf, Modified, proxyOf, withName } from "./expression.js";
import { withPublicLabels } from "./labels.js";

type Callback = (subject: unknown) => unknown;

/** The one builder behind every construct. The static checks run when the AST is asked for. */
export class ConstructBuilder extends Modified {
  readonly #draft: Ast;
  #ast: Ast | undefined;

  constructor(draft: Ast) {
    super(draft as Content);
    this.#draft = draft;
  }

  get ast(): Ast {
    this.#ast ??= withPublicLabels(this.#draft);
    return this.#ast;
  }

  override toString(): string {
    return canonical(this.ast);
  }

  pipe<Next>(steps: (query: this) => Next): Next {
    return steps(this);
  }

  as(name: string): ConstructBuilder {
    return this.#with({ label: withName(this.#draft.label, name) });
  }

  where(condition: Callback): ConstructBuilder {
    const { where } = this.#draft;
    return this.#with({
      where: make.logical("and", [...(where ? [where] : []), expressionOf(this.#apply(condition))]),
    });
  }

  groupBy(keys: Callback): ConstructBuilder {
    return this.#with({ groupBy: [...(this.#draft.groupBy ?? []), ...this.#keys(keys).map(expressionOf)] });
  }

  orderBy(keys: Callback): ConstructBuilder {
    const added = this.#keys(keys).map((key) =>
      key instanceof Modified && key.modifiers.direction
        ? sort(key.content as Expression, key.modifiers.direction)
        : sort(expressionOf(key), "asc"),
    );
    return this.#with({ orderBy: [...(this.#draft.orderBy ?? []), ...added] });
  }

  limit(limit: number): ConstructBuilder {
    return this.#with({ limit });
  }

  offset(offset: number): ConstructBuilder {
    return this.#with({ offset });
  }

  depth(depth: number): ConstructBuilder {
    return this.#with({ depth });
  }

  mergeAll(): ConstructBuilder {
    return this.#with({ mergeAll: true });
  }

  nameMap(entries: NameMap): ConstructBuilder {
    return this.#with({ nameMap: dictionaryOf(entries) });
  }

  #with(clauses: object): ConstructBuilder {
    return new ConstructBuilder({ ...this.#draft, ...clauses });
  }

  #apply(callback: Callback): unknown {
    if (typeof callback !== "function") throw new QueryError("usage", "expected a callback that takes the subject");
    return callback(proxyOf(make.variable(this.#draft.label!.split(" ")[0])));
  }

  #keys(callback: Callback): unknown[] {
    const keys = [this.#apply(callback)].flat();
    if (keys.length === 0) throw new QueryError("usage", "expected at least one key");
    return keys;
  }
}

function dictionaryOf(entries: NameMap): DictionaryNode {
  if (!isObject(entries)) throw new QueryError("usage", "a name map is an object of strings and such objects");
  return dictionary(
    Object.entries(entries).map(([key, value]) => [key, typeof value === "string" ? value : dictionaryOf(value)]),
  );
}
