import {
  type Ast,
  canonical,
  complete,
  type EvaluateOptions,
  equivalent,
  evaluate,
  explain,
  generateTypes,
  type Json,
  parse,
  restSource,
  type Source,
  toBuilderCode,
  toJson,
  tokenize,
} from "../../aql.js";
import { openAql } from "../../node.js";
import { credentials, isWebAddress, type Language, must, type Request } from "../language.js";

export const language: Language<Ast, Source> = {
  dataHelp:
    "a file or folder of canonical JSON, or an openEHR server's URL (credentials: OPENEHR_TOKEN, or OPENEHR_USERNAME and OPENEHR_PASSWORD)",
  flags: [
    { spec: "--page-size <count>", help: "fetch a server's rows in pages" },
    {
      spec: "--fhir <url>",
      help: "the terminology server (credentials: FHIR_TOKEN, or FHIR_USERNAME and FHIR_PASSWORD)",
    },
  ],
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete,
  async open({ location, options, flags }) {
    if (!isWebAddress(location)) return must(await openAql(location, options));
    const pageSize = flags.pageSize === undefined ? undefined : Number(flags.pageSize);
    return must(restSource({ url: location, pageSize, ...credentials("OPENEHR") }));
  },
  async run(query, source, request) {
    const result = must(await evaluate(query, source, optionsOf(request)));
    const columns = result.columns.map(({ name, path }) => (name.startsWith("#") && path) || name);
    return { shape: "grid", columns, rows: result.rows as Json[][], json: () => toJson(result) };
  },
  explain: (query, source, request) => explain(query, source, optionsOf(request)),
  types: (source, { options }) => generateTypes(source, options),
};

function optionsOf({ options, flags }: Request): EvaluateOptions {
  return {
    ...options,
    terminology: { fhir: flags.fhir ? { url: String(flags.fhir), ...credentials("FHIR") } : undefined },
  };
}
