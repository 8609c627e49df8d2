import {
  type Ast,
  canonical,
  complete,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  type Json,
  parse,
  toBuilderCode,
  tokenize,
} from "../../d2path.js";
import { loadData } from "../../node.js";
import { type Language, must } from "../language.js";

export const language: Language<Ast, Json> = {
  dataHelp: "a JSON, NDJSON, CSV or TSV file, which is the input",
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  open: async ({ location, options }) => must(await loadData(location, options)),
  run: async (query, input, { options }) => ({ shape: "rows", rows: must(await evaluate(query, input, options)) }),
  explain: (query, input, { options }) => explain(query, input, options),
  types: (input) => generateTypes(input),
};
