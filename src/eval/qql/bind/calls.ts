/** Calls: choosing an overload, converting its arguments, and the two kinds of aggregate. */
import { errorAt } from "../../../ast/spans.js";
import { didYouMean } from "../../../core/nearest.js";
import { quoted } from "../../../core/text.js";
import { type AggregateName, type Bound, rowOf } from "../bound.js";
import { readsOf } from "../reads.js";
import { DECIMAL, elementOf, innermost, isNumeric, isScalar, sameType, type Type, typeName } from "../types.js";
import { aggregateType } from "../values/aggregates.js";
import { convert, type Overload, type Parameter, signatureOf } from "./library.js";
import { bare, mapLists, mapValues, NULL_VALUE, plainObject, unordered } from "./lists.js";
import type { Named, Place } from "./place.js";

export interface Given {
  readonly name?: string | undefined;
  readonly value: Bound;
}

export interface Call {
  readonly name: string;
  readonly namespace?: string | undefined;
  readonly given: readonly Given[];
  /** Whether the first argument stood before a dot. */
  readonly isTargeted?: boolean;
  readonly at: object;
}

interface Match {
  readonly overload: Overload;
  readonly operands: readonly Bound[];
  /** The least wins: conversions count most, then that it is the user's and not the library's, then defaults. */
  readonly cost: number;
}

export function bindCall({ name, namespace, given, isTargeted, at }: Call, place: Place): Named {
  const { library, run } = place.binder;
  const overloads = library.find(name, namespace);
  if (overloads.length === 0) {
    const known = new Set(library.within(namespace).map((each) => each.name));
    throw errorAt(
      at,
      "name",
      `unknown function ${quoted(namespace ? `${namespace}.${name}` : name)}`,
      didYouMean(name, known),
    );
  }
  const matching = (values: readonly Given[]): Match[] =>
    overloads.flatMap((overload) => matchOf(overload, values) ?? []).sort((a, b) => a.cost - b.cost);
  const direct = matching(given);
  const [best, next] =
    direct.length > 0 || isTargeted ? direct : matching([{ value: bare(rowOf(place.scope)) }, ...given]);
  if (!best) {
    const types = given.map((each) => (each.name ? `${each.name}: ` : "") + typeName(each.value.type));
    throw errorAt(
      at,
      "type",
      `${overloads[0]!.name} does not take (${types.join(", ")})`,
      `write ${[...new Set(overloads.map(signatureOf))].join(" or ")}`,
    );
  }
  const {
    overload,
    operands: [first, ...rest],
  } = best;
  if (next?.cost === best.cost && next.overload.namespaces[0] !== overload.namespaces[0]) {
    throw errorAt(
      at,
      "name",
      `more than one namespace has the function ${quoted(name)}`,
      "write its namespace before it",
    );
  }
  if (overload.aggregate) return { name: overload.name, bound: bindAggregate(overload.aggregate, first!, place, at) };
  const apply = (...operands: Bound[]): Bound =>
    overload.bind(
      operands.map((each, i) => converted(each, overload.parameters[i]?.type)),
      at,
      run,
    );
  const bound = !first
    ? apply()
    : takesList(overload.parameters[0])
      ? mapLists(first, (list) => apply(list, ...rest))
      : mapValues(first, (value) => apply(value, ...rest));
  return { name: overload.name, bound };
}

const takesList = (parameter: Parameter | undefined): boolean =>
  typeof parameter?.type === "object" && parameter.type.kind === "List";

