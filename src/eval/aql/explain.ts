import type { Ast, ClassNode, ContainmentNode, Node } from "../../ast/aql/nodes.js";
import { pathsOf } from "../../ast/aql/parts.js";
import { print, printClass } from "../../canonical/aql/print.js";
import { type Plan, type PlanStep, plan } from "../plan.js";
import type { Run } from "../run.js";
import { indexLists } from "./candidates.js";
import { seesHistory, staysInArchetype } from "./containment.js";
import type { Host } from "./evaluate.js";
import { readFunctions } from "./functions.js";
import { compileQuery, earlyConditions } from "./machine.js";
import { isOneGroup } from "./output.js";
import { readParameters, type Scope } from "./scope.js";
import { backendOf, type Source, type Store } from "./source.js";
import { lookupsOf } from "./terminology.js";

const local = (text: string, reason?: string): PlanStep => ({ kind: "local", text, ...(reason && { reason }) });
const listed = (nodes: readonly Node[]): string => nodes.map(print).join(", ");

/** The plan of a query. It reads no record and sends no request, but refuses what `evaluate` would before any row. */
export function explainQuery(ast: Ast, source: Source, host: Host, run: Run): Plan {
  const backend = backendOf(source);
  const parameters = readParameters(ast, run);
  if (backend.kind === "server") return plan(backend.steps(ast));
  const scope: Scope = { run, parameters, functions: readFunctions(host.functions), answer: () => [] };
  compileQuery(ast, backend, scope);
  const lookups = Array.from(lookupsOf(ast), ([text, lookup]): PlanStep => {
    const asked = host.terminology.service?.serves(lookup) ? "the FHIR server" : "terminology.resolve";
    return { kind: "read", text, reason: `asked of ${asked}, once` };
  });
  return plan([...lookups, fromStep(ast, backend, scope), ...rowSteps(ast), ...outputSteps(ast)]);
}

function fromStep(ast: Ast, store: Store, scope: Scope): PlanStep {
  const early = earlyConditions(ast);
  const stepOf = (from: ContainmentNode, parent: ClassNode | undefined): PlanStep => {
    if (from.type !== "class") {
      return {
        ...local(`${from.type.toUpperCase()} of`),
        steps: from.operands.map((operand) => stepOf(operand, parent)),
      };
    }
    const count = indexLists(from, store, scope).reduce((sum, list) => sum + list.length, 0);
    const reasons = [
      `${count} in the index`,
      seesHistory(from) && "among all versions",
      staysInArchetype(from, parent, scope) && "within the parent's archetype",
    ];
    const guards = (early.get(from) ?? []).map((each) => local(`WHERE ${print(each)}`, "tried early"));
    const inner = from.contains ? [stepOf(from.contains, from)] : [];
    return {
      kind: "read",
      text: printClass(from),
      reason: reasons.filter(Boolean).join(", "),
      steps: guards.concat(from.negated ? { ...local("NOT CONTAINS"), steps: inner } : inner),
    };
  };
  return stepOf(ast.from, undefined);
}

function rowSteps({ columns, where, orderBy = [] }: Ast): PlanStep[] {
  const paths = [...new Set(pathsOf([...columns, where, ...orderBy], false).map(print))].sort();
  const rows = local(["rows from the paths", ...paths].join("\n  "), "paths through one list stay on one item");
  return [...(paths.length > 0 ? [rows] : []), ...(where ? [local(`WHERE ${print(where)}`)] : [])];
}

function outputSteps({ columns, distinct, orderBy, top, backward, limit, offset }: Ast): PlanStep[] {
  const keys = columns.map(({ value }) => value).filter(({ type }) => type !== "aggregate");
  const count = limit ?? top;
  const kept = backward ? `keep the last ${count}` : `keep ${count}${offset ? ` after the first ${offset}` : ""}`;
  const stopsEarly = !orderBy && !backward && keys.length === columns.length;
  return [
    keys.length < columns.length && local(isOneGroup(columns) ? "aggregate all rows" : `group by ${listed(keys)}`),
    orderBy &&
      local(`ORDER BY ${listed(orderBy)}`, count === undefined ? undefined : "only the rows to keep are sorted"),
    local(`SELECT ${distinct ? "DISTINCT " : ""}${listed(columns)}`),
    count !== undefined && local(kept, stopsEarly ? "reading stops there" : undefined),
  ].filter((step) => typeof step === "object");
}
