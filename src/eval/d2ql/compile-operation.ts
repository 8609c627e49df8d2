import type { Expression, OperationNode, Operator } from "../../ast/d2ql/nodes.js";
import { bareName, literalValue, operandsOf } from "../../ast/d2ql/shapes.js";
import type { Json } from "../../core/json.js";
import { compareCodePoints } from "../../core/text.js";
import { ownKey } from "../own-key.js";
import { type Binary, hashed } from "./comparison.js";
import { type Items, isMany, isTrue, quickFieldOf } from "./items.js";
import { numeric } from "./numbers.js";
import { binary } from "./operators.js";
import type { Compiled, Frame, Scope } from "./scope.js";

type Compile = (expression: Expression, scope: Scope) => Compiled;

/** Takes in the next operand of a chain, if it is needed. */
type CompiledLink = (left: Items, focus: Items, frame: Frame) => Items;

export function compileOperation(operation: OperationNode, scope: Scope, compile: Compile): Compiled {
  const { first, rest } = operation;
  const { operator, operand } = rest[0]!;
  const isJunction = operator === "and" || operator === "or" || operator === "implies";
  if (isJunction && rest.every((link) => link.operator === operator)) {
    return junction(
      operator,
      operandsOf(operation).map((each) => compile(each, scope)),
    );
  }
  const start = compile(first, scope);
  if (rest.length === 1 && !isJunction) {
    const apply = binary(operator, operation, scope.machine);
    const quick = againstConstant(first, operator, operand, start, apply, scope);
    if (quick) return quick;
    const right = compileRight(operator, operand, scope, compile);
    return (focus, frame) => apply(start(focus, frame), right(focus, frame));
  }
  const links = rest.map(({ operator: each, operand: next }): CompiledLink => {
    const right = compileRight(each, next, scope, compile);
    // The only junction that shares a level with another operator is `or`.
    if (each === "or" || each === "and" || each === "implies") {
      return (left, focus, frame) => isTrue(left) || isTrue(right(focus, frame));
    }
    const apply = binary(each, operation, scope.machine);
    return (left, focus, frame) => apply(left, right(focus, frame));
  });
  return (focus, frame) => {
    let items = start(focus, frame);
    for (let i = 0; i < links.length; i++) items = links[i]!(items, focus, frame);
    return items;
  };
}

function compileRight(operator: Operator, operand: Expression, scope: Scope, compile: Compile): Compiled {
  const typeName = operator === "is" ? bareName(operand) : undefined;
  return typeName ? () => typeName : compile(operand, scope);
}

/** Operands are evaluated until one decides. `a implies b implies c` holds at the first of `a` and `b` that fails. */
function junction(operator: "and" | "or" | "implies", operands: Compiled[]): Compiled {
  const last = operands.pop()!;
  const decider = operator === "or";
  const decision = operator !== "and";
  return (focus, frame) => {
    for (let i = 0; i < operands.length; i++) if (isTrue(operands[i]!(focus, frame)) === decider) return decision;
    return isTrue(last(focus, frame));
  };
}

/**
 * The commonest filters compare with a constant. An item of the constant's own type is then decided in place, and a
 * plain field is read in place. All else goes to `apply`, which is the whole rule.
 */
function againstConstant(
  left: Expression,
  operator: Operator,
  right: Expression,
  evaluate: Compiled,
  apply: Binary,
  { machine, atRows }: Scope,
): Compiled | undefined {
  const { run } = machine;
  const name = atRows ? undefined : bareName(left);
  const key = name && ownKey(name);
  const read: Compiled = (focus, frame) => (key ? quickFieldOf(focus, key, run) : evaluate(focus, frame));

  const members = operator === "in" && right.type === "array" ? right.elements.map(literalValue) : [undefined];
  if (!members.includes(undefined)) {
    const has = hashed(members as Json[], machine);
    return (focus, frame) => {
      const items = read(focus, frame);
      return items === null ? null : isMany(items) ? items.some(has) : has(items);
    };
  }

  const constant = literalValue(right);
  if (constant === undefined || constant === null) return undefined;
  if (operator === "=" || operator === "!=") {
    const wanted = operator === "=";
    return (focus, frame) => {
      const items = read(focus, frame);
      if (items === constant) return wanted;
      return isLike(items, constant) ? !wanted : apply(items, constant);
    };
  }
  if (typeof constant === "string" && (operator === "~" || operator === "!~")) {
    const [part, wanted] = [constant.toLowerCase(), operator === "~"];
    return (focus, frame) => {
      const items = read(focus, frame);
      if (typeof items !== "string") return apply(items, constant);
      run.tick(items.length >>> 4);
      return items.toLowerCase().includes(part) === wanted;
    };
  }
  if (!/^[<>]/.test(operator)) return undefined;
  const [below, at, above] = [operator.startsWith("<"), operator.endsWith("="), operator.startsWith(">")];
  if (typeof constant === "number") {
    return (focus, frame) => {
      const items = read(focus, frame);
      if (typeof items !== "number") return apply(items, constant);
      return items < constant ? below : items > constant ? above : at;
    };
  }
  if (typeof constant !== "string" || numeric(constant) !== undefined) return undefined;
  return (focus, frame) => {
    const items = read(focus, frame);
    if (typeof items !== "string") return apply(items, constant);
    const difference = compareCodePoints(items, constant);
    return difference < 0 ? below : difference > 0 ? above : at;
  };
}

/** Whether two values are of one primitive type, and so are equal only if they are identical. */
function isLike(items: Items, constant: string | number | boolean): boolean {
  if (typeof constant === "string") return typeof items === "string";
  return typeof constant === "number" ? typeof items === "number" : typeof items === "boolean";
}
