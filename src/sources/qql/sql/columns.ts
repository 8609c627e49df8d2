/** Columns and constants as terms, and what the database sends as values. */
import { match } from "ts-pattern";
import { QueryError } from "../../../core/error.js";
import { quoted } from "../../../core/text.js";
import type { Property, Table } from "../../../eval/qql/catalog.js";
import { isNumeric, isTemporal, PROPERTY_TYPES, type Type } from "../../../eval/qql/types.js";
import { type Numeric, numberText } from "../../../eval/qql/values/numbers.js";
import { FORMS, scalarReader } from "../../../eval/qql/values/outside.js";
import type { PropertyType } from "../../../types/qql/model.js";
import { bound, FALSE, identifier, Local, local, type Sql, sql, TRUE, words } from "./fragment.js";
import { comparedName } from "./schema.js";
import { type Entity, guarded, type Scalar, type Settings, scalar } from "./terms.js";

/** One column of a statement's result. */
export interface Output {
  readonly sql: Sql;
  read(value: unknown): unknown;
}

function declaredType(table: Table, { column }: Property, { schema, dialect }: Settings): string {
  const columns = schema.get(comparedName(table.sqlName, dialect));
  return columns?.find(({ name }) => comparedName(name, dialect) === comparedName(column, dialect))?.type ?? "";
}

const EXACT_NUMBER = /^(?:smallint|integer|bigint|numeric)(?:\(.*\))?$/;

function postgresColumn(kind: PropertyType, type: string, column: Sql): Sql | false {
  const milliseconds = (pattern: RegExp): Sql | false =>
    pattern.test(type) && !type.endsWith("]") && sql`floor(extract(epoch FROM ${column}) * 1000)`;
  return match(kind)
    .with("Integer", "Decimal", () => EXACT_NUMBER.test(type) && column)
    .with("Float", () => (type === "real" ? sql`${column}::text::float8` : type === "double precision" && column))
    .with("Text", () =>
      /^(?:text|character varying)(?:\(\d+\))?$/.test(type) ? column : type !== "foreign text" && sql`${column}::text`,
    )
    .with("Boolean", () => type === "boolean" && column)
    .with("Date", () => milliseconds(/^(?:date$|timestamp)/))
    .with("Time", () => milliseconds(/^time(?:\(\d\))? without/))
    .with("Timespan", () => milliseconds(/^interval/))
    .otherwise((): false => false);
}

function sqliteColumn(kind: PropertyType, type: string, column: Sql): Sql | false {
  const isText = /char|clob|text/.test(type) && !type.includes("int");
  const milliseconds = (moment: Sql): Sql => sql`CAST(round((julianday(${moment}) - 2440587.5) * 86400000) AS INTEGER)`;
  return match(kind)
    .with("Integer", "Decimal", "Float", "Boolean", () => !isText && type !== "" && !type.includes("blob") && column)
    .with("Text", () => (isText ? column : sql`CAST(${column} AS TEXT)`))
    .with("Date", () => milliseconds(column))
    .with("Time", () => sql`(${milliseconds(sql`'2000-01-01 ' || ${column}`)} % 86400000)`)
    .otherwise((): false => false);
}

export const rawColumn = (alias: Sql, { column }: Property): Sql => sql`${alias}.${identifier(column)}`;

export function columnTerm(
  { table, alias, guard }: Pick<Entity, "table" | "alias" | "guard">,
  property: Property,
  settings: Settings,
): Scalar {
  const column = { sql: rawColumn(alias, property), type: declaredType(table, property, settings) };
  const text = (settings.dialect === "postgres" ? postgresColumn : sqliteColumn)(
    property.type,
    column.type,
    column.sql,
  );
  if (!text) local(`the database does not hold ${property.name} as ${property.type}`);
  return guarded({ ...scalar(PROPERTY_TYPES[property.type], text), column }, guard) as Scalar;
}

/** A column that holds a key. It must be compared somehow, even if it is not of its property's type. */
export function keyTerm(
  entity: Pick<Entity, "table" | "alias" | "guard">,
  property: Property,
  settings: Settings,
): Scalar {
  const term = tried(() => columnTerm(entity, property, settings));
  if (!(term instanceof Local)) return term;
  const type = PROPERTY_TYPES[property.type];
  if (!isNumeric(type) && type.kind !== "Text")
    throw new QueryError("unsupported", `${property.name} cannot be a key here: ${term.reason}`);
  return guarded(
    scalar(type, sql`CAST(${rawColumn(entity.alias, property)} AS ${words(isNumeric(type) ? "NUMERIC" : "TEXT")})`),
    entity.guard,
  ) as Scalar;
}

export function tried<Made>(work: () => Made): Made | Local {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Local) return thrown;
    throw thrown;
  }
}

const isSmallWhole = (digits: string): boolean => /^-?\d{1,18}$/.test(digits);

/** A value that is not null, as a parameter of a type. PostgreSQL gets text, which every driver sends alike. */
export function parameter(value: unknown, type: Type, { dialect }: Settings): Sql {
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  if (typeof value === "string") {
    if (type.kind !== "Text" || /[\0\p{Cs}]/u.test(value)) local("a database cannot hold this text");
    return dialect === "postgres" ? sql`${bound(value)}::text` : bound(value);
  }
  if (typeof value === "number" && !Number.isFinite(value)) local("databases differ on NaN and infinity");
  const digits = numberText(value as Numeric);
  const isFloat = type.kind === "Float" || type.kind === "Quotient";
  if ((isFloat || (dialect === "sqlite" && !isSmallWhole(digits))) && typeof value !== "number")
    local("the number has too many digits");
  if (dialect === "sqlite")
    return isSmallWhole(digits) ? sql`CAST(${bound(digits)} AS INTEGER)` : bound(value as number);
  return sql`${bound(digits)}::text::${words(isFloat ? "float8" : isSmallWhole(digits) ? "bigint" : "numeric")}`;
}

