/**
 * Arithmetic and functions that a database does exactly. SQLite has no decimals, so it works on whole units; a number
 * that does not fit them makes the statement fail with an overflow, and the query is planned again without.
 */
import { getOwn } from "../../../core/json.js";
import { INTEGER, isNumeric, type Type } from "../../../eval/qql/types.js";
import { UNITS } from "../../../eval/qql/values/temporal.js";
import { local, type Sql, sql, words } from "./fragment.js";
import { type Scalar, type Settings, scalar } from "./terms.js";

export const OVERFLOW = /integer overflow/;

/** It must not be a constant, which SQLite could work out beforehand. */
const FAIL = /* @__PURE__ */ words("abs(-9223372036854775807 - (random() IS NOT NULL))");
const PLACES = 4;
const MOST_PLACES = 12;

type Units = NonNullable<Scalar["units"]>;

export function unitsOf(term: Scalar, { isCautious }: Settings): Units {
  if (isCautious) local("SQLite cannot work exactly on some of these numbers");
  if (term.units || term.type.kind !== "Decimal") return term.units ?? { sql: term.sql, scale: 0 };
  const units = sql`round(${term.sql} * 10000)`;
  const fits = sql`${units} / 10000 = ${term.sql} AND abs(${term.sql}) < 1e11`;
  return {
    sql: sql`CASE WHEN ${fits} THEN CAST(${units} AS INTEGER) WHEN ${term.sql} IS NOT NULL THEN ${FAIL} END`,
    scale: PLACES,
  };
}

/** Below 10^15, a double has just the digits of the units. An integer that has overflowed is a real. */
export function fromUnits(units: Units, type: Type): Scalar {
  if (units.scale > MOST_PLACES) local("SQLite cannot hold so many decimal places");
  if (units.scale === 0)
    return scalar(type, sql`CASE WHEN typeof(${units.sql}) = 'real' THEN ${FAIL} ELSE ${units.sql} END`);
  return {
    ...scalar(
      type,
      sql`CASE WHEN abs(${units.sql}) >= 1e15 THEN ${FAIL} ELSE ${units.sql} / ${words(`1e${units.scale}`)} END`,
    ),
    units,
  };
}

export const quotient = (a: Sql, b: Sql): Sql => sql`(CAST(${a} AS DOUBLE PRECISION) / NULLIF(${b}, 0))`;

export function arithmeticTerm(operator: string, left: Scalar, right: Scalar, type: Type, settings: Settings): Scalar {
  const kinds = [left.type.kind, right.type.kind];
  if (kinds.every((kind) => kind === "Text"))
    return scalar(type, sql`coalesce(${left.sql} || ${right.sql}, ${left.sql}, ${right.sql})`);
  if (operator === "-" && kinds[0] === kinds[1] && /Date|Time$/.test(kinds[0]!))
    return scalar(type, sql`(${left.sql} - ${right.sql})`);
  if (!isNumeric(type)) local(`databases have no ${operator} on ${kinds.join(" and ")} like QQL's`);
  if (kinds.some((kind) => kind === "Float" || kind === "Quotient"))
    local("databases differ on overflow and NaN in floating point");
  if (operator === "/")
    return type.kind === "Decimal"
      ? local("databases round a quotient of decimals differently")
      : scalar(type, quotient(left.sql, right.sql));
  const applied = (a: Sql, b: Sql): Sql =>
    sql`(${a} ${words(operator)} ${operator === "%" ? sql`NULLIF(${b}, 0)` : b})`;
  if (settings.dialect === "postgres") return scalar(type, applied(sql`(${left.sql})::numeric`, right.sql));
  const [a, b] = [unitsOf(left, settings), unitsOf(right, settings)];
  if (operator === "*") return fromUnits({ sql: applied(a.sql, b.sql), scale: a.scale + b.scale }, type);
  const scale = Math.max(a.scale, b.scale);
  const scaled = (units: Units): Sql =>
    units.scale === scale ? units.sql : sql`(${units.sql} * ${words(String(10 ** (scale - units.scale)))})`;
  return fromUnits({ sql: applied(scaled(a), scaled(b)), scale }, type);
}

const DATE_PARTS = { Year: "%Y", Month: "%m", Day: "%d" };

export function callTerm(name: string, of: Scalar, settings: Settings): Scalar {
  const isPostgres = settings.dialect === "postgres";
  const [part, unit] = [getOwn(DATE_PARTS, name), getOwn<number>(UNITS, name.toLowerCase().replace(/s?$/, "s"))];
  if (unit && of.type.kind === "Timespan")
    return scalar(
      INTEGER,
      isPostgres ? sql`div((${of.sql})::numeric, ${words(String(unit))})` : sql`(${of.sql} / ${words(String(unit))})`,
    );
  if (!part || !of.column) local(`the database has no ${name} like QQL's`);
  if (!isPostgres) return scalar(INTEGER, sql`CAST(strftime('${words(part)}', ${of.column.sql}) AS INTEGER)`);
  return scalar(
    INTEGER,
    sql`extract(${words(name)} FROM ${of.column.sql}${words(of.column.type.endsWith("with time zone") ? " AT TIME ZONE 'UTC'" : "")})::integer`,
  );
}
