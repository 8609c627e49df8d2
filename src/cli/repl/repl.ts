import { QueryError } from "../../shared.js";
import { ast, type Call, canonical, code } from "../actions.js";
import { report } from "../failure.js";
import { stdout, tell, writeText } from "../output/screen.js";
import { FORMATS, type Settings, withParam } from "../settings.js";
import { Prompt } from "./prompt.js";
import { Runner } from "./runner.js";

const HELP = `Enter runs a query. An unfinished one goes on, as does a line that ends in \\.
Tab completes, the arrow keys recall, and Ctrl-C stops a query.

\\canonical [query]   the normalized text of the query, or of the last one
\\code [query]        the TypeScript that builds it
\\ast [query]         its syntax tree
\\explain [query]     its plan
\\describe            what the data holds
\\format <format>     write results as ${FORMATS.join(", ")}
\\param <name=value>  set a parameter
\\quit                leave, as Ctrl-D does`;

const ON_TEXT = { canonical, code, ast };

/** Reads queries and answers them until the input ends. From a pipe, any failure makes the status non-zero. */
export async function repl(call: Call): Promise<void> {
  const { name, language, settings } = call;
  const runner = new Runner({ verb: "open", name, settings });
  const { status } = await runner.open();
  process.exitCode = status;
  if (status !== 0) return;
  const prompt = new Prompt(name, language, {
    complete: async (text) => (runner.isBusy ? undefined : (await runner.ask({ verb: "complete", text })).completions),
    interrupt: () => {
      if (runner.isBusy) runner.stop();
      return runner.isBusy;
    },
  });
  const data = settings.data === undefined ? " on made-up example data" : "";
  if (prompt.isInteractive) tell(`${name}${data}. \\help lists the commands.`);
  const session = new Session(call, runner);
  try {
    for await (const entry of prompt.entries()) {
      if (/^\\q(?:uit)?$/.test(entry)) break;
      const failure = await session.answer(entry).catch((thrown) => report(thrown));
      if (failure && !prompt.isInteractive) process.exitCode = failure;
    }
  } finally {
    runner.close();
  }
}

class Session {
  private readonly call: Call;
  private readonly runner: Runner;
  private settings: Settings;
  private last = "";

  constructor(call: Call, runner: Runner) {
    this.call = call;
    this.runner = runner;
    this.settings = { ...call.settings, pretty: true };
  }

  /** Runs a query or a backslash command, and gives its status. */
  async answer(entry: string): Promise<number> {
    const [, verb = "run", rest = entry] = /^\\(\S*)\s*(.*)$/s.exec(entry) ?? [];
    const { settings } = this;
    if (verb === "run" || verb === "explain" || verb === "describe") {
      const text = verb === "describe" ? "" : this.query(rest);
      return (await this.runner.ask({ verb, text, settings })).status;
    }
    if (verb === "canonical" || verb === "code" || verb === "ast") {
      await ON_TEXT[verb]({ ...this.call, texts: [this.query(rest)], settings });
    } else if (verb === "help" || verb === "?") await writeText(HELP, stdout);
    else this.settings = { ...settings, ...this.change(verb, rest) };
    return 0;
  }

  private query(text: string): string {
    this.last = text || this.last;
    if (this.last === "") throw new QueryError("usage", "there is no query yet");
    return this.last;
  }

  private change(verb: string, rest: string): Partial<Settings> {
    const format = FORMATS.find((known) => known === rest);
    if (verb === "format" && format) return { format };
    if (verb === "param" && /^[^=]+=/.test(rest)) return { param: withParam(rest, this.settings.param) };
    const usage = HELP.split("\n").find((line) => line.startsWith(`\\${verb} <`));
    throw new QueryError("usage", usage ? `write ${usage.split("  ")[0]}` : `unknown command \\${verb}`, {
      hint: usage?.split(/ {2,}/)[1] ?? "\\help lists the commands",
    });
  }
}
