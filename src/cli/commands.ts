import { Option } from "commander";
import * as actions from "./actions.js";
import {
  encodingOption,
  fileOption,
  outputOptions,
  parseLimits,
  portOption,
  readingOptions,
  runLimits,
  runOptions,
} from "./settings.js";

export interface CommandEntry {
  readonly name: string;
  readonly group: string;
  readonly summary: string;
  /** The language that is meant if none is named. */
  readonly usually?: string;
  /** How its queries are shown in the usage line, if it takes any. */
  readonly queries?: string;
  /** Whether it takes `--data` and the language's own flags. */
  readonly takesData?: boolean;
  readonly options: () => Option[];
  readonly action: (call: actions.Call) => Promise<void>;
}

const onText = (): Option[] => [fileOption(), encodingOption(), ...parseLimits()];
const onData = (): Option[] => [...readingOptions(), ...parseLimits(), ...runLimits()];

export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "run",
    group: "Run a query:",
    summary: "evaluate a query and write its result",
    queries: "[query]",
    takesData: true,
    options: () => [fileOption(), ...runOptions(), ...outputOptions(), ...onData()],
    action: actions.run,
  },
  {
    name: "explain",
    group: "Run a query:",
    summary: "show what a query reads, what a server does, and what runs here",
    queries: "[query]",
    takesData: true,
    options: () => [
      fileOption(),
      ...runOptions(),
      new Option("--format <format>", "how to write the plan; as text by default").choices(["text", "json"]),
      ...onData(),
    ],
    action: actions.explain,
  },
  {
    name: "repl",
    group: "Run a query:",
    summary: "type queries, with history and completion",
    takesData: true,
    options: () => [...runOptions(), ...outputOptions(), ...onData()],
    action: async (call) => (await import("./repl/repl.js")).repl(call),
  },
  {
    name: "check",
    group: "Look at a query:",
    summary: "check queries without running them; with --data, against the data too",
    queries: "[query...]",
    takesData: true,
    options: () => [fileOption(), ...runOptions(), ...onData()],
    action: actions.check,
  },
  {
    name: "canonical",
    group: "Look at a query:",
    summary: "write the normalized text",
    queries: "[query]",
    options: () => [new Option("--pretty", "lay it out on several lines"), ...onText()],
    action: actions.canonical,
  },
  {
    name: "compare",
    group: "Look at a query:",
    summary: "say whether two queries must give the same result (status 0) or not (1)",
    queries: "[a] [b]",
    options: onText,
    action: actions.compare,
  },
  {
    name: "ast",
    group: "Look at a query:",
    summary: "write the syntax tree as JSON",
    queries: "[query]",
    options: onText,
    action: actions.ast,
  },
  {
    name: "code",
    group: "Look at a query:",
    summary: "write the TypeScript that builds it",
    queries: "[query]",
    options: onText,
    action: actions.code,
  },
  {
    name: "describe",
    group: "Look at data:",
    summary: "list a store's axes and properties, with dtypes and sizes",
    usually: "daf",
    takesData: true,
    options: () => [...outputOptions(), ...onData()],
    action: actions.describe,
  },
  {
    name: "types",
    group: "Look at data:",
    summary: "write a TypeScript module that gives the builders the data's schema",
    takesData: true,
    options: onData,
    action: actions.types,
  },
  {
    name: "model",
    group: "Look at data:",
    summary: "write a QQL model of a database's tables and foreign keys",
    usually: "qql",
    takesData: true,
    options: () => [],
    action: actions.model,
  },
];

export const playgroundOptions = (): Option[] => [portOption(), ...readingOptions(), ...parseLimits(), ...runLimits()];
