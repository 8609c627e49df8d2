/** What a built-in function takes. */
export interface Signature {
  /** As the manual writes them. `?` marks an optional one, and `…` one that may be repeated. */
  readonly parameters: readonly string[];
  /** How many of the parameters, from the first, are text. The others are numbers. */
  readonly texts: number;
  readonly gives: "string" | "number" | "boolean";
}

/** The single-row functions. `CURRENT_DATE_TIME` is another name for `NOW`. */
export const SIGNATURES = {
  LENGTH: { parameters: ["text"], texts: 1, gives: "number" },
  CONTAINS: { parameters: ["text", "part"], texts: 2, gives: "boolean" },
  POSITION: { parameters: ["part", "text"], texts: 2, gives: "number" },
  SUBSTRING: { parameters: ["text", "start", "length?"], texts: 1, gives: "string" },
  CONCAT: { parameters: ["text…"], texts: 1, gives: "string" },
  CONCAT_WS: { parameters: ["separator", "text…"], texts: 2, gives: "string" },
  ABS: { parameters: ["number"], texts: 0, gives: "number" },
  MOD: { parameters: ["dividend", "divisor"], texts: 0, gives: "number" },
  CEIL: { parameters: ["number"], texts: 0, gives: "number" },
  FLOOR: { parameters: ["number"], texts: 0, gives: "number" },
  ROUND: { parameters: ["number", "places?"], texts: 0, gives: "number" },
  CURRENT_DATE: { parameters: [], texts: 0, gives: "string" },
  CURRENT_TIME: { parameters: [], texts: 0, gives: "string" },
  CURRENT_TIMEZONE: { parameters: [], texts: 0, gives: "string" },
  NOW: { parameters: [], texts: 0, gives: "string" },
} as const satisfies Record<string, Signature>;

export type FunctionName = keyof typeof SIGNATURES;

export const AGGREGATES = ["COUNT", "MIN", "MAX", "SUM", "AVG"] as const;

export function isBuiltIn(name: string): name is FunctionName {
  return Object.hasOwn(SIGNATURES, name);
}

export function takesCount({ parameters }: Signature, count: number): boolean {
  const last = parameters.at(-1) ?? "";
  const least = parameters.length - Number(last.endsWith("?"));
  return count >= least && (count <= parameters.length || last.endsWith("…"));
}

/** The kind of the argument at a position. */
export function kindAt({ parameters, texts }: Signature, position: number): "string" | "number" {
  return Math.min(position, parameters.length - 1) < texts ? "string" : "number";
}

export function signatureText(name: FunctionName): string {
  return `${name}(${SIGNATURES[name].parameters.join(", ")})`;
}
