/** A bound plan as closures. Each node is matched once. */
import { match, P } from "ts-pattern";
import { setOwn } from "../../../core/json.js";
import { ownKey } from "../../own-key.js";
import type { Run } from "../../run.js";
import type { Bound, BoundOf } from "../bound.js";
import { readsOf } from "../reads.js";
import type { Store } from "../source.js";
import { innermost, type Scope, sameType, type Type } from "../types.js";
import { bareRow, Frame, Tagged } from "../values/cells.js";
import { type Conversion, converter, truthOf, widener } from "../values/convert.js";
import { type Numeric, negate } from "../values/numbers.js";
import { scalarWriter } from "../values/outside.js";
import { compileAggregate, compileTotal } from "./aggregates.js";
import {
  blaming,
  coalesce,
  compileCall,
  compileChain,
  compileFormattingGroup,
  joined,
  junction,
} from "./computations.js";
import { compileLinked, compileProperty, compileRelated } from "./data.js";
import { CONTAINER, type Compute, frameFinder, type Machine } from "./machine.js";
import { compileQuery } from "./query.js";

/** The value of a plan that reads no enclosing scope. */
export function execute(plan: Bound, run: Run, store?: Store): unknown {
  const known = new Map<Bound, { readonly here: Scope | undefined; readonly compute: Compute }>();
  const machine: Machine = {
    run,
    store,
    compile(bound, here) {
      const found = known.get(bound);
      if (found && found.here === here) return found.compute;
      run.tick();
      const compute = isFixed(bound) ? onlyOnce(compileNode(bound, here, machine)) : compileNode(bound, here, machine);
      known.set(bound, { here, compute });
      return compute;
    },
  };
  return machine.compile(plan, undefined)(new Frame(undefined, undefined, null));
}

/** Parts of the result are made anew, so that no two rows share one, and each is counted. */
function isFixed(bound: Bound): boolean {
  return bound.op !== "constant" && readsOf(bound).scopes.length === 0 && innermost(bound.type).kind !== "Output";
}

function onlyOnce(compute: Compute): Compute {
  let made: { readonly value: unknown } | undefined;
  return (frame) => {
    made ??= { value: compute(frame) };
    return made.value;
  };
}

function compileNode(bound: Bound, here: Scope | undefined, machine: Machine): Compute {
  const { run } = machine;
  const compile = (inner: Bound): Compute => machine.compile(inner, here);
  const applied = (of: Bound, change: (value: never) => unknown, toNull: unknown = null): Compute => {
    const compute = compile(of);
    return (frame) => {
      const value = compute(frame);
      return value == null ? toNull : change(value as never);
    };
  };
  const onFrame = (scope: Scope, read: Compute): Compute => {
    const find = frameFinder(scope, here);
    return scope === here ? read : (frame) => read(find(frame));
  };
  const all = (operands: readonly Bound[], finish: (values: unknown[]) => unknown): Compute => {
    const computes = operands.map(compile);
    return (frame) => finish(computes.map((compute) => compute(frame) ?? null));
  };
  return match<Bound, Compute>(bound)
    .with(
      { op: "constant" },
      ({ value }) =>
        () =>
          value,
    )
    .with({ op: "property" }, (property) => compileProperty(property, here, machine))
    .with({ op: "show" }, ({ of }) => (isShownAsIs(of) ? compile(of) : applied(of, shower(of.type, run))))
    .with({ op: "chain" }, (chain) => compileChain(chain, here, machine))
    .with({ op: "query" }, (query) => compileQuery(query, here, machine))
    .with({ op: "record" }, (record) => compileRecord(record, here, machine))
    .with(
      { op: "all" },
      ({ table }) =>
        () =>
          machine.store!.rows(table),
    )
    .with({ op: "related" }, (related) => compileRelated(related, here, machine))
    .with({ op: "linked" }, (linked) => compileLinked(linked, here, machine))
    .with({ op: "supplied" }, ({ of, read }) => applied(of, read))
    .with({ op: "row" }, ({ scope }) => onFrame(scope, ({ row }) => row))
    .with({ op: "self" }, ({ scope }) => frameFinder(scope, here))
    .with({ op: "members" }, ({ scope }) => onFrame(scope, ({ peers }) => peers!.rows))
    .with({ op: "bare" }, ({ of }) => applied(of, bareRow))
    .with({ op: "key" }, ({ value }) => compile(value))
    .with({ op: "variable" }, (variable) => compileVariable(variable, here, machine))
    .with({ op: "enter" }, ({ of, body }) => applied(of, machine.compile(body, (of.type as { via: Scope }).via)))
    .with({ op: "onMember" }, (onMember) => compileOnMember(onMember, here, machine))
    .with({ op: "aggregate" }, (aggregate) => blaming(bound, compileAggregate(aggregate, here, machine)))
    .with({ op: "total" }, (total) => blaming(bound, compileTotal(total, here, machine)))
    .with({ op: "index" }, ({ of, position }) =>
      all([of, position], ([list, at]) => (at === null ? null : ((list as unknown[] | null)?.[Number(at)] ?? null))),
    )
    .with({ op: P.union("and", "or") }, ({ op, operands }) => junction(op === "or", operands.map(compile), machine))
    .with({ op: "coalesce" }, ({ operands }) => coalesce(operands.map(compile), machine))
    .with({ op: "set" }, ({ operands }) => all(operands, (values) => counted(values, run)))
    .with({ op: "concatenate" }, ({ operands }) =>
      blaming(
        bound,
        all(operands, (texts) => joined(texts, machine)),
      ),
    )
    .with({ op: "not" }, ({ of }) => applied(of, (value: boolean) => !value, true))
    .with({ op: "isnull" }, ({ of }) => applied(of, isList, true))
    .with({ op: "empty" }, ({ of }) =>
      applied(of, (value) => isList(value) && (untagged(value) as unknown[]).length === 0, true),
    )
    .with({ op: "truth" }, ({ of }) => applied(of, truthOf(of.type), false))
    .with({ op: "negate" }, ({ of }) => applied(of, negated))
    .with({ op: "convert" }, ({ of, type }) => applied(of, converter(of.type, type)))
    .with({ op: "widen" }, ({ of, type }) => applied(of, widening(of.type, type, run)))
    .with({ op: "call" }, (call) => compileCall(call, here, machine))
    .with({ op: "formattingGroup" }, (group) => compileFormattingGroup(group, here, machine))
    .with({ op: "cases" }, (cases) => compileCases(cases, here, machine))
    .exhaustive();

  /** An object is an array too, so only the type tells. */
  function isList(value: unknown): boolean {
    return (value instanceof Tagged ? value.type : (bound as BoundOf<"bare">).of.type).kind === "List";
  }
}

