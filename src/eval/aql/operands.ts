/** What is selected, compared or sorted by, as closures over the current row. */
import { match } from "ts-pattern";
import type { OperandNode, PathNode } from "../../ast/aql/nodes.js";
import type { Row } from "./expand.js";
import { compileCall, type Read } from "./functions.js";
import { type Magnitude, magnitudeOf, measureFor } from "./magnitudes.js";
import { constantOf, type Scope } from "./scope.js";
import type { PathTree } from "./tree.js";

/** A scope with a row, in which each path has its place. */
export interface RowScope extends Scope {
  readonly row: Row;
  treeOf(path: PathNode): PathTree;
}

const always = (value: unknown): Read => {
  const known = value ?? undefined;
  return () => known;
};

export function compileOperand(operand: OperandNode, scope: RowScope): Read {
  return match(operand)
    .returnType<Read>()
    .with({ type: "path" }, (path) => {
      const { row } = scope;
      const { slot } = scope.treeOf(path).routesOf(path).at(-1)!;
      return () => row[slot];
    })
    .with({ type: "call" }, (call) => {
      const operands = call.operands.map((each) => compileOperand(each, scope));
      return compileCall(call, operands, scope);
    })
    .with({ type: "terminology" }, (lookup) => always(scope.answer(lookup)))
    .with({ type: "literal" }, { type: "longNumber" }, { type: "parameter" }, { type: "relativePath" }, (constant) =>
      always(constantOf(constant, scope)),
    )
    .exhaustive();
}

export function compileMagnitude(operand: OperandNode, scope: RowScope): () => Magnitude {
  if (operand.type !== "path") {
    const read = compileOperand(operand, scope);
    return () => magnitudeOf(read());
  }
  const { row } = scope;
  const { slot, before } = scope.treeOf(operand).routesOf(operand).at(-1)!;
  const measure = measureFor(operand.steps);
  return () => {
    const value = row[slot];
    return typeof value === "number" ? value : measure(value, row[before]);
  };
}
