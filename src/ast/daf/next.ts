/** Which operators can come next in an unfinished query. The grammar itself is asked, so the two cannot disagree. */
import { attempt } from "../../core/attempt.js";
import { readPhrases } from "./grammar.js";
import type { Comparison, Operator } from "./nodes.js";
import { COMPARISONS, SYMBOLS } from "./symbols.js";

/** The grammar looks only at the type of an operator, and at whether a comparison is `=`. */
const ofType = (type: string): Operator => ({ type }) as Operator;
const comparing = (operator: string): Operator => ({ type: "compare", operator: operator as Comparison, value: "" });

/** Whether some whole query starts with these operators and that one. */
export function canFollow(before: readonly Operator[], next: Operator): boolean {
  const placeAt = (index: number) => ({ query: "", span: { start: index, end: index } });
  // A pick and a matrix's `=@` are known only by the operator after them.
  return [[], [comparing("=")], [ofType("lookupVector")]].some((after) =>
    attempt(() => readPhrases([...before, next, ...after], { maxDepth: Infinity, placeAt })).match(
      () => true,
      ({ span }) => span !== undefined && span.start > before.length,
    ),
  );
}

/** The symbols that can come next, each with the name of its builder method. */
export function nextSymbols(before: readonly Operator[]): [symbol: string, method: string][] {
  const operators = Object.entries(SYMBOLS).filter(([type]) => canFollow(before, ofType(type)));
  const comparisons = Object.entries(COMPARISONS).filter(([symbol]) => canFollow(before, comparing(symbol)));
  return [...operators.map(([type, symbol]): [string, string] => [symbol, type]), ...comparisons];
}
