import type { UnfinishedText } from "../../ast/daf/unfinished.js";
import { attempt } from "../../core/attempt.js";
import { QueryError } from "../../core/error.js";
import { textInput } from "../input.js";
import { scan, type Token } from "../scanner.js";
import { LEXICON, type ValueKind } from "./lexicon.js";
import { parseOperators } from "./query.js";
import { Roles } from "./roles.js";

/** Reads the text before a cursor. There is nothing to complete in a comment, or after what cannot be read. */
export function readUnfinished(text: string, offset: number): UnfinishedText | undefined {
  const head = textInput(text).text.slice(0, offset);
  if (!Number.isInteger(offset) || offset !== head.length) {
    throw new QueryError("usage", `the offset must be a whole number from 0 to ${text.length}`);
  }
  const tokens = tokensOf(head) ?? tokensOf(`${head}"`);
  const end = tokens?.at(-1)?.end ?? 0;
  if (
    !tokens ||
    head
      .slice(end)
      .split(/[\n\r]/)
      .at(-1)!
      .includes("#")
  )
    return undefined;
  const word = tokens.at(-1)?.kind === "value" && end >= offset ? tokens.pop() : undefined;
  const start = word?.start ?? offset;
  const roles = new Roles();
  for (const token of tokens) roles.take(token);
  const operatorsIn = (part: string) => attempt(() => parseOperators(part)).unwrapOr([]);
  return {
    start,
    end: offset,
    typed: word?.value ?? "",
    before: operatorsIn(head.slice(0, roles.start)),
    symbol: roles.symbol,
    operands: roles.operands,
    last: operatorsIn(head.slice(roles.start, start))[0],
    role: roles.ofNextValue(),
  };
}

function tokensOf(text: string): Token<ValueKind>[] | undefined {
  return attempt(() => scan(textInput(text), LEXICON).slice(0, -1)).unwrapOr(undefined);
}
