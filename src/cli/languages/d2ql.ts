import {
  type Ast,
  canonical,
  complete,
  dhis2Source,
  type EvaluateOptions,
  equivalent,
  evaluateStream,
  explain,
  generateTypes,
  type Json,
  type PipelineNode,
  parse,
  type Source,
  toBuilderCode,
  tokenize,
} from "../../d2ql.js";
import { type FileOptions, grantD2qlFolder, openD2ql } from "../../node.js";
import { QueryError } from "../../shared.js";
import { type Answer, credentials, isWebAddress, type Language, must, type Request } from "../language.js";
import { isRecord } from "../output/records.js";

/** `read(…)` reads files as `--data` does, so a source keeps the options for that. */
interface Opened {
  readonly source: Source;
  readonly fileOptions: FileOptions;
}

export const language: Language<Ast, Opened> = {
  dataHelp:
    "a DHIS2 server's URL (credentials: DHIS2_TOKEN, or DHIS2_USERNAME and DHIS2_PASSWORD), a data file, or a folder of them",
  flags: [
    { spec: "--define <name>", help: "run this definition in place of the pipeline" },
    { spec: "--folder <path>", help: "where read(…) and file sinks may work (default: the current folder)" },
  ],
  parse,
  canonical,
  equivalent,
  toBuilderCode,
  tokenize,
  complete: (text, offset, opened) => complete(text, offset, opened?.source),
  open: async ({ location, options }) => ({
    source: must(
      isWebAddress(location)
        ? dhis2Source({ url: location, ...credentials("DHIS2") })
        : await openD2ql(location, options),
    ),
    fileOptions: options,
  }),
  run,
  explain: (query, opened, request) => explain(query, opened.source, optionsOf(opened, request)),
  types: ({ source }, { options }) => generateTypes(source, options),
};

function optionsOf({ fileOptions }: Opened, { options, flags, allowFormulas }: Request): EvaluateOptions {
  const folder = grantD2qlFolder(String(flags.folder ?? "."), { ...fileOptions, allowFormulas });
  return { ...options, folder, define: flags.define as string | undefined };
}

/** The program that gives the rows of a pipeline, even where its result is a single value. */
function withRows(query: Ast, pipeline: PipelineNode): Ast {
  return { ...query, pipeline: { ...pipeline, stages: [...pipeline.stages, { type: "skip", count: 0 }] } };
}

async function run(query: Ast, opened: Opened, request: Request): Promise<Answer> {
  const { define } = request.flags;
  const definition = query.definitions.find(({ name }) => name === define);
  const pipeline = define === undefined ? query.pipeline : definition?.type === "define" ? definition.body : undefined;
  const format = pipeline?.sink?.path === undefined ? pipeline?.sink?.format : undefined;
  const options = optionsOf(opened, request);
  // Only JSON has a form for a single value.
  const stream =
    pipeline && format && format !== "json"
      ? evaluateStream(withRows(query, pipeline), opened.source, { ...options, define: undefined })
      : evaluateStream(query, opened.source, options);
  const parts = stream[Symbol.asyncIterator]();
  const next = async () => {
    const { done, value } = await parts.next();
    return done ? undefined : must(value);
  };
  const first = await next();
  async function* rows(): AsyncGenerator<readonly Json[]> {
    try {
      for (let part = first; part?.type === "rows"; part = await next()) {
        if (format === "csv" && !part.rows.every(isRecord)) {
          throw new QueryError("type", "CSV needs rows that are objects", { hint: "end with select or fold" });
        }
        yield part.rows;
      }
    } finally {
      await parts.return?.();
    }
  }
  if (!first || first.type === "rows") return { shape: "rows", rows: rows(), format };
  await parts.return?.();
  if (first.type === "value") return { shape: "value", value: first.value, format };
  return { shape: "written", message: `wrote ${first.count} ${first.count === 1 ? "row" : "rows"} to ${first.path}` };
}
