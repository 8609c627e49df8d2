import type { Chain } from "../ast/chain.js";

/** The options of `canonical`. */
export interface CanonicalOptions {
  /** Lays the query out on several lines, for reading. Default: one line. */
  readonly pretty?: boolean | undefined;
}

/** The text of an expression, and how tightly it binds: the greater the precedence, the tighter. */
export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

/** The text of an operand that must bind at least this tightly, in parentheses only if it does not. */
export function operand({ text, precedence }: Printed, least: number): string {
  return precedence < least ? `(${text})` : text;
}

/** Prints a chain of operators that group to the left. */
export function printChain<Operand>(
  { first, rest }: Chain<string, Operand>,
  precedence: number,
  print: (operand: Operand) => Printed,
): Printed {
  let text = operand(print(first), precedence);
  for (const link of rest) text += ` ${link.operator} ${operand(print(link.operand), precedence + 1)}`;
  return { text, precedence };
}
