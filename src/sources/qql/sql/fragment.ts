/** SQL text with its values beside it. A value can enter a statement only as a parameter. */
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";

/** The databases that a source can read. */
export type Dialect = "postgres" | "sqlite";

/** Why a part of a query cannot be pushed exactly. It is thrown, and caught where that part can run locally. */
export class Local {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export function local(reason: string): never {
  throw new Local(reason);
}

export interface Sql {
  /** It has a NUL in the place of each value. */
  readonly text: string;
  readonly values: readonly (string | number)[];
}

/** Our own words. Never give it text from a query, a model or data. */
export const words = (text: string): Sql => ({ text, values: [] });

export const bound = (value: string | number): Sql => ({ text: "\0", values: [value] });

export function identifier(name: string): Sql {
  if (name.includes("\0"))
    throw new QueryError("data", `the model has the name ${quoted(name)}, which SQL cannot spell`);
  return words(`"${name.replaceAll('"', '""')}"`);
}

export function joined(parts: readonly Sql[], between = ", "): Sql {
  return { text: parts.map(({ text }) => text).join(between), values: parts.flatMap(({ values }) => values) };
}

export function sql(texts: TemplateStringsArray, ...parts: readonly Sql[]): Sql {
  return joined(
    texts.flatMap((text, i) => [words(text), parts[i] ?? NOTHING]),
    "",
  );
}

export const NOTHING: Sql = /* @__PURE__ */ words("");
export const TRUE: Sql = /* @__PURE__ */ words("TRUE");
export const FALSE: Sql = /* @__PURE__ */ words("FALSE");

/** A database nests a long chain, so one is cut in halves. */
export function junction(operator: "AND" | "OR", given: readonly Sql[]): Sql {
  const [neutral, decisive] = operator === "AND" ? [TRUE, FALSE] : [FALSE, TRUE];
  const parts = given.filter((part) => part !== neutral);
  if (parts.includes(decisive)) return decisive;
  if (parts.length < 2) return parts[0] ?? neutral;
  const half = parts.length >>> 1;
  const operands =
    parts.length > 16 ? [junction(operator, parts.slice(0, half)), junction(operator, parts.slice(half))] : parts;
  return sql`(${joined(operands, ` ${operator} `)})`;
}

export const all = (...parts: readonly Sql[]): Sql => junction("AND", parts);

/** QQL's `not`, for which an unknown is false. */
export function negated(condition: Sql): Sql {
  if (condition === TRUE || condition === FALSE) return condition === TRUE ? FALSE : TRUE;
  return condition.text.startsWith("EXISTS") ? sql`NOT ${condition}` : sql`(${condition}) IS NOT TRUE`;
}

export const clause = (keyword: string, parts: readonly Sql[], between = ", "): Sql =>
  parts.length > 0 ? sql` ${words(keyword)} ${joined(parts, between)}` : NOTHING;

export const whereClause = (conditions: readonly Sql[]): Sql =>
  clause(
    "WHERE",
    [junction("AND", conditions)].filter((each) => each !== TRUE),
  );

/** The text as a driver takes it. */
export function spelt({ text }: Sql, dialect: Dialect): string {
  let count = 0;
  return text.replaceAll("\0", () => (dialect === "postgres" ? `$${++count}` : "?"));
}
