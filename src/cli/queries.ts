import { parseText } from "../files.js";
import { loadText } from "../node.js";
import { QueryError } from "../shared.js";
import { Failure } from "./failure.js";
import { type Language, must } from "./language.js";
import { fileOptionsOf, limitsOf, type Settings } from "./settings.js";

/** Where a query is: in a file, or on the command line itself. */
export type Origin = { readonly file: string } | { readonly text: string };

/** The queries that a command was given, files first. With none, a pipe may bring one. */
export function originsOf(texts: readonly string[], { file = [] }: Settings): Origin[] {
  const origins = [...file.map((path) => ({ file: path })), ...texts.map((text) => ({ text }))];
  if (origins.length > 0) return origins;
  if (!process.stdin.isTTY) return [{ file: "-" }];
  throw new QueryError("usage", "there is no query", { hint: "give it in quotes, or name its file with -f" });
}

export async function readOneQuery(language: Language, texts: readonly string[], settings: Settings): Promise<unknown> {
  const [origin, ...others] = originsOf(texts, settings);
  if (others.length === 0) return readQuery(language, origin!, settings);
  const hint = settings.file ? "give one query, as text or with -f" : "put the whole query in quotes";
  throw new QueryError("usage", `this command takes one query, not ${others.length + 1}`, { hint });
}

export async function readQuery(language: Language, origin: Origin, settings: Settings): Promise<unknown> {
  const text = "text" in origin ? origin.text : await readFile(origin.file, settings);
  const parsed = language.parse(text, { limits: limitsOf(settings) });
  if (parsed.isErr())
    throw new Failure(parsed.error, "file" in origin && origin.file !== "-" ? origin.file : undefined);
  return parsed.value;
}

async function readFile(path: string, settings: Settings): Promise<string> {
  if (path !== "-") return must(await loadText(path, fileOptionsOf(settings)));
  const chunks: Uint8Array[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return must(parseText(Buffer.concat(chunks), "standard input", fileOptionsOf(settings)));
}