const untagged = (value: unknown): unknown => (value instanceof Tagged ? value.value : value);

const negated = (value: Numeric | Tagged): unknown =>
  value instanceof Tagged ? new Tagged(value.type, negate(value.value as Numeric)) : negate(value);

const isShownAsIs = (of: Bound): boolean =>
  of.op === "property" && /Integer|Float|Text|Boolean|Binary/.test(of.type.kind);

function shower(type: Type, run: Run): Conversion {
  const write = scalarWriter(type);
  if (type.kind !== "Text" && type.kind !== "Mixed") return write;
  return (value) => {
    const shown = write(value);
    if (typeof shown === "string") run.holdText(shown.length);
    return shown;
  };
}

function counted(values: unknown[], run: Run): unknown[] {
  run.hold(CONTAINER + values.length);
  return values;
}

/** A list may hold the same list many times over, so each copy of one is counted. */
function widening(from: Type, to: Type, run: Run): Conversion {
  const widen = widener(from, to);
  const count = (value: unknown, type: Type): void => {
    if (value instanceof Tagged) count(value.value, value.type);
    else if (value != null && type.kind === "List")
      for (const item of counted(value as unknown[], run)) count(item, type.of);
  };
  return (value) => {
    count(value, from);
    return widen(value);
  };
}

function compileVariable({ scope, value }: BoundOf<"variable">, here: Scope | undefined, machine: Machine): Compute {
  // One that reads no row may be used where its block has no frame.
  if (readsOf(value).scopes.length === 0) return machine.compile(value, undefined);
  const [find, compute] = [frameFinder(scope, here), machine.compile(value, scope)];
  return (inner) => {
    const frame = find(inner);
    if (frame.variables?.has(compute)) return frame.variables.get(compute);
    const made = compute(frame);
    frame.variables ??= new Map();
    frame.variables.set(compute, made);
    return made;
  };
}

function compileOnMember({ scope, of, body }: BoundOf<"onMember">, here: Scope | undefined, machine: Machine): Compute {
  const [find, member, compute] = [frameFinder(scope, here), machine.compile(of, here), machine.compile(body, scope)];
  const via = "via" in scope.element ? scope.element.via : undefined;
  return (inner) => {
    const { parent, peers } = find(inner);
    let row = member(inner);
    while (row instanceof Frame && row.scope !== via) row = row.row;
    return compute(new Frame(scope, parent, row, peers));
  };
}

function compileRecord({ names, operands }: BoundOf<"record">, here: Scope | undefined, machine: Machine): Compute {
  const { run } = machine;
  const computes = operands.map((operand) => machine.compile(operand, here));
  const keys = names.map((name) => ownKey(name) ?? name);
  return (frame) => {
    run.hold(CONTAINER + keys.length);
    const record: Record<string, unknown> = {};
    for (let i = 0; i < keys.length; i++) setOwn(record, keys[i]!, computes[i]!(frame));
    return record;
  };
}

function compileCases({ of, cases }: BoundOf<"cases">, here: Scope | undefined, machine: Machine): Compute {
  const compute = machine.compile(of, here) as Compute<Tagged | null>;
  const bodies = cases.map(({ scope, body }) => machine.compile(body, scope));
  return (frame) => {
    const tagged = compute(frame);
    if (tagged == null) return null;
    const at = cases.findIndex(({ scope }) => sameType(scope.element, tagged.type));
    return bodies[at]!(new Frame(cases[at]!.scope, frame, tagged.value));
  };
}
