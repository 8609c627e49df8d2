/**
 * QQL on PostgreSQL and SQLite, through your own Kysely instance.
 *
 * @module querent/sql
 */
export type { Connection, Database } from "./sources/qql/sql/connection.js";
export type { Dialect } from "./sources/qql/sql/fragment.js";
export type { Inferred } from "./sources/qql/sql/infer.js";
export { inferModel, type SqlOptions, sqlSource } from "./sources/qql/sql/source.js";
