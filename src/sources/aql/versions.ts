/** Tells the current version of each object from its history. */
import { isObject } from "../../core/json.js";
import { orderVersionNumbers } from "../../eval/aql/compare.js";
import { isVersionRecord, type Members, originalOf } from "./records.js";

export interface Version {
  /** What VERSION binds. A bare record is a version with only `uid` and `data`. */
  readonly node: Members;
  readonly data: Members | undefined;
  /** The first part of its uid. */
  readonly object: string | undefined;
  readonly isCurrent: boolean;
}

const DELETED = "523";

/** The text at the end of some attributes. */
export function textAt(value: unknown, ...attributes: readonly string[]): string | undefined {
  const found = attributes.reduce((owner, attribute) => (isObject(owner) ? owner[attribute] : undefined), value);
  return typeof found === "string" ? found : undefined;
}

/** What an imported version takes from the original that it wraps. */
const OF_ORIGINAL = ["uid", "preceding_version_uid", "lifecycle_state", "data"];

/** A version as paths see it. What it takes from its original is not enumerable, so it is selected as it is stored. */
function nodeOf(record: Members): Members {
  if (!isVersionRecord(record)) return { ...(isObject(record.uid) && { uid: record.uid }), data: record };
  const original = originalOf(record);
  if (original === record) return record;
  const node = { ...record };
  for (const key of OF_ORIGINAL) if (!(key in node)) Object.defineProperty(node, key, { value: original[key] });
  return node;
}

/** A version is current if no version of its object has a greater number, and it is not a deletion. */
export function versionsOf(records: readonly Members[]): Version[] {
  const greatest = new Map<string | undefined, string>();
  const versions = records.map((record) => {
    const node = nodeOf(record);
    const original = originalOf(node);
    const data = isObject(original.data) ? original.data : undefined;
    const [object, , number] = (textAt(original, "uid", "value") ?? textAt(data, "uid", "value"))?.split("::") ?? [];
    const rival = greatest.get(object);
    if (number !== undefined && (rival === undefined || orderVersionNumbers(number, rival) > 0))
      greatest.set(object, number);
    const isLive =
      data !== undefined && textAt(original, "lifecycle_state", "defining_code", "code_string") !== DELETED;
    return { node, data, object, number, isLive };
  });
  return versions.map(({ node, data, object, number, isLive }) => ({
    node,
    data,
    object,
    isCurrent: isLive && (number === undefined || number === greatest.get(object)),
  }));
}
