/** The values that are neither scalars nor arrays. */
import type { Row } from "../catalog.js";
import type { Scope, Type } from "../types.js";

/** A value of a Mixed type, with the option that it has. It is never null. */
export class Tagged {
  readonly type: Type;
  readonly value: unknown;

  constructor(type: Type, value: unknown) {
    this.type = type;
    this.value = value;
  }
}

/** The rows over which a row aggregate runs, and those that have been worked out. */
export interface Peers {
  readonly rows: readonly unknown[];
  totals: Map<object, unknown> | undefined;
}

/** A scope, standing at one element. */
export class Frame {
  readonly scope: Scope | undefined;
  readonly parent: Frame | undefined;
  row: unknown;
  readonly peers: Peers | undefined;
  /** The variables that have been worked out for this row. */
  variables: Map<object, unknown> | undefined = undefined;

  constructor(scope: Scope | undefined, parent: Frame | undefined, row: unknown, peers?: Peers) {
    this.scope = scope;
    this.parent = parent;
    this.row = row;
    this.peers = peers;
  }
}

/** The frame of an enclosing scope. */
export function frameOf(scope: Scope, from: Frame): Frame {
  let frame = from;
  while (frame.scope !== scope) frame = frame.parent!;
  return frame;
}

/** The plain object behind a value of an object type. */
export function bareRow(value: unknown): Row {
  let inner = value;
  while (inner instanceof Frame || inner instanceof Tagged) inner = inner instanceof Frame ? inner.row : inner.value;
  return inner as Row;
}

/** Makes what a value of a Mixed type needs, once for each option that turns up. */
export function byOption<Made>(make: (type: Type) => Made): (type: Type) => Made {
  const made = new Map<Type, Made>();
  return (type) => {
    if (!made.has(type)) made.set(type, make(type));
    return made.get(type)!;
  };
}

/** A function of a value that is not null, which for a Mixed type goes by the value's option. */
export function unmixed<Result>(
  type: Type,
  make: (type: Type) => (value: never) => Result,
): (value: unknown) => Result {
  if (type.kind !== "Mixed") return make(type) as (value: unknown) => Result;
  const kernelOf = byOption(make);
  return (tagged) => kernelOf((tagged as Tagged).type)((tagged as Tagged).value as never);
}

export type Binary<Result = unknown> = (a: unknown, b: unknown) => Result;

/** {@link unmixed} for two values. */
export function unmixedPair<Result>(
  left: Type,
  right: Type,
  make: (left: Type, right: Type) => (a: never, b: never) => Result,
): Binary<Result> {
  if (left.kind !== "Mixed" && right.kind !== "Mixed") return make(left, right) as Binary<Result>;
  const kernelOf = byOption((a) => byOption((b) => make(a, b) as Binary<Result>));
  return (a, b) => {
    const x = a instanceof Tagged ? a : new Tagged(left, a);
    const y = b instanceof Tagged ? b : new Tagged(right, b);
    return kernelOf(x.type)(y.type)(x.value, y.value);
  };
}
