/** Which tests DHIS2 answers with the very rows that d2path would pick. */
import type { Expression, Operator } from "../../../ast/d2ql/nodes.js";
import { plainPath } from "../../../ast/d2ql/shapes.js";
import { printNumber } from "../../../canonical/d2ql/print-expression.js";
import type { Json } from "../../../core/json.js";
import { numeric } from "../../../eval/d2ql/numbers.js";
import type { Demand } from "../../../eval/d2ql/source.js";
import type { PropertySchema, TypeSchema } from "../../../types/d2ql/description.js";
import { propertiesAlong } from "./schemas.js";

export interface Filter {
  readonly path: readonly string[];
  readonly operator: string;
  /** As `filter=` takes it. */
  readonly text: string;
  /** Whether the server may test it in memory, where a null passes `ne`. */
  readonly mayRunInMemory: boolean;
}

const OPERATORS: Partial<Record<Operator, string>> = {
  "=": "eq",
  "!=": "ne",
  "~": "ilike",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  in: "in",
};
const UNFILTERABLE = ["geometry", "attributeValues", "translations"];
const LARGEST_INTEGER = 2 ** 31 - 1;

/** The filter for one test, or the reason why it stays local. */
export function filterOf(test: Expression, { constant }: Demand, type: TypeSchema | undefined): Filter | string {
  const link = test.type === "operation" && test.rest.length === 1 ? test.rest[0] : undefined;
  const path = test.type === "operation" ? plainPath(test.first) : undefined;
  const operator = link && OPERATORS[link.operator];
  const given = link && constant(link.operand);
  if (!path || !operator || given === undefined)
    return "DHIS2 takes only a field compared with a constant, joined by and or by or";
  if (UNFILTERABLE.includes(path[0]!)) return `DHIS2 cannot filter on ${path[0]}`;

  const properties = propertiesAlong(type, path);
  if (type && !properties) return `the server's schema has no ${path.join(".")}`;
  if (properties?.at(-1)?.isCollection) return "DHIS2 would compare the size of the collection";
  const values: readonly Json[] = operator === "in" && Array.isArray(given) ? given : [given];
  if (values.length === 0) return "DHIS2 takes no empty list";
  const fault = values.map((value) => valueFault(value, operator, properties?.at(-1))).find(Boolean);
  if (fault) return fault;

  const mayRunInMemory =
    properties?.some((each) => each.isCollection || each.isEmbedded || !each.isPersisted) ?? path.length > 1;
  if (operator === "ne" && mayRunInMemory) return "on this path DHIS2's ne may let nulls or other members pass";
  const texts = values.map((value) =>
    typeof value === "number" ? (value < 0 ? "-" : "") + printNumber(Math.abs(value)) : String(value),
  );
  return {
    path,
    operator,
    mayRunInMemory,
    text: `${path.join(".")}:${operator}:${operator === "in" ? `[${texts}]` : texts}`,
  };
}

function valueFault(value: Json, operator: string, property: PropertySchema | undefined): string | undefined {
  const isOrder = /^[lg][te]$/.test(operator);
  if (typeof value === "object" || value === "") return "DHIS2 cannot be sent this value";
  if (typeof value === "string" && /[:,[\]\p{Surrogate}\0]/u.test(value))
    return "DHIS2 has no way to escape : , [ or ] in a value";
  if (operator === "ilike" && (typeof value !== "string" || /[%_\\]/.test(value)))
    return "DHIS2 would not match this value as plain text";
  if (isOrder && typeof value !== "number" && (typeof value === "boolean" || numeric(value) !== undefined)) {
    return "DHIS2 would order this value otherwise";
  }
  return !property || suits(value, operator, isOrder, property)
    ? undefined
    : "DHIS2 would read the value as another type";
}

function suits(
  value: string | number | boolean,
  operator: string,
  isOrder: boolean,
  { kind, target }: PropertySchema,
): boolean {
  if (target || kind === "REFERENCE" || kind === "COMPLEX") return false;
  if (kind === "BOOLEAN") return typeof value === "boolean";
  if (kind === "INTEGER") return Number.isInteger(value) && Math.abs(value as number) <= LARGEST_INTEGER;
  if (kind === "NUMBER") return typeof value === "number";
  if (typeof value !== "string") return false;
  return kind === "CONSTANT" ? !isOrder && operator !== "ilike" : kind !== "DATE" || operator !== "ilike";
}

/** Filters through two different references all run in memory. */
export function spanReferences(filters: readonly Filter[]): boolean {
  return new Set(filters.flatMap(({ path }) => (path.length > 1 ? path.slice(0, -1).join(".") : []))).size > 1;
}
