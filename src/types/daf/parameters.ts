/** The parameters of an operation that has only `type`. */
export interface TypeParameter<T> {
  /** The dtype of the result. A value that does not fit it is an error. */
  readonly type?: T;
}

/** The parameters of an operation that also has `eps`. */
export interface EpsParameters<T> extends TypeParameter<T> {
  /** What is added to keep clear of zero: 0 or more. Default: 0. */
  readonly eps?: number | undefined;
}

/** The parameters of `Log`. */
export interface LogParameters<T> extends EpsParameters<T> {
  /** A positive number. Default: `Math.E`. */
  readonly base?: number | undefined;
}

/** The parameters of `Clamp`. */
export interface ClampParameters<T, Min, Max> extends TypeParameter<T> {
  /** The least value. Default: `-Infinity`. */
  readonly min?: Min;
  /** The greatest value. Default: `Infinity`. */
  readonly max?: Max;
}

/** The parameters of `Quantile`. */
export interface QuantileParameters<T> extends TypeParameter<T> {
  /** From 0, for the least value, to 1, for the greatest. */
  readonly p: number;
}

/** The parameters of `Significant`: `high` and perhaps `low`, or `digits` alone. */
export type SignificantParameters =
  | {
      /** A vector or column with no value this large becomes all zeros. */
      readonly high: number;
      /** In the others, smaller values become zero. Default: `high`. */
      readonly low?: number | undefined;
      /** Not with `high`. */
      readonly digits?: never;
    }
  | {
      /** The significant decimal digits to round to. */
      readonly digits: number;
      /** Not with `digits`. */
      readonly high?: never;
      /** Not with `digits`. */
      readonly low?: never;
    };
