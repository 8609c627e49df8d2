import { ifMissingLiteral, operation, plainOperator, wholeQuery } from "../../ast/daf/constructors.js";
import type { Ast, Comparison, MaskNode, OperationNode, Operator } from "../../ast/daf/nodes.js";
import { familyOf } from "../../ast/daf/operations.js";
import { literalText } from "../../ast/daf/values.js";
import { printOperators } from "../../canonical/daf/print.js";
import { QueryError } from "../../core/error.js";
import type { Eltwise, Reduction } from "../../types/daf/dtypes.js";

/**
 * The one builder behind all the states of types/daf: a list of operators that shares its start with the builder that
 * it came from, so that a call takes constant time. The grammar is checked when the AST is asked for.
 */
export class Chain {
  readonly #before: Chain | undefined;
  readonly #added: readonly Operator[];
  #ast: Ast | undefined;

  constructor(added: readonly Operator[] = [], before?: Chain) {
    this.#added = added;
    this.#before = before;
  }

  get ast(): Ast {
    this.#ast ??= wholeQuery(this.#operators());
    return this.#ast;
  }

  toString(): string {
    return printOperators(this.#operators());
  }

  pipe<Next>(steps: (query: this) => Next): Next {
    return steps(this);
  }

  names(): Chain {
    return this.#plain({ type: "names", of: this.#operators().length === 1 ? "vectors" : "matrices" });
  }

  axis(name: string): Chain {
    return this.#plain({ type: "axis", name: checkedName(name) });
  }

  lookupScalar(name: string): Chain {
    return this.#plain({ type: "lookupScalar", name: checkedName(name) });
  }

  lookupVector(name: string): Chain {
    return this.#plain({ type: "lookupVector", name: checkedName(name) });
  }

  lookupMatrix(name: string): Chain {
    return this.#plain({ type: "lookupMatrix", name: checkedName(name) });
  }

  groupBy(name: string): Chain {
    return this.#plain({ type: "groupBy", name: checkedName(name) });
  }

  groupRowsBy(name: string): Chain {
    return this.#plain({ type: "groupRowsBy", name: checkedName(name) });
  }

  groupColumnsBy(name: string): Chain {
    return this.#plain({ type: "groupColumnsBy", name: checkedName(name) });
  }

  countBy(name: string): Chain {
    return this.#plain({ type: "countBy", name: checkedName(name) });
  }

  asAxis(name?: string): Chain {
    return this.#plain(name === undefined ? { type: "asAxis" } : { type: "asAxis", name: checkedName(name) });
  }

  squareColumnIs(entry: unknown): Chain {
    return this.#plain({ type: "squareColumnIs", value: literalText(entry) });
  }

  squareRowIs(entry: unknown): Chain {
    return this.#plain({ type: "squareRowIs", value: literalText(entry) });
  }

  beginMask(name: string): Chain {
    return this.#term("beginMask", name, false);
  }

  beginNegatedMask(name: string): Chain {
    return this.#term("beginMask", name, true);
  }

  andMask(name: string): Chain {
    return this.#term("andMask", name, false);
  }

  andNegatedMask(name: string): Chain {
    return this.#term("andMask", name, true);
  }

  orMask(name: string): Chain {
    return this.#term("orMask", name, false);
  }

  orNegatedMask(name: string): Chain {
    return this.#term("orMask", name, true);
  }

  xorMask(name: string): Chain {
    return this.#term("xorMask", name, false);
  }

  xorNegatedMask(name: string): Chain {
    return this.#term("xorMask", name, true);
  }

  endMask(): Chain {
    return this.#plain({ type: "endMask" });
  }

  isLess(value: unknown): Chain {
    return this.#compare("<", value);
  }

  isLessEqual(value: unknown): Chain {
    return this.#compare("<=", value);
  }

  isEqual(value: unknown): Chain {
    return this.#compare("=", value);
  }

  isNotEqual(value: unknown): Chain {
    return this.#compare("!=", value);
  }

  isGreaterEqual(value: unknown): Chain {
    return this.#compare(">=", value);
  }

  isGreater(value: unknown): Chain {
    return this.#compare(">", value);
  }

  isMatch(value: unknown): Chain {
    return this.#compare("~", value);
  }

  isNotMatch(value: unknown): Chain {
    return this.#compare("!~", value);
  }

  ifMissing(value: unknown, dtype?: string): Chain {
    return new Chain([ifMissingLiteral(value, dtype)], this);
  }

  ifNot(value?: unknown): Chain {
    return this.#plain(value === undefined ? { type: "ifNot" } : { type: "ifNot", value: literalText(value) });
  }

  eltwise(eltwise: Eltwise): Chain {
    return this.#apply("eltwise", eltwise);
  }

  reduce(reduction: Reduction): Chain {
    return this.#apply("reduce", reduction);
  }

  reduceToRow(reduction: Reduction): Chain {
    return this.#apply("reduceToRow", reduction);
  }

  reduceToColumn(reduction: Reduction): Chain {
    return this.#apply("reduceToColumn", reduction);
  }

  #plain(fields: Parameters<typeof plainOperator>[0]): Chain {
    return new Chain([plainOperator(fields)], this);
  }

  #term(type: MaskNode["type"], name: string, negated: boolean): Chain {
    return this.#plain({ type, name: checkedName(name), negated });
  }

  #compare(operator: Comparison, value: unknown): Chain {
    return this.#plain({ type: "compare", operator, value: literalText(value) });
  }

  #apply(type: OperationNode["type"], given: Eltwise | Reduction): Chain {
    if (given?.family === familyOf(type)) return new Chain([operation(type, given.name, given.parameters)], this);
    const wanted = type === "eltwise" ? "an element-wise operation, such as Log()" : "a reduction, such as Sum()";
    throw new QueryError("usage", `${type} takes ${wanted}`);
  }

  #operators(): Operator[] {
    const runs = [];
    for (let chain: Chain | undefined = this; chain; chain = chain.#before) runs.push(chain.#added);
    return runs.reverse().flat();
  }
}

function checkedName(name: string): string {
  if (typeof name !== "string") throw new QueryError("usage", `a name must be a string, not ${typeof name}`);
  return name;
}
