import { type ErrorDetails, QueryError } from "./error.js";

/** What one call may use. Past a limit it fails with the code `"limit"`; `Infinity` lifts one. */
export interface Limits {
  /** The length of query text, in UTF-16 units. Default: 1,048,576. */
  readonly maxQueryLength?: number;
  /** Levels of nesting in a query, a stored AST or data. Default: 200. */
  readonly maxDepth?: number;
  /** Values that a run may hold at once: rows, cells and list items; 16 characters count as one. Default: 10,000,000. */
  readonly maxValues?: number;
  /** The length of one string that a query makes. Default: 16,777,216. */
  readonly maxStringLength?: number;
  /** The size of one numeric array that a run allocates, or of one reply from a server. Default: 2 GiB. */
  readonly maxBytes?: number;
  /** The time that a run may take, waiting included. Default: 600,000 (ten minutes). */
  readonly timeoutMs?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  maxQueryLength: 1_048_576,
  maxDepth: 200,
  maxValues: 10_000_000,
  maxStringLength: 16_777_216,
  maxBytes: 2_147_483_648,
  timeoutMs: 600_000,
};

/** Fills in the defaults. A misspelt or senseless limit is refused, as it would silently protect nothing. */
export function resolveLimits(given: Limits | undefined): Required<Limits> {
  if (!given) return DEFAULT_LIMITS;
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw new QueryError("usage", `unknown limit "${name}"`, { hint: `use ${Object.keys(limits).join(", ")}` });
    }
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= 0)) {
      throw new QueryError("usage", `limits.${name} must be a number, 0 or more`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The error for a passed limit, which names the option. */
export function limitError(name: keyof Limits, limit: number, what: string, details?: ErrorDetails): QueryError {
  return new QueryError("limit", `${what} (limits.${name} is ${limit})`, details);
}

/** The options of `memorySource`. */
export interface MemoryOptions {
  /** `maxDepth` applies here. */
  readonly limits?: Limits | undefined;
}
