/** What the commands do, once their arguments are read. */
import { QueryError } from "../shared.js";
import { Failure, report, STATUS } from "./failure.js";
import { type Language, must, type Request } from "./language.js";
import { writeAnswer } from "./output/answer.js";
import { writeJson } from "./output/json.js";
import { withProgress } from "./output/progress.js";
import { stdout, writeText } from "./output/screen.js";
import { originsOf, readOneQuery, readQuery } from "./queries.js";
import { dataOf, requestOf, type Settings } from "./settings.js";

export interface Call {
  readonly name: string;
  readonly language: Language;
  /** The queries on the command line. */
  readonly texts: readonly string[];
  readonly settings: Settings;
}

const queryOf = ({ language, texts, settings }: Call): Promise<unknown> => readOneQuery(language, texts, settings);

async function withSource(call: Call, work: (source: unknown, request: Request) => Promise<void>): Promise<void> {
  const { name, language, settings } = call;
  const source = await language.open(dataOf(name, settings));
  try {
    await withProgress((control) => work(source, requestOf(settings, control)));
  } finally {
    await language.close?.(source);
  }
}

export function lacking(name: string, command: string): never {
  throw new QueryError("usage", `${name} has no ${command} command`);
}

export async function run(call: Call): Promise<void> {
  const query = await queryOf(call);
  await withSource(call, async (source, request) => {
    await writeAnswer(await call.language.run(query, source, request), stdout, call.settings);
  });
}

export async function explain(call: Call): Promise<void> {
  const query = await queryOf(call);
  await withSource(call, async (source, request) => {
    const plan = must(await call.language.explain(query, source, request));
    await (call.settings.format === "json" ? writeJson(plan, stdout) : writeText(String(plan), stdout));
  });
}

/** Reports every faulty query, not only the first. With data, a query must also have a plan. */
export async function check(call: Call): Promise<void> {
  const { language, texts, settings } = call;
  const checkAll = async (source?: unknown, request?: Request): Promise<void> => {
    for (const origin of originsOf(texts, settings)) {
      try {
        const query = await readQuery(language, origin, settings);
        const plan = request && (await language.explain(query, source, request));
        if (plan?.isErr()) throw new Failure(plan.error, "file" in origin ? origin.file : undefined);
      } catch (thrown) {
        process.exitCode = report(thrown);
      }
    }
    if (!process.exitCode) await writeText("ok", stdout);
  };
  const hasData = settings.data !== undefined || Object.values(settings.flags).some((flag) => flag !== undefined);
  await (hasData ? withSource(call, checkAll) : checkAll());
}

export async function canonical(call: Call): Promise<void> {
  await writeText(call.language.canonical(await queryOf(call), { pretty: call.settings.pretty === true }), stdout);
}

/** As with `diff`, the status is 1 for a difference and 2 for a failure. */
export async function compare({ language, texts, settings }: Call): Promise<void> {
  const origins = originsOf(texts, settings);
  if (origins.length !== 2) throw new QueryError("usage", "compare takes two queries, each in quotes or named with -f");
  const [a, b] = await Promise.all(origins.map((origin) => readQuery(language, origin, settings))).catch((thrown) => {
    throw new Failure(thrown, undefined, STATUS.misused);
  });
  if (language.equivalent(a, b)) return writeText("equivalent", stdout);
  process.exitCode = STATUS.failed;
  await writeText(`different\n< ${language.canonical(a)}\n> ${language.canonical(b)}`, stdout);
}

export async function ast(call: Call): Promise<void> {
  await writeJson(await queryOf(call), stdout);
}

export async function code(call: Call): Promise<void> {
  await writeText(call.language.toBuilderCode(await queryOf(call)), stdout);
}

export function describe(call: Call): Promise<void> {
  const list = call.language.describe ?? lacking(call.name, "describe");
  return withSource(call, async (source, request) => {
    await writeAnswer(await list(source, request), stdout, { rows: Number.POSITIVE_INFINITY, ...call.settings });
  });
}

export function types(call: Call): Promise<void> {
  const generate = call.language.types ?? lacking(call.name, "types");
  return withSource(call, async (source, request) => writeText(must(await generate(source, request)), stdout));
}

export async function model({ name, language, settings }: Call): Promise<void> {
  const derive = language.model ?? lacking(name, "model");
  if (settings.data === undefined)
    throw new QueryError("usage", "model needs --data: an SQLite file or postgres:// URL");
  await writeJson(await derive(dataOf(name, settings)), stdout);
}
