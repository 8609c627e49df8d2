/** Comparisons and orderings. A condition may be unknown in SQL wherever it is false in QQL. */
import { getOwn } from "../../../core/json.js";
import { isNumeric, TEXT, type Type } from "../../../eval/qql/types.js";
import { comparedAs, takesText } from "../../../eval/qql/values/compare.js";
import { converter } from "../../../eval/qql/values/convert.js";
import { among, constantTerm, exactText, keyTerm, parameter, sameKey } from "./columns.js";
import { all, bound, FALSE, junction, local, negated, type Sql, sql, words } from "./fragment.js";
import type { Entity, Scalar, Settings, Term } from "./terms.js";
import { BEYOND_ASCII, foldedFor, isAscii, isPlain, lowerAscii, textCondition } from "./text.js";

/** What a condition must be if it cannot be exact: one that keeps all rows that it should, or one that keeps no others. */
export type Precision = "exact" | "wider" | "narrower";

const MIRRORED: Readonly<Record<string, string>> = { "=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

export const keysOf = (entity: Entity, settings: Settings): Scalar[] =>
  entity.table.key.map((part) => keyTerm(entity, part, settings));

export function comparison(spelling: string, left: Term, right: Term, precision: Precision, settings: Settings): Sql {
  const operator = spelling.replace("cs_", "");
  const isSensitive = operator !== spelling;
  if ([left, right].some((term) => term.kind === "scalar" && term.constant?.value === null)) return FALSE;
  if (left.kind === "entity" && right.kind === "entity" && left.table === right.table && /^(?:=|<>)$/.test(operator)) {
    const others = keysOf(right, settings);
    const same = junction(
      "AND",
      keysOf(left, settings).map((key, i) => sameKey(key, others[i]!, settings)),
    );
    return operator === "=" ? same : all(left.present, right.present, negated(same));
  }
  if (left.kind !== "scalar" || right.kind !== "scalar") return local("SQL does not compare lists, or order objects");
  const mirrored = getOwn(MIRRORED, operator);
  const areTexts = left.type.kind === "Text" && right.type.kind === "Text";
  if (!mirrored) {
    if (!areTexts || !right.constant) local(`${operator} is pushed only for text and a constant`);
    return textCondition(operator, left.sql, right.constant.value as string, isSensitive, settings);
  }
  if (left.constant && !right.constant)
    return comparison(spelling.replace(operator, mirrored), right, left, precision, settings);
  if (areTexts) return textComparison(operator, left, right, isSensitive, precision, settings);
  if (isSensitive) local("cs_ compares values as text");
  return valueComparison(
    operator,
    left,
    right.constant ? constantTerm(valueAs(left.type, right), left.type, settings) : right,
    settings,
  );
}

/** A constant as a value that compares with those of a type. */
export function valueAs(type: Type, { type: own, constant }: Scalar): unknown {
  if (own.kind === type.kind || (isNumeric(own) && isNumeric(type))) return constant!.value;
  const converted = own.kind === "Text" && takesText(type) ? converter(TEXT, comparedAs(type))(constant!.value) : null;
  return converted ?? local("values of different types are compared as text");
}

function valueComparison(operator: string, left: Scalar, right: Scalar, settings: Settings): Sql {
  const kinds = `${left.type.kind} ${right.type.kind}`;
  if (left.type.kind !== right.type.kind && !(isNumeric(left.type) && isNumeric(right.type)))
    local("values of different types are compared as text");
  const plain = (): Sql => sql`${left.sql} ${words(operator)} ${right.sql}`;
  if (settings.dialect !== "postgres") return plain();
  if (left.type.kind === "Date" && left.column && right.constant)
    return dateComparison(operator, left.column, right.constant.value as number);
  if (/Float|Quotient/.test(kinds) && kinds.includes("Decimal"))
    local("PostgreSQL would round the Decimal to compare it with a Float");
  // PostgreSQL orders NaN and finds it equal to itself.
  const floats = [left, right].filter(({ type, constant }) => type.kind === "Float" && !constant);
  if (operator === "<>")
    return floats.length < 2 ? plain() : sql`(${plain()} OR ${left.sql} = 'NaN' AND ${right.sql} = 'NaN')`;
  return junction("AND", [plain(), ...floats.map((each) => sql`${each.sql} <> 'NaN'`)]);
}

/** A range on the column itself, so that an index serves, and microseconds count as their millisecond. */
function dateComparison(operator: string, column: NonNullable<Scalar["column"]>, date: number): Sql {
  const moment = (value: number): Sql =>
    sql`${bound(new Date(value).toISOString().replace(/^\+0*/, ""))}::text::${words(column.type.endsWith("with time zone") ? "timestamptz" : "timestamp")}`;
  const [before, after] = [sql`${column.sql} < ${moment(date)}`, sql`${column.sql} >= ${moment(date + 1)}`];
  const [from, until] = [sql`${column.sql} >= ${moment(date)}`, sql`${column.sql} < ${moment(date + 1)}`];
  return {
    "<": before,
    ">": after,
    ">=": from,
    "<=": until,
    "=": all(from, until),
    "<>": junction("OR", [before, after]),
  }[operator]!;
}

function textComparison(
  operator: string,
  left: Scalar,
  right: Scalar,
  isSensitive: boolean,
  precision: Precision,
  settings: Settings,
): Sql {
  const compared = (a: Sql, b: Sql): Sql => sql`${a} ${words(operator)} ${b}`;
  const isEquality = operator === "=" || operator === "<>";
  if (isSensitive)
    return isEquality
      ? compared(settings.dialect === "sqlite" ? exactText(left.sql, settings) : left.sql, right.sql)
      : local(BEYOND_ASCII);
  if (settings.trustsCollation) return compared(left.sql, right.sql);
  const wanted = (right.constant?.value as string | undefined)?.toLowerCase();
  if (isEquality && wanted !== undefined)
    return compared(foldedFor(left.sql, wanted, true, settings), parameter(wanted, TEXT, settings));
  if (precision === "exact" || !isAscii((right.constant?.value as string | undefined) ?? "")) local(BEYOND_ASCII);
  const arePlain = junction(
    "AND",
    [left, right].filter(({ constant }) => !constant).map((each) => isPlain(each.sql, settings)),
  );
  const onPlain = compared(lowerAscii(left.sql, settings), lowerAscii(right.sql, settings));
  return precision === "wider" ? junction("OR", [onPlain, negated(arePlain)]) : all(onPlain, arePlain);
}

/** `in`, with constants of the type `held` on its right. */
export function membership(
  sought: Scalar,
  given: readonly unknown[],
  held: Type,
  isSensitive: boolean,
  settings: Settings,
): Sql {
  const values = given
    .filter((value) => value != null)
    .map((value) => valueAs(sought.type, constantTerm(value, held, settings)));
  if (values.length === 0) return FALSE;
  for (const value of values) parameter(value, sought.type, settings);
  if (sought.type.kind !== "Text")
    return isSensitive ? local("cs_ compares values as text") : among(sought, values, settings);
  if (isSensitive || settings.trustsCollation)
    return among(sought, values, { ...settings, trustsCollation: !isSensitive });
  const lowered = (values as string[]).map((value) => value.toLowerCase());
  return among(
    { ...sought, sql: foldedFor(sought.sql, lowered.join(""), true, settings), column: undefined },
    lowered,
    settings,
  );
}

/** One key of ORDER BY. */
export interface SortKey {
  readonly sql: Sql;
  readonly direction: string;
  /** For text: holds for the rows that it orders as QQL does. */
  readonly plain?: Sql;
}

export function sortKeys(term: Term, descending: boolean, settings: Settings, isKey = false): SortKey[] {
  if (term.kind === "list") return local("SQL does not order lists");
  if (term.kind === "entity")
    return keysOf(term, settings).flatMap((key) =>
      sortKeys(key, descending, settings, true).map((each) =>
        term.present.text === "TRUE" ? { ...each, direction: each.direction.replace(/ NULLS.*/, "") } : each,
      ),
    );
  if (term.constant) return [];
  const [direction, opposite] = descending
    ? [" DESC NULLS FIRST", " ASC NULLS FIRST"]
    : [" ASC NULLS LAST", " DESC NULLS LAST"];
  const { column } = term;
  const isExact =
    settings.dialect === "postgres" &&
    column &&
    (/^(?:date$|uuid$|timestamp\([0-3]\))/.test(column.type) ||
      (settings.trustsCollation && term.type.kind === "Date"));
  if (isExact) return [{ sql: column.sql, direction }];
  if (term.type.kind !== "Text" || settings.trustsCollation) return [{ sql: term.sql, direction }];
  const folded = { sql: lowerAscii(term.sql, settings), direction, plain: isPlain(term.sql, settings) };
  // In a key, lower case comes before upper.
  return isKey ? [folded, { sql: exactText(term.sql, settings), direction: opposite }] : [folded];
}

export const sortText = (keys: readonly SortKey[]): Sql[] => keys.map((key) => sql`${key.sql}${words(key.direction)}`);

/** What GROUP BY takes for a key. Text is parted by its very spelling, and the spellings are merged locally. */
export function groupKeys(term: Term, settings: Settings): { readonly sql: Sql; readonly isExact: boolean }[] {
  if (term.kind === "list") return local("SQL does not group by lists");
  const exactly = ({ sql: text, type }: Scalar): Sql => (type.kind === "Text" ? exactText(text, settings) : text);
  if (term.kind === "entity") return keysOf(term, settings).map((key) => ({ sql: exactly(key), isExact: true }));
  if (term.constant) return [];
  return [
    settings.trustsCollation
      ? { sql: term.sql, isExact: true }
      : { sql: exactly(term), isExact: term.type.kind !== "Text" },
  ];
}
