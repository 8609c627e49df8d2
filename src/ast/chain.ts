/** An operator and its right operand. */
export interface Link<Operator, Operand> {
  /** The operator. */
  readonly operator: Operator;
  /** What stands to its right. */
  readonly operand: Operand;
}

/** Operators of one precedence level, as a flat list: `a + b - c` is `a`, then `+ b`, then `- c`. */
export interface Chain<Operator, Operand> {
  /** The leftmost operand. */
  readonly first: Operand;
  /** The others, at least one. */
  readonly rest: readonly Link<Operator, Operand>[];
}

/**
 * The fields of a chain whose operators group to the left. If `first` is itself a chain of this level, which
 * `sameLevel` tells, it is continued: `(a + b) - c` is `a + b - c`.
 */
export function leftChain<Operator, Operand>(
  first: Operand,
  rest: readonly Link<Operator, Operand>[],
  sameLevel: (operand: Operand) => Chain<Operator, Operand> | undefined,
): Chain<Operator, Operand> {
  const start = sameLevel(first);
  return start ? { first: start.first, rest: start.rest.concat(rest) } : { first, rest };
}
