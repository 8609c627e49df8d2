import { QueryError } from "../../core/error.js";
import { checkDepth, type Json } from "../../core/json.js";
import { resolveLimits } from "../../core/limits.js";
import { decodeText } from "./decode.js";
import { findJsonFault } from "./json-fault.js";
import { countLineFeeds, type FileOptions } from "./options.js";

const CUT_SHORT = "NDJSON has a whole value on each line: the file is cut short, or is JSON and should be named .json";

/** The value in a JSON file. */
export function readJson(bytes: Uint8Array, file: string, options: FileOptions = {}): Json {
  const text = decodeText(bytes, file, options);
  if (text.trim() === "") throw new QueryError("data", `${file} is empty`);
  return parseJson(text, file, resolveLimits(options.limits).maxDepth);
}

/** The value of JSON text, which is the whole of a file or else one `line` of it. */
export function parseJson(text: string, file: string, maxDepth: number, line?: number): Json {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw cause instanceof SyntaxError ? notJson(text, file, line) : cause;
  }
  // Each level takes two brackets, so a short text needs no walk.
  if (text.length > 2 * maxDepth) checkDepth(value, maxDepth, line === undefined ? file : `${file}, line ${line}`);
  return value;
}

function notJson(text: string, file: string, line: number | undefined): QueryError {
  const { offset, message, hint = line && offset === text.length ? CUT_SHORT : undefined } = findJsonFault(text);
  const before = text.slice(0, offset);
  const place = `line ${(line ?? 1) + countLineFeeds(before)}, column ${offset - before.lastIndexOf("\n")}`;
  return new QueryError("data", `${file}, ${place}: invalid JSON: ${message}`, { hint });
}
