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
  type Source,
  toBuilderCode,
  toJson,
  tokenize,
} from "../../qql.js";
import { type Language, must } from "../language.js";

export const language: Language<Ast, Source> = {
  dataHelp: "a JSON file of model and objects",
  flags: [{ spec: "--model <path>", help: "the model, if the data does not hold one" }],
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  async open({ location, options, flags }) {
    const model = flags.model ? (must(await loadData(String(flags.model), options)) as unknown as Model) : undefined;
    return must(await openQql(location, { ...options, model }));
  },
  run: async (query, source, { options }) => ({
    shape: "rows",
    rows: toJson(must(await evaluate(query, source, options))) as Json[],
  }),
  explain: (query, source, { options }) => explain(query, source, options),
  types: (source, { options }) => generateTypes(source, options),
};
