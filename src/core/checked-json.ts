import { type ErrorCode, QueryError } from "./error.js";
import { isPlainObject, type Json, jsonPath } from "./json.js";
import { limitError } from "./limits.js";

/** Where a value stops being JSON, innermost key first, and what stands there. Nothing stands too deep. */
interface Fault {
  readonly keys: PropertyKey[];
  readonly found?: string;
}

/** The value, if it is JSON. A key that holds `undefined` counts as missing. */
export function checkedJson(value: unknown, what: string, maxDepth: number, code: ErrorCode = "data"): Json {
  const fault = faultIn(value, maxDepth);
  if (!fault) return value as Json;
  if (!fault.found) throw limitError("maxDepth", maxDepth, `${what} nests too deeply`);
  const place = jsonPath(fault.keys.reverse());
  throw new QueryError(code, `${what} must be JSON, but ${place || "it"} is ${fault.found}`, {
    hint: "JSON.parse(JSON.stringify(value)) makes JSON of dates and of instances of classes",
  });
}

function faultIn(value: unknown, levels: number): Fault | undefined {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return undefined;
  if (typeof value === "number") return Number.isFinite(value) ? undefined : { keys: [], found: String(value) };
  if (typeof value !== "object") return { keys: [], found: value === undefined ? "undefined" : `a ${typeof value}` };
  if (levels <= 0) return { keys: [] };
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const fault = faultIn(value[i], levels - 1);
      if (fault) return under(i, fault);
    }
    return undefined;
  }
  if (!isPlainObject(value)) return { keys: [], found: `an instance of ${value.constructor?.name}` };
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    const fault = member === undefined ? member : faultIn(member, levels - 1);
    if (fault) return under(key, fault);
  }
  return undefined;
}

function under(key: PropertyKey, fault: Fault): Fault {
  fault.keys.push(key);
  return fault;
}
