/** Turns the table of commands into a commander program. */
import { readFileSync } from "node:fs";
import { Command, CommanderError, Option } from "commander";
import { printable } from "../files.js";
import { COMMANDS, type CommandEntry, playgroundOptions } from "./commands.js";
import { STATUS } from "./failure.js";
import type { Language } from "./language.js";
import { LANGUAGE_NAMES, loadLanguage } from "./languages.js";
import { MANIFEST } from "./locations.js";
import { stdout } from "./output/screen.js";
import { dataOption, type Settings } from "./settings.js";

const EXAMPLES = `
Languages: ${LANGUAGE_NAMES.join(", ")}. With no --data, each runs on made-up example data.

Examples:
  querent run daf '@ cell : type'
  querent run d2ql 'read("visits.csv") | where age > 60' --format csv
  querent code jsonql '{ id, name }'
  querent run qql --help      the options of one command, for one language`;

export async function runProgram(args: readonly string[]): Promise<void> {
  const program = new Command("querent")
    .description("Run, check, compare and translate queries.")
    .version(JSON.parse(readFileSync(MANIFEST, "utf8")).version)
    .addHelpText("after", EXAMPLES)
    .configureHelp({ subcommandTerm: (command) => command.name(), helpWidth: process.stdout.columns || 100 })
    .configureOutput({
      writeOut: (text) => void stdout.write(text).catch(() => {}),
      outputError: (text, write) => write(text.split("\n").map(printable).join("\n")),
    })
    .showHelpAfterError("(add --help for the options)")
    .enablePositionalOptions()
    .exitOverride();
  const named = COMMANDS.filter(({ name }) => name === args[0]);
  for (const entry of named.length > 0 ? named : COMMANDS) addCommand(program, entry);
  addPlayground(program);
  program.commandsGroup("Help:").helpCommand("help [command]", "show a command's options");
  program.hook("preSubcommand", (_, command) => addLanguageFlags(command, args.slice(1)));
  try {
    await program.parseAsync(args.length > 0 ? args : ["--help"], { from: "user" });
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    process.exitCode = thrown.exitCode && STATUS.misused;
  }
}

function addCommand(program: Command, entry: CommandEntry): void {
  const { usually, queries, takesData } = entry;
  const languageSpec = usually ? "[language]" : "<language>";
  const command = program
    .command(entry.name)
    .helpGroup(entry.group)
    .description(entry.summary)
    .usage([languageSpec, queries, "[options]"].filter(Boolean).join(" "))
    .argument(languageSpec, `one of ${LANGUAGE_NAMES.join(", ")}`, usually);
  if (queries) command.argument("[query...]", "the text, in quotes; or use -f, or a pipe");
  if (takesData) command.addOption(dataOption("a file, folder or URL (default: example data)"));
  for (const option of entry.options()) command.addOption(option);
  command.action(async (name: string) => {
    const language = await loadLanguage(name);
    await entry.action({ name, language, texts: command.args.slice(1), settings: settingsOf(command, language) });
  });
}

function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .helpGroup("Run a query:")
    .description("serve a page on loopback for trying queries in a browser")
    .usage("[language] [options]")
    .argument("[language]", `the one to start in: ${LANGUAGE_NAMES.join(", ")}`)
    .addOption(dataOption("a file or folder for the page to read"));
  for (const option of playgroundOptions()) command.addOption(option);
  command.action(async (name: string | undefined) => {
    const language = name === undefined ? undefined : await loadLanguage(name);
    await (await import("./playground/serve.js")).playground(name, settingsOf(command, language));
  });
}

/** A language's own flags must be known before the arguments are parsed, so its name is sought among them first. */
async function addLanguageFlags(command: Command, args: readonly string[]): Promise<void> {
  const data = command.options.find((option) => option.long === "--data");
  const takesValue = (arg: string | undefined): boolean =>
    arg !== undefined && command.options.some(({ required, long, short }) => required && [long, short].includes(arg));
  const named = args.find((arg, i) => LANGUAGE_NAMES.includes(arg) && !takesValue(args[i - 1]));
  const name: string | undefined = named ?? command.registeredArguments[0]?.defaultValue;
  if (!data || name === undefined) return;
  const language = await loadLanguage(name);
  if (command.name() !== "playground") data.description = language.dataHelp;
  for (const { spec, help } of language.flags ?? []) command.addOption(new Option(spec, help));
}

function settingsOf(command: Command, language: Language | undefined): Settings {
  const values = command.opts();
  const names = (language?.flags ?? []).map(({ spec }) => new Option(spec).attributeName());
  return { ...values, flags: Object.fromEntries(names.map((name) => [name, values[name]])) };
}
