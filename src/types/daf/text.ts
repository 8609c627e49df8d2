/** The compiler's own reading of query text. Text that is no query may get any kind, since it gives no result. */
import type { Kind } from "../../ast/daf/nodes.js";

/** The kind of result of a query that is written as a string literal; any kind, where the compiler cannot be sure. */
export type KindOfText<Text extends string> = Text extends unknown
  ? Record<never, never> extends Record<Text, 1>
    ? Kind
    : KindOfSymbols<Symbols<Text>>
  : never;

type TwoCharacters =
  "!=" | "<=" | ">=" | "!~" | "|/" | "-/" | "??" | "@-" | "@|" | "=@" | "::" | ">>" | ">-" | ">|" | "||";
type OneCharacter = "!" | "&" | "*" | "%" | "/" | ":" | "<" | "=" | ">" | "?" | "@" | "[" | "]" | "^" | "|" | "~";
type Special = `${string}${OneCharacter | '"' | "\\" | "#"}${string}`;

/** The operators of the text, without its values; `undefined` if it is too long for the compiler, or unclear. */
type Symbols<Text, Found extends string[] = [], Steps extends 0[] = []> = Steps["length"] extends 900
  ? undefined
  : Step<Text> extends [infer Rest, ...infer Taken extends string[]]
    ? Symbols<Rest, [...Found, ...Taken], [...Steps, 0]>
    : Text extends ""
      ? Found
      : undefined;

/** Takes a whole word where it can, and else a character or two: gives the rest, and the operator if it was one. */
type Step<Text> = Text extends `${infer Word} ${infer Rest}`
  ? Word extends TwoCharacters | OneCharacter
    ? [Rest, Word]
    : Word extends Special
      ? SmallStep<Text>
      : [Rest]
  : SmallStep<Text>;

type SmallStep<Text> = Text extends `${infer First}${infer Rest}`
  ? First extends "#"
    ? InComment<Rest>
    : First extends '"'
      ? InQuotes<Rest>
      : Rest extends `${infer Second}${infer After}`
        ? `${First}${Second}` extends TwoCharacters
          ? [After, `${First}${Second}`]
          : First extends OneCharacter
            ? [Rest, First]
            : First extends " " | "\n" | "\t"
              ? [Rest]
              : InValue<First extends "\\" ? After : Rest>
        : First extends OneCharacter
          ? ["", First]
          : [""]
  : undefined;

/** Skips to the end of the line. */
type InComment<Text> = Text extends `${infer Line}\n${infer Rest}`
  ? [Line extends `${string}\r${infer After}` ? `${After}\n${Rest}` : Rest]
  : [Text extends `${string}\r${infer After}` ? After : ""];

/** In a value, `-/` is a hyphen and `/`. After a rare kind of space it is one operator, so neither is assumed. */
type InValue<Rest> = Rest extends `-/${string}` ? undefined : [Rest];

/** Skips to the closing quote, or else past the first escape, where it opens the quote again. */
type InQuotes<Text> = Text extends `${infer Body}"${infer Rest}`
  ? Body extends `${string}\\${string}`
    ? Text extends `${string}\\${infer Escaped}`
      ? Escaped extends `${infer _}${infer After}`
        ? [`"${After}`]
        : undefined
      : undefined
    : [Rest]
  : undefined;

type KindOfSymbols<All> = All extends string[]
  ? "?" extends All[number]
    ? "names"
    : All extends ["@", ...infer Rest]
      ? Follow<Rest, "vector", []>
      : "scalar"
  : Kind;

/** Follows the kind through the operators. `Open` is a stack: masks, keys, and matrices that wait for their slice. */
type Follow<All, K, Open extends unknown[]> = All extends ["@", "=", ...infer Rest]
  ? Open extends []
    ? K extends "matrix"
      ? Follow<Rest, "vector", []>
      : "scalar"
    : Follow<Rest, K, Closed<Open, "::">>
  : All extends [infer Next, ...infer Rest]
    ? Move<Next, K, Open> extends [infer After, infer Still extends unknown[]]
      ? Follow<Rest, After, Still>
      : never
    : K extends Kind
      ? K
      : Kind;

type Move<Next, K, Open extends unknown[]> = Next extends "[" | "/"
  ? [K, [Next, ...Open]]
  : Next extends "-/" | "|/"
    ? [K, [Next]]
    : Next extends "*"
      ? ["matrix", ["*"]]
      : Next extends "@"
        ? ["columns", Open]
        : Next extends "::"
          ? [K, Open] extends ["columns", []]
            ? ["matrix", []]
            : [K, ["::", ...Open]]
          : Next extends "@|" | "@-"
            ? [K, Closed<Open, "::">]
            : Next extends "]" | ">>" | ">-" | ">|"
              ? Open extends [unknown, ...infer Outer]
                ? Open extends ["*"]
                  ? ["vector", []]
                  : [K, Outer]
                : [Next extends ">>" ? "scalar" : "vector", []]
              : [K, Open];

type Closed<Open extends unknown[], What> = Open extends [What, ...infer Outer] ? Outer : Open;
