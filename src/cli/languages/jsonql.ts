import {
  type Ast,
  canonical,
  complete,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  parse,
  type Source,
  toBuilderCode,
  tokenize,
} from "../../jsonql.js";
import { openJsonql } from "../../node.js";
import { type Language, must } from "../language.js";

export const language: Language<Ast, Source> = {
  dataHelp: "a JSON, NDJSON, CSV or TSV file of objects, or a folder of them",
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  open: async ({ location, options }) => must(await openJsonql(location, options)),
  run: async (query, source, { options }) => ({ shape: "rows", rows: must(await evaluate(query, source, options)) }),
  explain: (query, source, { options }) => explain(query, source, options),
  types: (source, { options }) => generateTypes(source, options),
};
