import { printable } from "../../files.js";
import { loadData, openQql } from "../../node.js";
import {
  type Ast,
  canonical,
  complete,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  type Json,
  type Model,
  parse,
  QueryError,
  type Source,
  toBuilderCode,
  toJson,
  tokenize,
} from "../../qql.js";
import type { SqlOptions } from "../../sql.js";
import { type Language, must } from "../language.js";
import { type OpenDatabase, openDatabase } from "./qql-database.js";

const databases = new WeakMap<Source, OpenDatabase>();

export const language: Language<Ast, Source> = {
  dataHelp:
    "a JSON file of model and objects; with --model, a file of objects or a folder of tables; an SQLite file; or a postgres:// URL (password: PGPASSWORD)",
  flags: [
    { spec: "--model <path>", help: "the model; for a database, one is inferred by default" },
    { spec: "--collation <whose>", help: 'with "database", text is compared and ordered as the database does it' },
    { spec: "--max-rows <count>", help: "the rows that a query may pull from a database" },
  ],
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  async open({ location, options, flags }) {
    const model = flags.model ? (must(await loadData(String(flags.model), options)) as unknown as Model) : undefined;
    const database = await openDatabase(location);
    if (!database) return must(await openQql(location, { ...options, model }));
    try {
      const { inferModel, sqlSource } = await import("../../sql.js");
      const maxRows = flags.maxRows === undefined ? undefined : Number(flags.maxRows);
      const source = must(
        sqlSource({
          ...database,
          model: model ?? must(await inferModel(database)).model,
          collation: flags.collation as SqlOptions["collation"],
          maxRows,
        }),
      );
      databases.set(source, database);
      return source;
    } catch (thrown) {
      await database.close();
      throw thrown;
    }
  },
  close: async (source) => databases.get(source)?.close(),
  run: async (query, source, { options }) => ({
    shape: "rows",
    rows: toJson(must(await evaluate(query, source, options))) as Json[],
  }),
  explain: (query, source, { options }) => explain(query, source, options),
  types: (source, { options }) => generateTypes(source, options),
  async model({ location }) {
    const database = await openDatabase(location);
    if (!database) throw new QueryError("usage", "--data must be an SQLite file or a postgres:// URL");
    const inferred = await (await import("../../sql.js")).inferModel(database);
    await database.close();
    for (const reason of must(inferred).omitted) console.error(`left out: ${printable(reason)}`);
    return must(inferred).model as unknown as Json;
  },
};
