import type { Result } from "neverthrow";
import { attempt } from "../../core/attempt.js";
import type { QueryError } from "../../core/error.js";
import { type Limits, type MemoryOptions, resolveLimits } from "../../core/limits.js";
import type { Source } from "../../eval/aql/source.js";
import { EhrSet } from "./records.js";
import { storeOf } from "./store.js";

/** The id of the EHR for records that come in none. */
export const HOME_ID = "local";

export function sourceOf(ehrs: EhrSet, limits: Limits | undefined): Source {
  return { language: "aql", backend: storeOf(ehrs.all, resolveLimits(limits).maxDepth) };
}

/**
 * A source of records in canonical JSON: `{ ehrs: [{ ehr_id, ehr_status?, compositions?, folders? }] }`, or an EHR, a
 * composition, a version, or a list of those. Records outside any EHR are in one whose id is `local`. The data is
 * indexed and not copied, so do not change it afterwards.
 */
export function memorySource(data: unknown, options?: MemoryOptions): Result<Source, QueryError> {
  return attempt(() => {
    const ehrs = new EhrSet();
    ehrs.add(data, "the data", HOME_ID);
    return sourceOf(ehrs, options?.limits);
  });
}