function matchOf(overload: Overload, given: readonly Given[]): Match | undefined {
  const { parameters } = overload;
  const placed: (Bound | undefined)[] = [];
  for (const [i, { name, value }] of given.entries()) {
    const at = name === undefined ? i : parameters.findIndex((each) => each.name.toLowerCase() === name.toLowerCase());
    if (at < 0 || placed[at] || (at >= parameters.length && !overload.hasRest)) return undefined;
    placed[at] = value;
  }
  const operands = Array.from(
    { length: Math.max(placed.length, parameters.length) },
    (_, i) => placed[i] ?? parameters[i]!.default,
  );
  if (operands.includes(undefined)) return undefined;
  const fits = operands.map((operand, i) => {
    const inside = i === 0 && !takesList(parameters[0]) ? innermost(operand!.type) : operand!.type;
    return overload.aggregate ? 0 : distance(inside, parameters[i]?.type ?? "scalar");
  });
  const cost =
    fits.reduce((sum, each) => sum + each * 4, 0) + (overload.isUsers ? 2 : 0) + Number(given.length < operands.length);
  return Number.isFinite(cost) ? { overload, operands: operands as Bound[], cost } : undefined;
}

/** How far an argument's type is from a parameter's: infinitely, if it cannot be converted. */
function distance(actual: Type, formal: Parameter["type"]): number {
  const only = (holds: boolean, far: number): number => (holds ? far : Number.POSITIVE_INFINITY);
  if (actual.kind === "Null") return 0;
  if (typeof formal === "string") return only(isScalar(actual), formal === "scalar" || isNumeric(actual) ? 0 : 1);
  if (formal.kind === "List") return actual.kind === "List" ? distance(actual.of, formal.of) : only(false, 0);
  if (formal.kind === "Object")
    return only(
      plainObject(actual)?.class.table === formal.class.table,
      Number(plainObject(actual)?.class !== formal.class),
    );
  if (sameType(actual, formal)) return 0;
  // An Integer would lose the fraction.
  return only(isScalar(actual), isNumeric(actual) && isNumeric(formal) ? (formal.kind === "Integer" ? 2 : 1) : 3);
}

function converted(operand: Bound, formal: Parameter["type"] = "scalar"): Bound {
  if (formal === "scalar") return operand;
  if (formal === "number") return isNumeric(operand.type) ? operand : convert(operand, DECIMAL);
  const inner = innermost(formal);
  return mapValues(operand, (value) => (inner.kind === "Object" ? bare(value) : convert(value, inner)));
}

/** Whether a value is straight from an aggregate, or is a list of such. */
function isAggregated(bound: Bound): boolean {
  if (bound.op === "variable" || bound.op === "key") return isAggregated(bound.value);
  if (bound.op === "enter" || bound.op === "onMember") return isAggregated(bound.body);
  if (bound.op === "query") return isAggregated(bound.yields.op === "row" ? bound.of : bound.yields);
  return bound.op === "aggregate" || bound.op === "total";
}

function bindAggregate(name: AggregateName, operand: Bound, place: Place, at: object): Bound {
  if (operand.type.kind === "Null") return NULL_VALUE;
  const element = innermost(operand.type);
  if (element.kind === "Mixed" && /Sum|Average|Median/.test(name) && element.options.every(isNumeric)) {
    return bindAggregate(
      name,
      mapValues(operand, (value) => convert(value, DECIMAL)),
      place,
      at,
    );
  }
  const { scope } = place;
  const type = aggregateType(name, element);
  if (!type) throw errorAt(at, "type", `${name} does not take ${typeName(element)}`);
  const skipsEmpty = isAggregated(operand);
  if (operand.type.kind === "List") {
    const ignoresOrder =
      /Count|Any|Empty/.test(name) ||
      (!/First|Last/.test(name) && !/Float|Quotient|Text|Mixed|Object/.test(elementOf(element).kind));
    return mapLists(operand, (list) => ({
      op: "aggregate",
      name,
      skipsEmpty,
      of: ignoresOrder ? unordered(list) : list,
      type,
      at,
    }));
  }
  if (readsOf(operand).totals.includes(scope)) {
    throw errorAt(at, "type", `${name} runs over the rows here, and cannot hold another aggregate of the rows`);
  }
  return { op: "total", name, skipsEmpty, scope, each: operand, type, at };
}
