/** The process that holds the REPL's data and runs its queries. A busy one can be ended, and the prompt goes on. */
import { lacking } from "../actions.js";
import { report } from "../failure.js";
import { type Language, must } from "../language.js";
import { loadLanguage } from "../languages.js";
import { writeAnswer } from "../output/answer.js";
import { withProgress } from "../output/progress.js";
import { stdout, writeText } from "../output/screen.js";
import { readQuery } from "../queries.js";
import { dataOf, requestOf } from "../settings.js";
import type { Order, Reply } from "./protocol.js";

let session: { readonly name: string; readonly language: Language; readonly source: unknown };
let running = new AbortController();
let queue = Promise.resolve();

async function obey(order: Exclude<Order, { verb: "stop" }>): Promise<Reply> {
  if (order.verb === "open") {
    const language = await loadLanguage(order.name);
    session = { name: order.name, language, source: await language.open(dataOf(order.name, order.settings)) };
    return { status: 0 };
  }
  const { name, language, source } = session;
  if (order.verb === "complete") {
    const completions = await language.complete(order.text, order.text.length, source);
    return { status: 0, completions: completions.unwrapOr(undefined) };
  }
  const { verb, text, settings } = order;
  running = new AbortController();
  await withProgress(async (control) => {
    const request = requestOf(settings, control);
    if (verb === "describe") {
      return writeAnswer(await (language.describe ?? lacking(name, verb))(source, request), stdout, settings);
    }
    const query = await readQuery(language, { text }, settings);
    if (verb === "run") return writeAnswer(await language.run(query, source, request), stdout, settings);
    return writeText(String(must(await language.explain(query, source, request))), stdout);
  }, running);
  return { status: 0 };
}

process.on("message", (order: Order) => {
  if (order.verb === "stop") return running.abort();
  queue = queue.then(async () => {
    const reply = await obey(order).catch((thrown): Reply => ({ status: report(thrown) }));
    if (process.connected) process.send?.(reply);
  });
});
process.on("disconnect", () => process.exit());
