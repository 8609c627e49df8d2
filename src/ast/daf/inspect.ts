/** What can be told of a query without any data. */
import { phrasesOf, queryAst } from "./constructors.js";
import type { Query } from "./nodes.js";
import type { Step } from "./phrases.js";

const DIMENSIONS = { names: -1, scalar: 0, vector: 1, matrix: 2 } as const;

export function resultDimensions(query: Query): -1 | 0 | 1 | 2 {
  return DIMENSIONS[queryAst(query).kind];
}

/** Whether the query is an axis and nothing but masks. */
export function isAxisQuery(query: Query): boolean {
  const { start, steps } = phrasesOf(query);
  return start.phrase === "axis" && steps.every(({ phrase }) => phrase === "mask");
}

/** The axis whose entries are the names of a vector query's result, if there is one. */
export function queryAxisName(query: Query): string | undefined {
  const { kind, start, steps } = phrasesOf(query);
  return kind === "vector" && start.phrase === "axis" ? factsAfter(ofAxis(start.axis.name), steps).names[0] : undefined;
}

/** What a vector or a matrix carries besides its names and values. */
export interface Facts {
  /** The axis that labels each dimension, if one does. */
  readonly names: readonly (string | undefined)[];
  /** The property that the values came from. */
  readonly property?: string | undefined;
  /** The axis that the values are entries of. */
  readonly values?: string | undefined;
}

/** Tells whether an axis exists. Without data, a name with a `.` in it is taken to be none. */
export type IsAxis = (name: string) => boolean;

export function ofAxis(axis: string | undefined): Facts {
  return { names: [axis], property: "name", values: axis };
}

/** The axis that a lookup would follow: that of the values, or else the one that the property's name tells. */
export function valueAxisOf({ property, values }: Facts, isAxis?: IsAxis): string | undefined {
  if (values !== undefined || property === undefined) return values;
  return isAxis?.(property) ? property : property.split(".", 1)[0];
}

export function factsAfter(facts: Facts, steps: readonly Step[], isAxis?: IsAxis): Facts {
  return steps.reduce((before, step) => factsAfterStep(before, step, isAxis), facts);
}

function factsAfterStep(facts: Facts, step: Step, isAxis?: IsAxis): Facts {
  const { names, property } = facts;
  const [rows, columns] = names;
  const keyAxis = (key: readonly Step[]): string | undefined => factsAfter(ofAxis(undefined), key, isAxis).values;
  switch (step.phrase) {
    case "lookup":
      return { names, property: step.property.name };
    case "asAxis":
      return { names, property, values: step.asAxis.name ?? valueAxisOf(facts, isAxis) };
    case "mask":
      return { names, property, values: valueAxisOf(facts, isAxis) };
    case "eltwise":
      return { names, property };
    case "compare":
      return { names };
    case "group":
      return { names: names.with(step.reduction.type === "reduceToColumn" ? 1 : 0, keyAxis(step.key)) };
    case "count":
      return { names: [facts.values, keyAxis(step.key)] };
    case "matrix":
      return { names: [rows, factsAfter(ofAxis(step.axis.name), step.steps, isAxis).names[0]], property: step.property.name };
    case "reduce":
      return { names: step.reduction.type === "reduce" ? [] : [step.reduction.type === "reduceToRow" ? columns : rows] };
    case "pick":
      return { names: names.length < 2 ? [] : [step.axis.name === rows ? columns : rows] };
  }
}