export function constantTerm(value: unknown, type: Type, settings: Settings): Scalar {
  const nullType = isNumeric(type) || isTemporal(type) ? "NUMERIC" : type.kind === "Text" ? "TEXT" : "BOOLEAN";
  return {
    kind: "scalar",
    type,
    constant: { value: value ?? null },
    get sql() {
      return value == null ? sql`CAST(NULL AS ${words(nullType)})` : parameter(value, type, settings);
    },
  };
}

/** Text as its bytes, whatever the column's collation. PostgreSQL's own equality is that already, unless it is told otherwise. */
export const exactText = (text: Sql, { dialect }: Settings): Sql =>
  sql`${text} COLLATE ${words(dialect === "postgres" ? '"C"' : "BINARY")}`;

/** Two keys are the same. */
export function sameKey(a: Scalar, b: Scalar, settings: Settings): Sql {
  if (a.column?.type === "uuid" && b.column?.type === "uuid") return sql`${a.column.sql} = ${b.column.sql}`;
  return sql`${a.sql} = ${a.type.kind === "Text" && settings.dialect === "sqlite" ? exactText(b.sql, settings) : b.sql}`;
}

/** A value is among any number of others, which are one parameter. */
export function among(term: Scalar, values: readonly unknown[], settings: Settings): Sql {
  const isText = term.type.kind === "Text";
  const texts = values.map((value) =>
    isText ? (value as string) : typeof value === "boolean" ? String(Number(value)) : numberText(value as Numeric),
  );
  if (settings.dialect === "sqlite") {
    const list = bound(isText ? JSON.stringify(texts) : `[${texts.join()}]`);
    return sql`${isText && !settings.trustsCollation ? exactText(term.sql, settings) : term.sql} IN (SELECT value FROM json_each(${list}))`;
  }
  const isUuid =
    term.column?.type === "uuid" && texts.every((text) => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/.test(text));
  const type = match(term.type.kind)
    .with("Text", () => (isUuid ? "uuid" : "text"))
    .with("Boolean", () => "boolean")
    .with("Float", "Quotient", () => "float8")
    .otherwise(() => (texts.every(isSmallWhole) ? "bigint" : "numeric"));
  const list = `{${texts.map((text) => (isText ? `"${text.replace(/["\\]/g, "\\$&")}"` : text)).join()}}`;
  return sql`${isUuid ? term.column!.sql : term.sql} = ANY(${bound(list)}::text::${words(type)}[])`;
}

function reader(kind: PropertyType, what: string, read: (value: unknown) => unknown): Output["read"] {
  return (value) => {
    const typed = value === null ? null : read(value);
    if (typed !== null || value === null) return typed;
    throw new QueryError("data", `${what} holds ${quoted(String(value))}, but must be ${FORMS[kind]}`);
  };
}

function readerOf(kind: PropertyType): (value: unknown) => unknown {
  const read = scalarReader(kind);
  if (kind === "Boolean")
    return (value) => (/^(?:0|1|true|false)$/.test(String(value)) ? /1|true/.test(String(value)) : null);
  if (kind !== "Integer") return (value) => read(typeof value === "bigint" ? String(value) : value);
  return (value) => read(typeof value === "string" ? value.replace(/\.0+$/, "") : value);
}

/** A term as a column of a result. Numbers that a driver could round are sent as text. */
export function outputOf({ sql: text, type, column }: Scalar, what: string, { dialect }: Settings): Output {
  const kind = (type.kind === "Quotient" ? "Float" : type.kind) as PropertyType;
  const read = reader(kind, what, isTemporal(type) ? readerOf("Integer") : readerOf(kind));
  if (
    kind === "Text" ||
    kind === "Boolean" ||
    (column && /^(?:smallint|integer)$/.test(column.type) && dialect === "postgres")
  )
    return { sql: text, read };
  if (dialect === "postgres") return { sql: sql`(${text})::text`, read };
  const isLarge = sql`typeof(${text}) = 'integer' AND ${text} NOT BETWEEN -9007199254740991 AND 9007199254740991`;
  return {
    sql: column
      ? sql`CASE WHEN ${isLarge} THEN CAST(${text} AS TEXT) ELSE ${text} END`
      : kind === "Integer"
        ? sql`CAST(${text} AS TEXT)`
        : text,
    read,
  };
}

export function propertyOutput({ table, alias }: Entity, property: Property, settings: Settings): Output {
  const what = `the column ${table.sqlName}.${property.column}`;
  const isSqlite = settings.dialect === "sqlite";
  const term = tried(() => columnTerm({ table, alias, guard: TRUE }, property, settings));
  if (!(term instanceof Local) && !(isSqlite && isTemporal(term.type))) return outputOf(term, what, settings);
  const column = rawColumn(alias, property);
  const isBytes = property.type === "Binary" && declaredType(table, property, settings) === "bytea";
  const text = isSqlite
    ? column
    : isBytes
      ? sql`translate(encode(${column}, 'base64'), chr(10), '')`
      : sql`${column}::text`;
  return { sql: text, read: reader(property.type, what, readerOf(property.type)) };
}
