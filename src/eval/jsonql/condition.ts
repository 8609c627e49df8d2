/** The truth of a condition, with `not` pushed inward. */
import type { ComparisonOperator } from "../../ast/jsonql/nodes.js";
import { getOwn } from "../../core/json.js";
import { compileResults } from "./expression.js";
import { COMPARISONS } from "./functions.js";
import { compileRead, type Machine, type Next } from "./machine.js";
import type { Datum } from "./source.js";
import type { OperationTerm, SetTerm, Term } from "./terms.js";
import { isList, isTrue } from "./values.js";

const isFalse = (value: Datum): boolean => !isTrue(value);

export function compileTest(term: Term, machine: Machine, isNegated = false): Next {
  if (term.type === "variable" || (term.type === "property" && term.isOptional)) return () => !isNegated;
  if (term.type === "property") {
    const read = compileRead(term, machine);
    return () => (read() === undefined) === isNegated;
  }
  if (term.type === "set") {
    const ids = machine.compileSet(term);
    return () => (ids().length === 0) === isNegated;
  }
  if (term.type !== "operation") return someChoice(term, machine, isNegated);
  const { name, operands } = term;
  if (name === "not") return compileTest(operands[0]!, machine, !isNegated);
  if (name === "and" || name === "or") {
    const tests = operands.map((operand) => compileTest(operand, machine, isNegated));
    const decisive = (name === "or") !== isNegated;
    return () => {
      machine.run.tick(tests.length);
      for (let i = 0; i < tests.length; i++) if (tests[i]!() === decisive) return decisive;
      return !decisive;
    };
  }
  return (
    againstSet(term, machine, isNegated) ??
    againstConstant(term, machine, isNegated) ??
    someChoice(term, machine, isNegated)
  );
}

function someChoice(term: Term, machine: Machine, isNegated: boolean): Next {
  const results = compileResults(term, machine, true);
  const holds = isNegated ? isFalse : isTrue;
  return () => results(holds);
}

/** The commonest test needs no choosing, unless the property is a list. */
function againstConstant(term: OperationTerm, machine: Machine, isNegated: boolean): Next | undefined {
  const [left, right] = term.operands;
  const test = getOwn(COMPARISONS, term.name as ComparisonOperator);
  if (!test || left?.type !== "property" || right?.type !== "constant") return undefined;
  const [read, general, { value }] = [compileRead(left, machine), someChoice(term, machine, isNegated), right];
  return () => {
    const stored = read();
    return stored === undefined || isList(stored) ? general() : test(stored, value) !== isNegated;
  };
}

/** `p = {…}` holds if some value of `p` is in the set, and `p != {…}` if none is. */
function againstSet({ name, operands }: OperationTerm, machine: Machine, isNegated: boolean): Next | undefined {
  const set = operands.findLast((operand): operand is SetTerm => operand.type === "set");
  if (!set || (name !== "=" && name !== "!=")) return undefined;
  const other = operands.find((operand) => operand !== set)!;
  const [ids, values] = [machine.compileSet(set), compileResults(other, machine, true)];
  const isPresent = other.type === "property" ? compileTest(other, machine) : () => values(() => true);
  let last: { readonly ids: readonly Datum[]; readonly members: ReadonlySet<Datum> } | undefined;
  return () => {
    if (!isPresent()) return false;
    const now = ids();
    if (last?.ids !== now) last = { ids: now, members: new Set(now) };
    return values((value) => last!.members.has(value)) === ((name === "=") !== isNegated);
  };
}
